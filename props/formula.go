package props

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A valueType is what a state formula evaluates to.
type valueType int

const (
	// broken is the type of a formula with an error. It fits anywhere, so the error is told once.
	broken valueType = iota
	truth
	number
)

var operators = map[string]struct {
	op               formula.Op
	operands, result valueType
}{
	"not": {formula.Not, truth, truth}, "and": {formula.And, truth, truth}, "or": {formula.Or, truth, truth}, "->": {formula.Implies, truth, truth},
	"+": {formula.Add, number, number}, "-": {formula.Subtract, number, number}, "*": {formula.Multiply, number, number},
	"/": {formula.Divide, number, number}, "%": {formula.Remainder, number, number}, "^": {formula.Power, number, number},
	"==": {formula.Equal, number, truth}, "!=": {formula.NotEqual, number, truth},
	"<": {formula.Less, number, truth}, "<=": {formula.LessOrEqual, number, truth},
	">": {formula.Greater, number, truth}, ">=": {formula.GreaterOrEqual, number, truth},
	"EX": {formula.ExistsNext, truth, truth}, "AX": {formula.AllNext, truth, truth}, "EF": {formula.ExistsFinally, truth, truth}, "AF": {formula.AllFinally, truth, truth},
	"EG": {formula.ExistsGlobally, truth, truth}, "AG": {formula.AllGlobally, truth, truth}, "EU": {formula.ExistsUntil, truth, truth}, "AU": {formula.AllUntil, truth, truth},
	"X": {formula.Next, truth, truth}, "F": {formula.Finally, truth, truth}, "G": {formula.Globally, truth, truth}, "U": {formula.Until, truth, truth}, "R": {formula.Release, truth, truth},
}

var atoms = map[string]formula.Formula{
	"true": {Op: formula.True}, "false": {Op: formula.False}, "deadlock": {Op: formula.Deadlock}, "stuck": {Op: formula.Stuck},
	"initial": {Op: formula.Measure, Quantity: petri.Quantity{Kind: petri.AtInitial}},
}

// A function is a state formula whose arguments name parts of the net.
type function struct {
	example string
	arity   int
	result  valueType
	build   func(r *resolver, args []*petri.Term) *formula.Formula
}

var functions = map[string]function{
	"count": {"count(place) or count(place, Type)", 1, number, func(r *resolver, args []*petri.Term) *formula.Formula {
		if len(args) == 2 {
			return measure(petri.Quantity{Kind: petri.TypeCount, Place: r.lookUp(r.places, args[0]), Type: r.lookUp(r.types, args[1])})
		}
		return r.total(r.places, args[0], func(p int) petri.Quantity { return petri.Quantity{Kind: petri.TokenCount, Place: p} })
	}},
	"fired": {"fired(transition)", 1, number, func(r *resolver, args []*petri.Term) *formula.Formula {
		return r.total(r.transitions, args[0], func(t int) petri.Quantity { return petri.Quantity{Kind: petri.Fired, Transition: t} })
	}},
	"bonded": {"bonded(token, token)", 2, truth, func(r *resolver, args []*petri.Term) *formula.Formula {
		return r.bonded(args[0], args[1])
	}},
	"free":     {"free(token)", 1, truth, (*resolver).free},
	"together": {"together(token, token)", 2, truth, func(r *resolver, args []*petri.Term) *formula.Formula { return r.together(args[0], args[1]) }},
	"step":     {"step(transition) or step(~transition)", 1, truth, func(r *resolver, args []*petri.Term) *formula.Formula { return r.step(args[0]) }},
	"enabled": {"enabled(transition)", 1, truth, func(r *resolver, args []*petri.Term) *formula.Formula {
		return formula.AnyCanFire(r.node(r.transitions, args[0]).Instances)
	}},
	"undoable": {"undoable(transition)", 1, truth, func(r *resolver, args []*petri.Term) *formula.Formula {
		return &formula.Formula{Op: formula.Undoable, Transition: r.lookUp(r.transitions, args[0])}
	}},
}

