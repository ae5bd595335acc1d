package petri

import "github.com/rpncheck/rpncheck/internal/source"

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
	// File and At say where the term was written.
	File *source.File
	At   source.Pos
	// Origin is the part of a formula that the term was written out from, or nil.
	Origin source.Origin
}

// A TermKind says what is at the root of a Term.
type TermKind int

// The kinds of term.
const (
	NumberTerm TermKind = iota
	NameTerm
	CallTerm
	OperatorTerm
)

// Diagnose returns an error that points at t. The hint may be empty.
func (t *Term) Diagnose(message, hint string) source.Diagnostic {
	return t.File.Diagnose(t.At, message, hint)
}
