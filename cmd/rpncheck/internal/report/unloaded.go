package report

import (
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
)

// Unloaded reports a run that the time limit or a signal ended before its input was read.
type Unloaded struct{ Reason string }

// Verdict is always Unknown.
func (Unloaded) Verdict() formula.Verdict { return formula.Unknown }

// WriteText gives the reason.
func (u Unloaded) WriteText(out *terminal.Printer) { out.Linef("%s: %s", u.Verdict(), u.Reason) }

func (u Unloaded) document(failureJSON) any {
	return struct {
		Verdict  formula.Verdict `json:"verdict"`
		Complete bool            `json:"complete"`
		Reason   string          `json:"reason"`
		Results  []resultJSON    `json:"results"`
	}{u.Verdict(), false, u.Reason, []resultJSON{}}
}