func measure(quantity petri.Quantity) *formula.Formula {
	return &formula.Formula{Op: formula.Measure, Quantity: quantity}
}

// formula resolves term, which must be of type want. After an error the result is of no use.
func (r *resolver) formula(term *petri.Term, want valueType) *formula.Formula {
	built, got := r.infer(term, want)
	if r.origins != nil && built != nil && term.Origin != nil {
		r.origins[built] = term.Origin
	}
	switch {
	case got == number && want == truth:
		r.fail(term, "expected a truth value, found a number", "compare it, as in count(p) > 0")
	case got == truth && want == number:
		r.fail(term, "expected a number, found a truth value", "join truth values with not, and, or and ->")
	}
	return built
}

// infer uses want only to choose between a constant and a keyword of the same name.
func (r *resolver) infer(term *petri.Term, want valueType) (*formula.Formula, valueType) {
	atom, isAtom := atoms[term.Text]
	isAtom = isAtom && term.Kind == petri.NameTerm
	switch {
	case term.HasValue && (want == number || !isAtom):
		return &formula.Formula{Op: formula.Number, Value: term.Value}, number
	case isAtom:
		return &atom, truth
	case r.isProperty(term):
		r.fail(term, show(term.Text)+" is a property of the whole system, and cannot stand in a state formula", "")
		return nil, broken
	case term.Kind == petri.NameTerm:
		r.unknownName(term)
		return nil, broken
	case term.Kind == petri.CallTerm && numberFunctions[term.Text].least > 0:
		return r.numberFunction(term)
	case term.Kind == petri.CallTerm:
		return r.call(term)
	case term.Text == "if":
		return r.choice(term)
	case term.Text == "in" && !r.reversing():
		place := "PLACE"
		if isName(term.Args[1]) {
			place = show(term.Args[1].Text)
		}
		r.fail(term, "`in` is for reversing nets; the tokens of a place/transition net have no names", "write count("+place+") > 0")
		return nil, broken
	case term.Text == "in":
		return r.membership(term.Args[0], term.Args[1]), truth
	}
	return r.operation(term)
}

func (r *resolver) unknownName(term *petri.Term) {
	name := show(term.Text)
	switch space := r.spaceOf(term.Text); space {
	case r.places:
		hint := "write count(" + name + ")"
		if r.reversing() {
			hint += ", or TOKEN in " + name
		}
		r.fail(term, "place "+name+" has no value of its own", hint)
	case r.tokens:
		r.fail(term, "token "+name+" has no value of its own", "write "+name+" in PLACE, or for a bond a-b in PLACE or bonded(a, b)")
	case r.transitions:
		hint := "write enabled(%s) or fired(%[1]s)"
		if r.reversing() {
			hint = "write enabled(%s), undoable(%[1]s) or fired(%[1]s)"
		}
		r.fail(term, "transition "+name+" has no value of its own", fmt.Sprintf(hint, name))
	default:
		r.failUnknown(term, "unknown name "+name, term.Text, func() []string {
			return slices.Concat(slices.Sorted(maps.Keys(atoms)), slices.Sorted(maps.Keys(r.net.Source.Constants)), r.definitions())
		}, "")
	}
}

