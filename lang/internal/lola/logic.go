package lola

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/queries"
)

// LoLA's grammar is that of CTL*. This file brings a formula into the form of CTL or LTL where it has one.

func is(e *syntax.Expr, operators ...string) bool {
	return e.Kind == syntax.Operator && slices.Contains(operators, e.Text)
}

func isQuantifier(e *syntax.Expr) bool { return is(e, "A", "E") }

func isTemporal(e *syntax.Expr) bool { return is(e, "X", "F", "G", "U") }

func not(e *syntax.Expr) *syntax.Expr {
	if is(e, "not") {
		return e.Args[0]
	}
	return queries.Operation(e.At, "not", e)
}

func size(e *syntax.Expr) int {
	total := 1
	for _, arg := range e.Args {
		total += size(arg)
	}
	return total
}

// isPathFormula reports whether e has a temporal operator that is under no quantifier.
func isPathFormula(e *syntax.Expr) bool {
	return isTemporal(e) || !isQuantifier(e) && slices.ContainsFunc(e.Args, isPathFormula)
}

func hasQuantifier(e *syntax.Expr) bool {
	return isQuantifier(e) || slices.ContainsFunc(e.Args, hasQuantifier)
}

func beyondCTL(e *syntax.Expr) bool {
	if isQuantifier(e) && isTemporal(e.Args[0]) {
		return slices.ContainsFunc(e.Args[0].Args, beyondCTL)
	}
	return isQuantifier(e) || isTemporal(e) || slices.ContainsFunc(e.Args, beyondCTL)
}

var dual = map[string]string{"A": "E", "E": "A"}

// apply puts a prefix operator before e. A quantifier passes a negation, to meet its temporal operator.
func apply(at source.Pos, letter byte, e *syntax.Expr) *syntax.Expr {
	switch operator := string(letter); {
	case letter == '!':
		return not(e)
	case dual[operator] == "":
		return queries.Operation(at, operator, e)
	case !isPathFormula(e):
		return e
	case is(e, "not"):
		return not(queries.Operation(at, dual[operator], e.Args[0]))
	default:
		return queries.Operation(at, operator, e)
	}
}

// property reads a formula about paths as one about all of them. It returns nil after an error.
func property(report *source.Report, e *syntax.Expr) *syntax.Expr {
	if isPathFormula(e) && !hasQuantifier(e) {
		return queries.Call(e.At, "ltl", e)
	}
	if e = apply(e.At, 'A', e); !beyondCTL(e) {
		return queries.Property(report, e, queries.CTL)
	}
	if is(e, "not") && isQuantifier(e.Args[0]) {
		e = queries.Operation(e.At, dual[e.Args[0].Text], not(e.Args[0].Args[0]))
	}
	if !isQuantifier(e) || hasQuantifier(e.Args[0]) {
		report.Errorf(e.At, "this formula is CTL*, and only CTL and LTL can be checked").
			Hintf("give each X, F, G, U and R its own A or E, or have just one A or E, at the start")
		return nil
	}
	return queries.Property(report, e, queries.LTL)
}
