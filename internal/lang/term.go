package lang

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// A modelParser implements petri.Parser.
type modelParser struct{ net *petri.Net }

func (p modelParser) ParseTerm(origin, text string) (*petri.Term, error) {
	file, err := source.Decode(origin, []byte(text))
	if err != nil {
		return nil, err
	}
	report := &source.Report{File: file}
	expr := syntax.ParseExpr(report)
	if expr == nil {
		return nil, report.Err()
	}
	s := scope{report: report, values: p.net.Source.Constants}
	if term := s.term(expr); !report.Failed() {
		return term, nil
	}
	return nil, report.Err()
}

var termKinds = map[syntax.ExprKind]petri.TermKind{syntax.Number: petri.NumberTerm, syntax.Identifier: petri.NameTerm, syntax.Call: petri.CallTerm, syntax.Operator: petri.OperatorTerm}

func (s *scope) term(e *syntax.Expr) *petri.Term {
	term := &petri.Term{Kind: termKinds[e.Kind], Text: e.Text, File: s.report.File, At: e.At}
	switch e.Kind {
	case syntax.Fraction:
		s.report.Errorf(e.At, "expected a whole number here").Hintf("properties count tokens and firings")
	case syntax.Number:
		term.Value, term.HasValue = e.Value, true
	case syntax.Identifier:
		term.Text, _ = s.name(e)
		term.Value, term.HasValue = s.lookUp(term.Text)
	default:
		for _, arg := range e.Args {
			term.Args = append(term.Args, s.term(arg))
		}
	}
	return term
}
