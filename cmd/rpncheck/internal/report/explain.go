package report

import (
	"fmt"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/explain"
	"github.com/rpncheck/rpncheck/internal/play"
)

// explanationJSON counts steps from 0, as loop does.
type explanationJSON struct {
	Needed     []int   `json:"needed"`
	Concurrent []int   `json:"concurrent"`
	Causes     [][]int `json:"causes"`
	OfLastStep bool    `json:"of_last_step"`
	Partial    bool    `json:"partial,omitempty"`
}

func encodeExplanation(e *explain.Explanation) *explanationJSON {
	if e == nil {
		return nil
	}
	encoded := &explanationJSON{[]int{}, []int{}, list(e.Causes), e.OfLastStep, e.Partial}
	for i, needed := range e.Needed {
		if needed {
			encoded.Needed = append(encoded.Needed, i)
		} else {
			encoded.Concurrent = append(encoded.Concurrent, i)
		}
	}
	return encoded
}

func writeExplanation(out *terminal.Printer, e *explain.Explanation, moves []play.Move) {
	if e == nil || len(moves) == 0 {
		return
	}
	steps, outcome := encodeExplanation(e), "The outcome"
	if e.OfLastStep {
		outcome = "The last step"
	}
	out.Linef("%s rests on %d of %s:", outcome, len(steps.Needed), counted(len(moves), "step"))
	var rows [][]string
	for _, i := range steps.Needed[:min(len(steps.Needed), longestShown)] {
		after := "from the start"
		if len(e.Causes[i]) > 0 {
			numbers := make([]string, len(e.Causes[i]))
			for j, cause := range e.Causes[i] {
				numbers[j] = fmt.Sprint(cause + 1)
			}
			after = "after " + strings.Join(numbers, ", ")
		}
		rows = append(rows, []string{fmt.Sprintf("%d. %s", i+1, moves[i].Step), after})
	}
	if len(steps.Needed) > longestShown {
		rows = append(rows, []string{"... --json has them all"})
	}
	out.Indented().Table(rows)
	var concurrent []string
	for _, i := range steps.Concurrent {
		concurrent = append(concurrent, fmt.Sprintf("%d. %s", i+1, moves[i].Step))
	}
	if len(concurrent) > 0 {
		out.Linef("Only concurrent: %s", some(concurrent, ", "))
	}
	if e.Partial {
		out.Linef("The run is too long to try each step, so it may rest on fewer, and some causes may be missing.")
	}
}
