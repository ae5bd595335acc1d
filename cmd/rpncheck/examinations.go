package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/props"
)

// An examination is one of the contest's questions about an instance.
type examination struct {
	name string
	run  func(examinationRun) (report.Contest, error)
}

// An examinationRun is an examination on one instance.
type examinationRun struct {
	session
	*model
	env              *environment
	dir, examination string
}

var examinations = []examination{
	{"StateSpace", measureStateSpace},
	{"ReachabilityDeadlock", globalProperty("reachable(deadlock)")},
	{"OneSafe", globalProperty("safe")},
	{"QuasiLiveness", globalProperty("quasi-live")},
	{"StableMarking", globalProperty("stable-marking")},
	{"Liveness", globalProperty("live")},
	{"UpperBounds", formulasOfFile},
	{"ReachabilityCardinality", formulasOfFile},
	{"ReachabilityFireability", formulasOfFile},
	{"CTLCardinality", formulasOfFile},
	{"CTLFireability", formulasOfFile},
	{"LTLCardinality", formulasOfFile},
	{"LTLFireability", formulasOfFile},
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

func measureStateSpace(s examinationRun) (report.Contest, error) {
	out, most, err := search.Measure(s.ctx, s.net, s.options.Options)
	pump, _, _ := out.Pump()
	if err != nil || !out.Complete && pump == nil {
		return report.Contest{Reason: out.Limit}, err
	}
	figure := func(name string, value int64) report.ContestLine {
		if pump != nil {
			return report.ContestLine{Kind: report.Figure, Name: name, Value: "+inf"}
		}
		return report.ContestLine{Kind: report.Figure, Name: name, Value: strconv.FormatInt(value, 10)}
	}
	return report.Contest{Lines: []report.ContestLine{
		figure("STATES", out.States),
		figure("TRANSITIONS", out.Edges),
		figure("MAX_TOKEN_IN_PLACE", most.InPlace),
		figure("MAX_TOKEN_PER_MARKING", most.InMarking),
	}}, nil
}

// globalProperty is an examination whose one formula, named after it, is TRUE if the property holds.
func globalProperty(text string) func(examinationRun) (report.Contest, error) {
	return func(s examinationRun) (report.Contest, error) {
		properties, err := s.properties([]string{text})
		if err != nil {
			return report.Contest{}, err
		}
		return s.answer(properties, s.examination)
	}
}

func formulasOfFile(s examinationRun) (report.Contest, error) {
	properties, err := s.env.queries(s.model, filepath.Join(s.dir, s.examination+".xml"))
	if err != nil {
		return report.Contest{}, err
	}
	return s.answer(properties, "")
}

// answer gives a line to each property that is decided, under name or else its own.
// On a terminal it prints each line as soon as it is known.
func (s examinationRun) answer(properties []props.Property, name string) (report.Contest, error) {
	lines := make([]report.ContestLine, len(properties))
	known := func(reason string) report.Contest {
		decided := slices.DeleteFunc(slices.Clone(lines), func(line report.ContestLine) bool { return line.Value == "" })
		return report.Contest{Examination: s.examination, Lines: decided, Reason: reason}
	}
	s.env.track(func(reason string) report.Report { return known(reason) })
	s.options.Decided = func(i int, result checker.Result) {
		if result.Verdict == props.Unknown {
			return
		}
		line := report.ContestLine{
			Kind: report.Formula, Name: cmp.Or(name, result.Property), Value: contestValue(properties[i], result),
			Reductions: result.Reductions, Shown: s.env.showsEarly(),
		}
		s.env.locked(func() {
			if lines[i] = line; line.Shown {
				s.env.show(s.env.stdout.Render(line.WriteText))
			}
		})
	}
	results, err := checker.Verify(s.ctx, s.loaded, properties, s.options)
	if err != nil {
		return report.Contest{}, err
	}
	reason := ""
	for _, result := range results {
		if result.Verdict == props.Unknown {
			reason = result.Reason
		}
	}
	return known(reason), nil
}

func contestValue(property props.Property, result checker.Result) string {
	switch {
	case result.Value != nil:
		return strconv.FormatInt(*result.Value, 10)
	case opaque.Property(property).Open().Value.Kind == formula.Bound:
		return "+inf"
	case result.Verdict == props.Holds:
		return "TRUE"
	}
	return "FALSE"
}
