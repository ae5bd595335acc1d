package scope

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/internal/syntax"
)

// relations has, for each comparison, the results of cmp.Compare that make it true.
var relations = map[string][]int{"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}

// Truth evaluates a condition on constants. It reads only as far as it must, so `N > 0 and 6 / N == 2` is safe.
func (s *Scope) Truth(e *syntax.Expr) (truth, ok bool) {
	if e.Kind == syntax.Identifier && len(e.Args) == 0 && (e.Text == "true" || e.Text == "false") {
		return e.Text == "true", true
	}
	switch operator := e.Text; {
	case e.Kind != syntax.Operator:
	case relations[operator] != nil:
		a, aKnown := s.Integer(e.Args[0])
		b, bKnown := s.Integer(e.Args[1])
		return slices.Contains(relations[operator], cmp.Compare(a, b)), aKnown && bKnown
	case operator == "not":
		truth, ok = s.Truth(e.Args[0])
		return !truth, ok
	case operator == "and", operator == "or":
		for _, arg := range e.Args {
			if truth, ok = s.Truth(arg); !ok || truth == (operator == "or") {
				break
			}
		}
		return truth, ok
	case operator == "->", operator == "<->":
		premise, known := s.Truth(e.Args[0])
		if !known || !premise && operator == "->" {
			return true, known
		}
		truth, ok = s.Truth(e.Args[1])
		return truth == premise, ok
	}
	s.Report.Errorf(e.At, "expected a condition on constants here").
		Hintf("compare numbers, as in N > 0 and i != N; a condition on tokens goes in a when line")
	return false, false
}

// branch returns the statements that an if keeps.
func (s *Scope) branch(statement *syntax.Statement, clause *syntax.If) ([]syntax.Statement, bool) {
	switch truth, ok := s.Truth(clause.Condition); {
	case !ok:
		return nil, false
	case truth:
		return statement.Block, true
	}
	return statement.Else, true
}
