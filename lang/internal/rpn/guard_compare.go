package rpn

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/scope"
)

// mostInGuard keeps the sums of a guard far from overflow.
const mostInGuard = 1_000_000_000

func isLabelOf(e *syntax.Expr) bool { return e.Kind == syntax.Call && e.Text == "label" }

// comparison relates two labels, two events or two numbers.
func (g *guardReader) comparison(e *syntax.Expr) *guard.Formula {
	left, right := e.Args[0], e.Args[1]
	var atMost, atLeast *guard.Formula
	switch x, y := g.event(left), g.event(right); {
	case isLabelOf(left) || isLabelOf(right):
		if e.Text != "==" && e.Text != "!=" {
			return g.fail(e, "labels have no order", "compare them with == or !=")
		}
		atMost, atLeast = g.sameLabel(left, right), guard.Constant(true)
	case x >= 0 && y >= 0 && (e.Text == "<" || e.Text == ">"):
		if e.Text == ">" {
			x, y = y, x
		}
		return guard.Ordered(x, y, true)
	case x >= 0 && y >= 0:
		atMost, atLeast = guard.Ordered(x, y, false), guard.Ordered(y, x, false)
	default:
		atMost, atLeast = &guard.Formula{Op: guard.AtLeast}, &guard.Formula{Op: guard.AtLeast}
		g.addTo(atLeast, left, 1)
		g.addTo(atLeast, right, -1)
		atMost.Bound, atMost.Terms = -atLeast.Bound, slices.Clone(atLeast.Terms)
		for i := range atMost.Terms {
			atMost.Terms[i].Factor *= -1
		}
	}
	equal := guard.Make(guard.And, atMost, atLeast)
	return map[string]*guard.Formula{
		"<=": atMost, ">=": atLeast, "==": equal,
		">": guard.Make(guard.Not, atMost), "<": guard.Make(guard.Not, atLeast), "!=": guard.Make(guard.Not, equal),
	}[e.Text]
}

func (g *guardReader) sameLabel(left, right *syntax.Expr) *guard.Formula {
	if !isLabelOf(left) {
		left, right = right, left
	}
	event := func(call *syntax.Expr) int {
		if len(call.Args) != 1 || g.event(call.Args[0]) < 0 {
			g.fail(call, "label takes a variable that a quantifier binds", "the form is: exists x: label(x) == a")
			return 0
		}
		return g.event(call.Args[0])
	}
	if isLabelOf(right) {
		return &guard.Formula{Op: guard.SameLabel, X: event(left), Y: event(right)}
	}
	return g.hasLabel(event(left), right)
}

func countsEvents(e *syntax.Expr) bool {
	if scope.IsFunction(e) {
		return slices.ContainsFunc(e.Args, countsEvents)
	}
	return e.Kind == syntax.Call || e.Kind == syntax.Operator && (e.Text == "count" || slices.ContainsFunc(e.Args, countsEvents))
}

func (g *guardReader) constant(e *syntax.Expr, factor int64) int64 {
	if g.event(e) >= 0 {
		g.fail(e, "an event is not a number", "compare it with another event, or count events with (count x: ...)")
	}
	value, _ := g.Integer(e)
	if g.spelt[e] = spellInteger(value); value < -mostInGuard || value > mostInGuard || max(value*factor, -value*factor) > mostInGuard {
		g.fail(e, "the numbers in a guard are limited to a billion", "")
		return 0
	}
	return value * factor
}

// addTo adds factor times e to the left side of a comparison.
func (g *guardReader) addTo(sum *guard.Formula, e *syntax.Expr, factor int64) {
	switch isCall := e.Kind == syntax.Call; {
	case !countsEvents(e):
		sum.Bound -= g.constant(e, factor)
	case isCall && e.Text == "fired" && len(e.Args) > 0:
		labels := guard.Make(guard.Or)
		for _, arg := range e.Args {
			labels.Args = append(labels.Args, g.hasLabel(len(g.variables), arg))
		}
		sum.Terms = append(sum.Terms, guard.Term{Factor: factor, X: len(g.variables), Body: labels})
	case isCall:
		g.fail(e, "a guard counts events, with fired(a, b) or (count x: ...)", "for the tokens in a place, use a read or inhibit arc")
	case e.Text == "count":
		x, body := g.quantified(e)
		sum.Terms = append(sum.Terms, guard.Term{Factor: factor, X: x, Body: body})
	case e.Text == "+" || e.Text == "-":
		for i, arg := range e.Args {
			if e.Text == "-" && i == len(e.Args)-1 {
				factor = -factor
			}
			g.addTo(sum, arg, factor)
		}
	case e.Text == "*" && !countsEvents(e.Args[0]):
		g.addTo(sum, e.Args[1], g.constant(e.Args[0], factor))
	case e.Text == "*" && !countsEvents(e.Args[1]):
		g.addTo(sum, e.Args[0], g.constant(e.Args[1], factor))
	default:
		g.fail(e, "counts can only be added, subtracted and multiplied by constants", "for example 2 * fired(a) <= fired(b) + 1")
	}
}
