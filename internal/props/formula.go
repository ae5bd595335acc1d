package props

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/lang"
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
	op               Op
	operands, result valueType
}{
	"not": {Not, truth, truth}, "and": {And, truth, truth}, "or": {Or, truth, truth}, "->": {Implies, truth, truth},
	"+": {Add, number, number}, "-": {Subtract, number, number}, "*": {Multiply, number, number},
	"/": {Divide, number, number}, "%": {Remainder, number, number},
	"==": {Equal, number, truth}, "!=": {NotEqual, number, truth},
	"<": {Less, number, truth}, "<=": {LessOrEqual, number, truth},
	">": {Greater, number, truth}, ">=": {GreaterOrEqual, number, truth},
	"EX": {ExistsNext, truth, truth}, "AX": {AllNext, truth, truth}, "EF": {ExistsFinally, truth, truth}, "AF": {AllFinally, truth, truth},
	"EG": {ExistsGlobally, truth, truth}, "AG": {AllGlobally, truth, truth}, "EU": {ExistsUntil, truth, truth}, "AU": {AllUntil, truth, truth},
	"X": {Next, truth, truth}, "F": {Finally, truth, truth}, "G": {Globally, truth, truth}, "U": {Until, truth, truth}, "R": {Release, truth, truth},
}

var atoms = map[string]Formula{
	"true": {Op: True}, "false": {Op: False}, "deadlock": {Op: Deadlock}, "stuck": {Op: Stuck},
	"initial": {Op: Measure, Quantity: petri.Quantity{Kind: petri.AtInitial}},
}

// A function is a state formula whose arguments name parts of the net.
type function struct {
	example string
	arity   int
	result  valueType
	build   func(r *resolver, args []*lang.Term) *Formula
}

var functions = map[string]function{
	"count": {"count(place) or count(place, Type)", 1, number, func(r *resolver, args []*lang.Term) *Formula {
		if len(args) == 2 {
			return measure(petri.Quantity{Kind: petri.TypeCount, Place: r.lookUp(r.places, args[0]), Type: r.lookUp(r.types, args[1])})
		}
		return measure(petri.Quantity{Kind: petri.TokenCount, Place: r.lookUp(r.places, args[0])})
	}},
	"fired": {"fired(transition)", 1, number, func(r *resolver, args []*lang.Term) *Formula {
		return measure(petri.Quantity{Kind: petri.Fired, Transition: r.lookUp(r.transitions, args[0])})
	}},
	"bonded": {"bonded(token, token)", 2, truth, func(r *resolver, args []*lang.Term) *Formula {
		return measure(petri.Quantity{Kind: petri.Bonded, Bond: r.bond(args[0], args[1])})
	}},
	"enabled": {"enabled(transition)", 1, truth, func(r *resolver, args []*lang.Term) *Formula {
		return &Formula{Op: Enabled, Transition: r.lookUp(r.transitions, args[0])}
	}},
	"undoable": {"undoable(transition)", 1, truth, func(r *resolver, args []*lang.Term) *Formula {
		return &Formula{Op: Undoable, Transition: r.lookUp(r.transitions, args[0])}
	}},
}

func measure(quantity petri.Quantity) *Formula { return &Formula{Op: Measure, Quantity: quantity} }

// formula resolves term, which must be of type want. After an error the result is of no use.
func (r *resolver) formula(term *lang.Term, want valueType) *Formula {
	formula, got := r.infer(term, want)
	switch {
	case got == number && want == truth:
		r.fail(term, "expected a truth value, found a number", "compare it, as in count(p) > 0")
	case got == truth && want == number:
		r.fail(term, "expected a number, found a truth value", "join truth values with not, and, or and ->")
	}
	return formula
}

