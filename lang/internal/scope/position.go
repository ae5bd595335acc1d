package scope

import "github.com/rpncheck/rpncheck/internal/syntax"

// A position says what a name means where it stands. Each kind of name has a space of its own, so
// in "def idle = count(idle) > 0" the second idle is a place.
type position int

const (
	asValue position = iota
	// asProperty is the top of a property, where no def stands.
	asProperty
	// asToken is also that of an event in a guard.
	asToken
	// In these two a name may be that of a family.
	asPlace
	asTransition
	asName
)

// A signature has the position of the first argument of a function, and that of the others.
type signature struct {
	first, rest position
	// join is the operator that joins the values for the members of a range or family. If it is empty,
	// the members become arguments.
	join string
}

var signatures = map[string]signature{
	"count": {asPlace, asName, "+"}, "sum": {asPlace, asName, "+"}, "fired": {asTransition, asTransition, "+"},
	"enabled": {asTransition, asName, "or"}, "undoable": {asTransition, asName, "or"}, "step": {asTransition, asName, "or"},
	"bonded": {asToken, asToken, ""}, "together": {asToken, asToken, ""}, "free": {asToken, asToken, ""},
	"same": {asToken, asToken, ""}, "label": {asToken, asToken, ""},
	"live": {asTransition, asTransition, ""}, "liveness": {asName, asName, ""},
	"bound": {asPlace, asPlace, ""}, "siphon": {asPlace, asPlace, ""}, "trap": {asPlace, asPlace, ""},
}

// operandPosition returns the position of an operand of e, which itself stands at outer.
func operandPosition(e *syntax.Expr, i int, outer position) position {
	switch {
	case e.Kind == syntax.Call:
		return argumentPosition(e, i, outer)
	case e.Kind != syntax.Operator:
	case e.Text == "in":
		return []position{asToken, asPlace}[i]
	case e.Text == "@":
		return []position{asToken, asName}[i]
	case e.Text == "for" && i > 0, e.IsRanged() && i < len(e.Args)-1:
		return asName
	case e.Text == "~", e.Text == "-" && outer != asName, e.Text == syntax.Generator:
		return outer
	case isComparison(e) && e.Args[i].Kind == syntax.Identifier && e.Args[1-i].Kind == syntax.Call && e.Args[1-i].Text == "label":
		return asName
	}
	return asValue
}

func argumentPosition(call *syntax.Expr, i int, outer position) position {
	form, known := signatures[call.Text]
	switch arg := call.Args[i]; {
	case outer == asTransition: // one binding
		return asToken
	case !known, form.join == "+" && arg.Kind == syntax.Operator && (arg.Text == syntax.Generator || arg.Text == "for"):
		return asValue
	case i == 0:
		return form.first
	}
	return form.rest
}

var comparisons = map[string]func(order int) bool{
	"==": func(order int) bool { return order == 0 }, "!=": func(order int) bool { return order != 0 },
	"<": func(order int) bool { return order < 0 }, "<=": func(order int) bool { return order <= 0 },
	">": func(order int) bool { return order > 0 }, ">=": func(order int) bool { return order >= 0 },
}

func isComparison(e *syntax.Expr) bool {
	return e.Kind == syntax.Operator && comparisons[e.Text] != nil
}
