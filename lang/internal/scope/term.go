package scope

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

var termKinds = map[syntax.ExprKind]petri.TermKind{syntax.Number: petri.NumberTerm, syntax.Identifier: petri.NameTerm, syntax.Call: petri.CallTerm, syntax.Operator: petri.OperatorTerm}

// Term evaluates the indices and constants in an expression, and leaves its other names open.
func (s *Scope) Term(e *syntax.Expr) *petri.Term {
	term := &petri.Term{Kind: termKinds[e.Kind], Text: e.Text, File: s.Report.File, At: e.At}
	switch e.Kind {
	case syntax.Fraction:
		s.Report.Errorf(e.At, "expected a whole number here").Hintf("properties count tokens and firings")
	case syntax.Number:
		term.Value, term.HasValue = e.Value, true
	case syntax.Identifier:
		term.Text, _ = s.Name(e)
		term.Value, term.HasValue = s.LookUp(term.Text)
	default:
		for _, arg := range e.Args {
			term.Args = append(term.Args, s.Term(arg))
		}
	}
	return term
}
