package main

import (
	"errors"
	"fmt"
	"path/filepath"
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
		contest, err := s.answer(properties)
		for i := range contest.Lines {
			contest.Lines[i].Name = s.examination
		}
		return contest, err
	}
}

func formulasOfFile(s examinationRun) (report.Contest, error) {
	properties, err := s.env.queries(s.model, filepath.Join(s.dir, s.examination+".xml"))
	if stopped, ok := errors.AsType[unloaded](err); ok {
		return report.Contest{Reason: stopped.Error()}, nil
	}
	if err != nil {
		return report.Contest{}, err
	}
	return s.answer(properties)
}

func (s examinationRun) answer(properties []props.Property) (contest report.Contest, err error) {
	results, err := checker.Verify(s.ctx, s.loaded, properties, s.options)
	for i, result := range results {
		value := map[formula.Verdict]string{formula.Holds: "TRUE", formula.Fails: "FALSE"}[result.Verdict]
		switch {
		case result.Verdict == formula.Unknown:
			contest.Reason = result.Reason
			continue
		case result.Value != nil:
			value = strconv.FormatInt(*result.Value, 10)
		case opaque.Property(properties[i]).Open().Value.Kind == formula.Bound:
			value = "+inf"
		}
		contest.Lines = append(contest.Lines, report.ContestLine{Kind: report.Formula, Name: result.Property, Value: value, Reductions: result.Reductions})
	}
	return contest, err
}
