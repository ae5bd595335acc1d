// Package queries reads the XML property files of the Model Checking Contest into the expressions of
// .rpn. It also has what the readers of all query formats share: building expressions, and deciding
// whether a formula with path quantifiers is CTL or LTL.
package queries

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// A Query is a named property. Its places and transitions are written by id.
type Query struct {
	Name string
	Body *syntax.Expr
}

// A Logic says how a formula is meant. It matters even where both fit: at a deadlock,
// A X f is true in CTL, and in LTL it is f.
type Logic int

// The logics. The last two give way if the formula fits only the other.
const (
	CTL Logic = iota
	LTL
	LikelyCTL
	LikelyLTL
)

// Property makes a property of a formula in which the quantifiers A and E are operators of their own.
// It returns nil after an error.
func Property(report *source.Report, formula *syntax.Expr, logic Logic) *syntax.Expr {
	notCTL, notLTL := outsideCTL(formula), formula
	if isQuantifier(formula) {
		notLTL = first(formula.Args, quantifierIn)
	}
	switch {
	case notCTL == nil && (logic == CTL || logic == LikelyCTL || logic == LikelyLTL && notLTL != nil):
		return Call(formula.At, "ctl", fuse(formula))
	case notLTL == nil && logic != CTL && formula.Text == "A":
		return Call(formula.At, "ltl", formula.Args...)
	case notLTL == nil && logic != CTL:
		return Call(formula.At, "possible", formula.Args...)
	case logic == CTL:
		report.Errorf(notCTL.At, "this is not CTL").Hintf("in CTL, each A or E (all-paths, exists-path) goes with one X, F, G or U (next, finally, globally, until)")
	case logic == LTL:
		report.Errorf(notLTL.At, "this is not LTL").Hintf("an LTL formula starts with A or E (all-paths, exists-path), and has no other")
	default:
		report.Errorf(notCTL.At, "this is neither CTL nor LTL").Hintf("give each X, F, G and U its own A or E, or have just one A or E, at the start")
	}
	return nil
}

func isQuantifier(e *syntax.Expr) bool {
	return e.Kind == syntax.Operator && (e.Text == "A" || e.Text == "E")
}

func isTemporal(e *syntax.Expr) bool {
	return e.Kind == syntax.Operator && slices.Contains([]string{"X", "F", "G", "U"}, e.Text)
}

func first(list []*syntax.Expr, find func(*syntax.Expr) *syntax.Expr) *syntax.Expr {
	for _, e := range list {
		if found := find(e); found != nil {
			return found
		}
	}
	return nil
}

func quantifierIn(e *syntax.Expr) *syntax.Expr {
	if isQuantifier(e) {
		return e
	}
	return first(e.Args, quantifierIn)
}

// outsideCTL returns a quantifier or temporal operator that lacks its partner, or nil.
func outsideCTL(e *syntax.Expr) *syntax.Expr {
	if isQuantifier(e) && isTemporal(e.Args[0]) {
		e = e.Args[0]
	} else if isQuantifier(e) || isTemporal(e) {
		return e
	}
	return first(e.Args, outsideCTL)
}

// fuse joins each quantifier to its temporal operator, as in EF. It works in place, and a second pass changes nothing.
func fuse(e *syntax.Expr) *syntax.Expr {
	if isQuantifier(e) {
		e.Text, e.Args = e.Text+e.Args[0].Text, e.Args[0].Args
	}
	for _, arg := range e.Args {
		fuse(arg)
	}
	return e
}