func (r *resolver) call(term *petri.Term) (*formula.Formula, valueType) {
	f, known := functions[term.Text]
	switch {
	case term.Text == "sum":
		r.fail(term, "wrong arguments for sum", misplaced["for"])
	case !known:
		r.failUnknown(term, "unknown function "+show(term.Text), term.Text, func() []string {
			return slices.Concat(slices.Sorted(maps.Keys(functions)), slices.Sorted(maps.Keys(numberFunctions)), r.definitions())
		}, "the functions are bonded, count, enabled, fired, free, step, together and undoable")
	case (term.Text == "bonded" || term.Text == "free" || term.Text == "together") && !r.reversing():
		r.fail(term, term.Text+" is for reversing nets; a place/transition net has no bonds", "count tokens instead, as in count(p) > 0")
	case term.Text == "undoable" && !r.reversing():
		r.fail(term, "undoable is for reversing nets; a place/transition net runs forward only", "enabled(t) says whether t can fire")
	case len(term.Args) != f.arity && (term.Text != "count" || len(term.Args) != 2):
		r.fail(term, "wrong number of arguments for "+term.Text, "the form is: "+f.example)
	case slices.Contains([]string{"enabled", "undoable", "fired"}, term.Text) && term.Args[0].Kind == petri.CallTerm && r.net.Coloured == nil:
		return r.ofBinding(term.Text, term.Args[0]), f.result
	default:
		return f.build(r, term.Args), f.result
	}
	return nil, broken
}

func (r *resolver) operation(term *petri.Term) (*formula.Formula, valueType) {
	operator, known := operators[term.Text]
	if !known {
		r.fail(term, "`"+term.Text+"` cannot stand here", misplaced[term.Text])
		return nil, broken
	}
	built := &formula.Formula{Op: operator.op}
	for _, arg := range term.Args {
		built.Args = append(built.Args, r.formula(arg, operator.operands))
	}
	if r.net.Coloured != nil {
		built.Args = spliced(built)
	}
	last := term.Args[len(term.Args)-1]
	switch {
	case built.Op >= formula.ExistsNext && r.inNumber:
		r.fail(term, "a number speaks of one state, so "+term.Text+" cannot stand inside it", "use forall or exists in place of count")
	case built.Op >= formula.ExistsNext && r.logic != formula.LTL && r.logic != formula.CTL:
		r.fail(term, term.Text+" is a temporal operator, and this property takes a state formula", "use it inside "+map[bool]string{true: "ltl( )", false: "ctl( )"}[built.Op >= formula.Next])
	case built.Op >= formula.Next && r.logic != formula.LTL:
		r.fail(term, term.Text+" is an operator of LTL", "in CTL, say on which paths: EX, AX, EF, AF, EG, AG, E[f U g] or A[f U g]")
	case built.Op >= formula.ExistsNext && built.Op < formula.Next && r.logic != formula.CTL:
		r.fail(term, term.Text+" is an operator of CTL", "LTL speaks of all runs, with X, F, G, U, R and W")
	case built.Op == formula.Subtract && len(term.Args) == 1:
		built.Op = formula.Negate
	case (built.Op == formula.Divide || built.Op == formula.Remainder) && last.HasValue && last.Value == 0:
		r.fail(term, "division by zero", "")
	case slices.Contains(built.Args, nil):
		return nil, broken
	}
	return built, operator.result
}

// membership resolves "a in p", and "a-b-c in p" as the conjunction of its bonds.
func (r *resolver) membership(left, right *petri.Term) *formula.Formula {
	chain := hyphenated(left)
	if chain == nil {
		r.fail(left, "expected a token or a bond before `in`", "the form is: a in p, or a-b in p")
		return nil
	}
	if len(chain) == 1 {
		return measure(petri.Quantity{Kind: petri.TokenIn, Token: r.lookUp(r.tokens, left), Place: r.lookUp(r.places, right)})
	}
	all := &formula.Formula{Op: formula.And}
	for i := range chain[1:] {
		all.Args = append(all.Args, measure(petri.Quantity{Kind: petri.BondIn, Bond: r.bond(chain[i], chain[i+1]), Place: r.lookUp(r.places, right)}))
	}
	if len(all.Args) == 1 {
		return all.Args[0]
	}
	return all
}

func (r *resolver) bond(from, to *petri.Term) petri.Bond {
	a, b := r.lookUp(r.tokens, from), r.lookUp(r.tokens, to)
	if a == b && a >= 0 {
		r.fail(to, "token "+show(to.Text)+" cannot be bonded to itself", "")
	}
	return petri.Bond{A: min(a, b), B: max(a, b)}
}
