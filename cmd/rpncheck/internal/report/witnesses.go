package report

import (
	"fmt"
	"strings"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/page"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
)

// witnessesJSON is embedded in a result. Its fields are absent unless witnesses were listed.
type witnessesJSON struct {
	Traces   []witnessJSON `json:"traces,omitempty"`
	Complete *bool         `json:"traces_complete,omitempty"`
	Shortest *bool         `json:"traces_shortest,omitempty"`
	Stopped  string        `json:"traces_stopped,omitempty"`
}

type witnessJSON struct {
	traceJSON
	Violation *violationJSON `json:"violation,omitempty"`
}

func encodeWitnesses(w *checker.Witnesses) witnessesJSON {
	if w == nil {
		return witnessesJSON{}
	}
	encoded := witnessesJSON{Complete: &w.All, Shortest: &w.Shortest, Stopped: w.Stopped}
	for _, trace := range w.Traces {
		encoded.Traces = append(encoded.Traces, witnessJSON{encodeTrace(trace), encodeViolation(w.Violations[trace])})
	}
	return encoded
}

func writeWitnesses(out *terminal.Printer, source Source, w *checker.Witnesses) {
	for i, trace := range w.Traces {
		out.Linef("Witness %d of %d:", i+1, len(w.Traces))
		writeTrace(out.Indented(), source, trace)
		writeViolation(out.Indented(), w.Violations[trace])
	}
	out.Linef("%s", whatRemains(w))
}

func whatRemains(w *checker.Witnesses) string {
	text := "There may be more."
	if w.All {
		text = "No other marking shows it."
	} else if w.Stopped != "" {
		text = "The search for more stopped: " + strings.TrimSuffix(w.Stopped, ".") + "."
	}
	if !w.Shortest {
		text += " Shorter runs may exist, since the search for the shortest came to its limit."
	}
	return text
}

// addWitnesses gives a section for the verdict, and one for each witness.
func (v Verify) addWitnesses(p *page.Page, result checker.Result) error {
	w, verdict := result.Witnesses, result.Verdict.String()
	p.Sections = append(p.Sections, page.Section{Badge: verdict, Tone: verdict, Heading: result.Property, Text: result.Reason + ". " + whatRemains(w)})
	for i, trace := range w.Traces {
		run, err := p.NewRun(v.Source.Net, v.Source.Strategy, trace)
		if err != nil {
			return err
		}
		section := page.Section{Badge: fmt.Sprintf("witness %d of %d", i+1, len(w.Traces)), Heading: result.Property, Run: run}
		if violation := w.Violations[trace]; violation != nil {
			section.Text = "False at the end: " + violation.String()
		}
		p.Sections = append(p.Sections, section)
	}
	return nil
}
