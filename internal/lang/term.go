package lang

import (
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// A Term is an expression whose indices are evaluated but whose names are not
// resolved. Its depth is bounded, so it is safe to recurse on.
type Term struct {
	Kind TermKind
	// Text is the digits, the name with its indices, the function or the operator.
	Text string
	// HasValue is set for a number, and for a name that is also a constant or loop variable.
	HasValue bool
	Value    int64
	// Args are the arguments or operands. "and", "or" and "+" take two or more, "-" one or two.
	Args []*Term

	file *source.File
	at   source.Pos
}

// A TermKind says what is at the root of a Term.
type TermKind int

// The kinds of term.
const (
	NumberTerm   = TermKind(syntax.Number)
	NameTerm     = TermKind(syntax.Identifier)
	CallTerm     = TermKind(syntax.Call)
	OperatorTerm = TermKind(syntax.Operator)
)

// Diagnose returns an error that points at t. The hint may be empty.
func (t *Term) Diagnose(message, hint string) Diagnostic {
	return t.file.Diagnose(t.at, message, hint)
}

// A PropertyLine is one property line of a model.
type PropertyLine struct {
	Name string
	Body *Term
}

// An ExpectLine is one expect line of a model.
type ExpectLine struct {
	// Text is the line without its keyword, and Line its number in the file.
	Text string
	Line int
	// Strategy is the one the line names, or else the file's default.
	Strategy Strategy
	// Either Outcome is a number and Subject names what is counted, or Outcome
	// names a verdict and Subject is a property, written as SubjectText.
	Subject, Outcome *Term
	SubjectText      string
}

// ParseTerm reads one expression, in which the net's constants are known.
// Messages call the text origin. The error is a Diagnostics.
func (n *Net) ParseTerm(origin, text string) (*Term, error) {
	file, err := source.Decode(origin, []byte(text))
	if err != nil {
		return nil, err
	}
	report := &source.Report{File: file}
	expr := syntax.ParseExpr(report)
	if expr == nil {
		return nil, report.Err()
	}
	s := scope{report: report, values: n.constants}
	if term := s.term(expr); !report.Failed() {
		return term, nil
	}
	return nil, report.Err()
}

// Constants returns the names of the model's constants, sorted.
func (n *Net) Constants() []string {
	return (&scope{values: n.constants}).knownNames()
}

func (s *scope) term(e *syntax.Expr) *Term {
	term := &Term{Kind: TermKind(e.Kind), Text: e.Text, file: s.report.File, at: e.At}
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
