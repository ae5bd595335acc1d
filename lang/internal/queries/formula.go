package queries

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

const (
	many         = 1 << 30
	maxDoublings = 8
)

var operators = map[string]struct {
	symbol      string
	least, most int
}{
	"negation": {"not", 1, 1}, "conjunction": {"and", 1, many}, "disjunction": {"or", 1, many}, "implication": {"->", 2, 2},
	"integer-le": {"<=", 2, 2}, "integer-lt": {"<", 2, 2}, "integer-ge": {">=", 2, 2}, "integer-gt": {">", 2, 2},
	"integer-eq": {"==", 2, 2}, "integer-ne": {"!=", 2, 2}, "integer-sum": {"+", 1, many}, "integer-product": {"*", 1, many},
	"all-paths": {"A", 1, 1}, "exists-path": {"E", 1, 1}, "next": {"X", 1, 1}, "finally": {"F", 1, 1}, "globally": {"G", 1, 1},
}

// wholeNet has the properties that are a single empty element.
var wholeNet = map[string]string{"liveness": "live", "quasi-liveness": "quasi-live", "stable-marking": "stable-marking"}

// ReadFormula reads a <formula> of the contest, which TAPAAL's projects hold too. After an error the result is of no use.
func ReadFormula(report *source.Report, formula *xmlread.Element, logic Logic) *syntax.Expr {
	t := translator{report: report}
	if len(formula.Children) == 1 {
		switch e := t.elements(formula)[0]; {
		case e.Name == "place-bound":
			return Call(e.At, "bound", t.names(e, "place")...)
		case wholeNet[e.Name] != "":
			t.children(e)
			return Name(e.At, wholeNet[e.Name])
		}
	}
	if body := t.operand(formula); !report.Failed() {
		return Property(report, body, logic)
	}
	return nil
}

// operands returns at least least expressions, even after an error.
func (t translator) operands(e *xmlread.Element, least, most int) (args []*syntax.Expr) {
	for _, child := range t.elements(e) {
		args = append(args, t.formula(child))
	}
	// An unknown element has its own error, and would make a wrong count too.
	if (len(args) < least || len(args) > most) && !slices.Contains(args, nil) {
		t.report.Errorf(e.At, "<%s> has the wrong number of elements in it", e.Name)
	}
	return append(args, make([]*syntax.Expr, max(0, least-len(args)))...)
}

func (t translator) operand(e *xmlread.Element) *syntax.Expr { return t.operands(e, 1, 1)[0] }

func (t translator) formula(e *xmlread.Element) *syntax.Expr {
	apply := func(symbol string, args ...*syntax.Expr) *syntax.Expr { return Operation(e.At, symbol, args...) }
	if operator, ok := operators[e.Name]; ok {
		return apply(operator.symbol, t.operands(e, operator.least, operator.most)...)
	}
	switch e.Name {
	case "true", "false", "deadlock":
		t.children(e)
		return Name(e.At, e.Name)
	case "integer-constant":
		value, err := strconv.ParseInt(t.text(e), 10, 64)
		if err != nil {
			t.report.Errorf(e.At, "expected a whole number that fits in 64 bits")
		}
		return &syntax.Expr{Kind: syntax.Number, At: e.At, Text: e.Text, Value: value}
	case "integer-difference":
		args := t.operands(e, 2, many)
		return apply("-", args[0], apply("+", args[1:]...))
	case "tokens-count":
		return apply("+", t.each(e, "place", "count")...)
	case "is-fireable":
		return apply("or", t.each(e, "transition", "enabled")...)
	case "equivalence":
		return t.equivalence(e)
	case "exclusive-disjunction":
		return apply("not", t.equivalence(e))
	case "invariant":
		return apply("A", apply("G", t.operand(e)))
	case "possibility":
		return apply("E", apply("F", t.operand(e)))
	case "impossibility":
		return apply("A", apply("G", apply("not", t.operand(e))))
	case "until":
		if parts := t.parts(e, []string{"before", "reach"}, nil); parts != nil {
			return apply("U", t.operand(parts[0]), t.operand(parts[1]))
		}
	case "control":
		t.report.Errorf(e.At, "games are not supported").Hintf("remove <control> to ask about all runs")
	default:
		t.report.Errorf(e.At, "unknown element <%s> in a formula", clip(e.Name)).Suggest(e.Name, slices.Sorted(maps.Keys(operators)))
	}
	return nil
}

func (t translator) equivalence(e *xmlread.Element) *syntax.Expr {
	if t.doublings++; t.doublings > maxDoublings {
		t.report.Errorf(e.At, "equivalences and exclusive disjunctions are nested more than %d deep", maxDoublings).Hintf("split the formula")
		return nil
	}
	args := t.operands(e, 2, 2)
	return Operation(e.At, "and", Operation(e.At, "->", args[0], args[1]), Operation(e.At, "->", args[1], args[0]))
}

func (t translator) each(e *xmlread.Element, kind, function string) []*syntax.Expr {
	names := t.names(e, kind)
	if len(e.Children) == 0 {
		t.report.Errorf(e.At, "<%s> names no %s", e.Name, kind)
	}
	for i, name := range names {
		names[i] = Call(name.At, function, name)
	}
	return names
}

func (t translator) names(e *xmlread.Element, kind string) (names []*syntax.Expr) {
	for _, child := range t.children(e, kind) {
		id, byAttribute := child.Attributes["id"]
		if byAttribute && child.Text == "" && len(child.Children) == 0 {
			// TAPAAL reads <place component="C" id="p"/> as C.p.
			t.refuseAttributes(child, "component", "id")
			id = strings.TrimPrefix(child.Attributes["component"]+"."+id, ".")
		} else {
			id = t.text(child)
		}
		names = append(names, Name(child.At, id))
	}
	return names
}
