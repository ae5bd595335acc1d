package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

type mccCommand struct {
	Dir         string      `arg:"" help:"The folder of a contest instance, with model.pnml in it."`
	Examination examination `required:"" placeholder:"NAME" help:"StateSpace or ReachabilityDeadlock."`
	Search      searchFlags `embed:"" group:"Search:"`
}

func (*mccCommand) Help() string {
	return `It prints the result lines of the Model Checking Contest. TRUE and FALSE are both status 0, CANNOT_COMPUTE is status 3, and a coloured instance gets DO_NOT_COMPETE and status 2.

Examples:

	rpncheck mcc Kanban-PT-00005 --examination StateSpace
	rpncheck mcc . --examination ReachabilityDeadlock --timeout 1h`
}

// An examination is one of the contest's questions about an instance.
type examination struct {
	name string
	sit  func(sitting) (report.Contest, error)
}

// A sitting is an examination under way.
type sitting struct {
	search
	*model
	examination string
}

var examinations = []examination{
	{"StateSpace", measureStateSpace},
	{"ReachabilityDeadlock", globalProperty("reachable(deadlock)")},
}

func (e *examination) UnmarshalText(text []byte) error {
	var names []string
	for _, known := range examinations {
		if strings.EqualFold(known.name, string(text)) {
			*e = known
			return nil
		}
		names = append(names, known.name)
	}
	return fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
}

func (c *mccCommand) run(env *environment) (report.Report, error) {
	search := env.begin(c.Search, lang.DefaultStrategy)
	defer search.end()
	name := c.Examination.name
	if info, err := os.Stat(c.Dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; name the folder that holds model.pnml", c.Dir)
	}
	if isColoured(c.Dir) {
		return report.Contest{Examination: name, Declined: true},
			fmt.Errorf("%s is a coloured instance; use its place/transition version, which has PT for COL in its name", c.Dir)
	}
	model, err := env.load(filepath.Join(c.Dir, "model.pnml"), modelFlags{})
	if err != nil {
		return nil, err
	}
	result, err := c.Examination.sit(sitting{search, model, name})
	result.Examination = name
	if result.Reason != "" {
		env.tell("rpncheck: " + result.Reason)
	}
	return result, err
}

// isColoured goes by the contest's marker file. Without one, the PNML reader refuses a coloured net.
func isColoured(dir string) bool {
	marker, err := os.ReadFile(filepath.Join(dir, "iscolored"))
	return err == nil && strings.EqualFold(strings.TrimSpace(string(marker)), "TRUE")
}

func measureStateSpace(s sitting) (report.Contest, error) {
	summary, most, err := statespace.Measure(s.ctx, s.net, s.options.Options)
	if err != nil || !summary.Complete && summary.Growth == nil {
		return report.Contest{Reason: summary.Reason}, err
	}
	figure := func(name string, value int64) report.ContestLine {
		if summary.Growth != nil {
			return report.ContestLine{Kind: report.Figure, Name: name, Value: "+inf"}
		}
		return report.ContestLine{Kind: report.Figure, Name: name, Value: strconv.FormatInt(value, 10)}
	}
	return report.Contest{Lines: []report.ContestLine{
		figure("STATES", summary.States),
		figure("TRANSITIONS", summary.Edges),
		figure("MAX_TOKEN_IN_PLACE", most.InPlace),
		figure("MAX_TOKEN_PER_MARKING", most.InMarking),
	}}, nil
}

// globalProperty is an examination whose one formula, named after it, is TRUE if the property holds.
func globalProperty(text string) func(sitting) (report.Contest, error) {
	return func(s sitting) (report.Contest, error) {
		properties, err := s.properties([]string{text})
		if err != nil {
			return report.Contest{}, err
		}
		results, err := checker.Verify(s.ctx, s.net, properties, s.options)
		if err != nil {
			return report.Contest{}, err
		}
		value, known := map[props.Verdict]string{props.Holds: "TRUE", props.Fails: "FALSE"}[results[0].Verdict]
		if !known {
			return report.Contest{Reason: results[0].Reason}, nil
		}
		return report.Contest{Lines: []report.ContestLine{{Kind: report.Formula, Name: s.examination, Value: value}}}, nil
	}
}
