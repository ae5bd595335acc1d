package props

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// numberFunctions take numbers, where the other functions take names.
var numberFunctions = map[string]struct {
	op          formula.Op
	least, most int
	example     string
}{
	"min": {formula.Min, 1, many, "min(count(p), 3)"},
	"max": {formula.Max, 1, many, "max(count(p), 3)"},
	"abs": {formula.Abs, 1, 1, "abs(count(p) - count(q))"},
}

// misplaced has the hints for operators that a property cannot have.
var misplaced = map[string]string{
	"~":      "write not; ~t is an undo, and belongs in step( )",
	",":      "a range of names belongs in a list of places or transitions; elsewhere use forall, exists or sum",
	"for":    "in a property the form is: sum(e for i in 1..N) or count(f for u in Type)",
	"forall": "say what the variable ranges over: forall i in 1..N: f",
	"exists": "say what the variable ranges over: exists i in 1..N: f",
}

func (r *resolver) numberFunction(term *petri.Term) (*formula.Formula, valueType) {
	f := numberFunctions[term.Text]
	if len(term.Args) < f.least || len(term.Args) > f.most {
		r.fail(term, "wrong number of arguments for "+term.Text, "the form is: "+f.example)
		return nil, broken
	}
	built := formula.Make(f.op)
	for _, arg := range term.Args {
		built.Args = append(built.Args, r.formula(arg, number))
	}
	return built, number
}

// choice resolves "if f then a else b", which is also what count(f for ...) is a sum of.
func (r *resolver) choice(term *petri.Term) (*formula.Formula, valueType) {
	defer func(outer bool, logic formula.Kind) { r.inNumber, r.logic = outer, logic }(r.inNumber, r.logic)
	r.inNumber, r.logic = true, formula.Reachable
	return formula.Make(formula.If, r.formula(term.Args[0], truth), r.formula(term.Args[1], number), r.formula(term.Args[2], number)), number
}

func (r *resolver) definitions() []string { return slices.Sorted(maps.Keys(r.net.Source.Definitions)) }

// isList reports whether term is what a range or a family stood for.
func isList(term *petri.Term) bool { return term.Kind == petri.OperatorTerm && term.Text == "," }
