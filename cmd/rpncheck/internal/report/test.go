package report

import (
	"cmp"
	"fmt"
	"maps"
	"strconv"
	"time"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/props"
)

// Test reports on the expect lines of several models.
type Test struct {
	Models []TestedModel
}

// A TestedModel has an Err, a NotRun or its Outcomes.
type TestedModel struct {
	Source   Source
	Outcomes []checker.Outcome
	Err      error
	// NotRun says what stopped the run before it came to this model.
	NotRun  error
	Elapsed time.Duration
	// round tells apart the runs of a sweep.
	round string
}

// A Tally counts expectations by outcome, and the models that gave none.
type Tally struct {
	Met     int `json:"met"`
	Unmet   int `json:"unmet"`
	Unknown int `json:"unknown"`
	Broken  int `json:"broken"`
	NotRun  int `json:"not_run"`
}

type testedModelJSON struct {
	Path         string        `json:"path"`
	Error        string        `json:"error,omitempty"`
	NotRun       string        `json:"not_run,omitempty"`
	Expectations []outcomeJSON `json:"expectations"`
}

type outcomeJSON struct {
	File      string           `json:"file,omitempty"`
	Line      int              `json:"line"`
	Expect    string           `json:"expect"`
	Strategy  petri.Strategy   `json:"strategy"`
	Constants map[string]int64 `json:"constants,omitempty"`
	Fair      []string         `json:"fair,omitempty"`
	Verdict   formula.Verdict  `json:"verdict"`
	Wanted    string           `json:"wanted"`
	Got       string           `json:"got"`
	Reason    string           `json:"reason,omitempty"`
	Violation *violationJSON   `json:"violation,omitempty"`
	traceJSON
}

// Tally counts over all models.
func (t Test) Tally() Tally { return tallyOf(t.Models...) }

func tallyOf(models ...TestedModel) Tally {
	var tally Tally
	for _, model := range models {
		switch {
		case model.Err != nil:
			tally.Broken++
		case model.NotRun != nil:
			tally.NotRun++
		}
		for _, outcome := range model.Outcomes {
			switch outcome.Met {
			case formula.Holds:
				tally.Met++
			case formula.Fails:
				tally.Unmet++
			case formula.Unknown:
				tally.Unknown++
			}
		}
	}
	return tally
}

// Verdict is Fails if an expectation is unmet, and Unknown if a limit left one open.
func (t Test) Verdict() formula.Verdict {
	switch tally := t.Tally(); {
	case tally.Unmet > 0:
		return formula.Fails
	case tally.Unknown+tally.NotRun > 0:
		return formula.Unknown
	}
	return formula.Holds
}

// WriteText gives a line per model, the details of what is not met, and the totals.
func (t Test) WriteText(out *terminal.Printer) {
	for _, model := range t.Models {
		word, note := model.headline()
		out.Linef("%-7s  %s (%s)", word, model.Source.Path, note)
		for _, outcome := range model.Outcomes {
			if outcome.Met != formula.Holds {
				writeOutcome(out.Indented(), model.Source, outcome)
			}
		}
	}
	if len(t.Models) > 0 {
		tally := t.Tally()
		out.Blank()
		out.Linef("%s in %s: %d met, %d unmet, %d unknown",
			counted(tally.Met+tally.Unmet+tally.Unknown, "expectation"), counted(len(t.Models), "model"),
			tally.Met, tally.Unmet, tally.Unknown)
	}
}

func (m TestedModel) headline() (word, note string) {
	all := counted(len(m.Outcomes), "expectation")
	switch tally := tallyOf(m); {
	case m.Err != nil:
		return "ERROR", "could not be tested"
	case m.NotRun != nil:
		return "not run", m.NotRun.Error()
	case len(m.Outcomes) == 0:
		return "skipped", "no expect line to run"
	case tally.Unmet > 0:
		return "FAIL", fmt.Sprintf("%d of %s unmet", tally.Unmet, all)
	case tally.Unknown > 0:
		return "unknown", fmt.Sprintf("%d of %s undecided", tally.Unknown, all)
	}
	return "ok", all
}

func writeOutcome(out *terminal.Printer, source Source, outcome checker.Outcome) {
	out.Linef("%s", source.locate(outcome.Expectation))
	details := out.Indented()
	details.Linef("%s", gotAndWanted(outcome))
	if outcome.Reason != "" {
		details.Linef("%s", outcome.Reason)
	}
	if outcome.Trace != nil {
		writeTrace(details, source.of(outcome.Expectation), outcome.Trace)
	}
	writeViolation(details, outcome.Violation)
}

// importedFile returns the file that has an expect line, or "" if that is the model's own.
func importedFile(line props.Expectation) string { return inside(line).File }

func (s Source) fileOf(line props.Expectation) string { return cmp.Or(importedFile(line), s.Path) }

func inside(line props.Expectation) formula.Expectation { return opaque.Expectation(line).Open().Value }

// title tells apart the expectations of a line with several strategies.
func title(line props.Expectation) string {
	if inside(line).OneOfSeveral {
		return line.Text() + Source{Strategy: line.Strategy()}.under()
	}
	return line.Text()
}

func (s Source) locate(line props.Expectation) string {
	return fmt.Sprintf("%s:%d: expect %s", s.fileOf(line), line.Line(), title(line))
}

// of returns the system that a line of the model is about.
func (s Source) of(line props.Expectation) Source {
	e, defines := inside(line), map[string]int64{}
	maps.Copy(defines, s.Defines)
	maps.Copy(defines, e.Constants)
	s.Net, s.Strategy, s.Defines = e.Net, e.Strategy, defines
	return s
}

func gotAndWanted(outcome checker.Outcome) string {
	return fmt.Sprintf("got %s, wanted %s", outcome.Got, wanted(outcome.Expectation))
}

func wanted(line props.Expectation) string {
	expectation := inside(line)
	if expectation.Subject == formula.PropertyVerdict {
		return expectation.Verdict.String()
	}
	return strconv.FormatInt(expectation.Count, 10)
}

func (t Test) document(failure failureJSON) any {
	models := make([]testedModelJSON, len(t.Models))
	for i, model := range t.Models {
		models[i] = testedModelJSON{model.Source.Path, message(model.Err), message(model.NotRun), []outcomeJSON{}}
		for _, o := range model.Outcomes {
			e := o.Expectation
			models[i].Expectations = append(models[i].Expectations,
				outcomeJSON{importedFile(e), e.Line(), e.Text(), e.Strategy(), inside(e).Constants, inside(e).Fair.Kinds(), o.Met, wanted(e), o.Got, o.Reason, encodeViolation(o.Violation), encodeTrace(o.Trace)})
		}
	}
	return struct {
		failureJSON
		OK bool `json:"ok"`
		Tally
		Models []testedModelJSON `json:"models"`
	}{failure, failure.Error == "" && t.Verdict() == formula.Holds, t.Tally(), models}
}