// infer uses want only to choose between a constant and a keyword of the same name.
func (r *resolver) infer(term *lang.Term, want valueType) (*Formula, valueType) {
	atom, isAtom := atoms[term.Text]
	isAtom = isAtom && term.Kind == lang.NameTerm
	switch {
	case term.HasValue && (want == number || !isAtom):
		return &Formula{Op: Number, Value: term.Value}, number
	case isAtom:
		return &atom, truth
	case r.isProperty(term):
		r.fail(term, show(term.Text)+" is a property of the whole system, and cannot stand in a state formula", "")
		return nil, broken
	case term.Kind == lang.NameTerm:
		r.unknownName(term)
		return nil, broken
	case term.Kind == lang.CallTerm:
		return r.call(term)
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

func (r *resolver) unknownName(term *lang.Term) {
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
			return append(slices.Sorted(maps.Keys(atoms)), r.net.Constants()...)
		}, "")
	}
}

func (r *resolver) call(term *lang.Term) (*Formula, valueType) {
	f, known := functions[term.Text]
	switch {
	case !known:
		r.failUnknown(term, "unknown function "+show(term.Text), term.Text, func() []string {
			return slices.Sorted(maps.Keys(functions))
		}, "the functions are bonded, count, enabled, fired and undoable")
	case term.Text == "bonded" && !r.reversing():
		r.fail(term, "bonded is for reversing nets; a place/transition net has no bonds", "count tokens instead, as in count(p) > 0")
	case term.Text == "undoable" && !r.reversing():
		r.fail(term, "undoable is for reversing nets; a place/transition net runs forward only", "enabled(t) says whether t can fire")
	case len(term.Args) != f.arity && (term.Text != "count" || len(term.Args) != 2):
		r.fail(term, "wrong number of arguments for "+term.Text, "the form is: "+f.example)
	default:
		return f.build(r, term.Args), f.result
	}
	return nil, broken
}

func (r *resolver) operation(term *lang.Term) (*Formula, valueType) {
	operator, known := operators[term.Text]
	if !known {
		r.fail(term, "`"+term.Text+"` cannot stand here", "")
		return nil, broken
	}
	formula := &Formula{Op: operator.op}
	for _, arg := range term.Args {
		formula.Args = append(formula.Args, r.formula(arg, operator.operands))
	}
	last := term.Args[len(term.Args)-1]
	switch {
	case formula.Op >= Next && r.logic != LTL:
		r.fail(term, term.Text+" is an operator of LTL", "in CTL, say on which paths: EX, AX, EF, AF, EG, AG, E[f U g] or A[f U g]")
	case formula.Op >= ExistsNext && formula.Op < Next && r.logic != CTL:
		r.fail(term, term.Text+" is an operator of CTL", "LTL speaks of all runs, with X, F, G, U and R")
	case formula.Op == Subtract && len(term.Args) == 1:
		formula.Op = Negate
	case (formula.Op == Divide || formula.Op == Remainder) && last.HasValue && last.Value == 0:
		r.fail(term, "division by zero", "")
	case slices.Contains(formula.Args, nil):
		return nil, broken
	}
	return formula, operator.result
}

// membership resolves "a in p", and "a-b-c in p" as the conjunction of its bonds.
func (r *resolver) membership(left, right *lang.Term) *Formula {
	chain := hyphenated(left)
	if chain == nil {
		r.fail(left, "expected a token or a bond before `in`", "the form is: a in p, or a-b in p")
		return nil
	}
	if len(chain) == 1 {
		return measure(petri.Quantity{Kind: petri.TokenIn, Token: r.lookUp(r.tokens, left), Place: r.lookUp(r.places, right)})
	}
	all := &Formula{Op: And}
	for i := range chain[1:] {
		all.Args = append(all.Args, measure(petri.Quantity{Kind: petri.BondIn, Bond: r.bond(chain[i], chain[i+1]), Place: r.lookUp(r.places, right)}))
	}
	if len(all.Args) == 1 {
		return all.Args[0]
	}
	return all
}

func (r *resolver) bond(from, to *lang.Term) petri.Bond {
	a, b := r.lookUp(r.tokens, from), r.lookUp(r.tokens, to)
	if a == b && a >= 0 {
		r.fail(to, "token "+show(to.Text)+" cannot be bonded to itself", "")
	}
	return petri.Bond{A: min(a, b), B: max(a, b)}
}
