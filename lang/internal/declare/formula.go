package declare

// A formula is LTL on finite runs. The other operators are abbreviations, so parts may be shared.
type formula struct {
	op          operator
	left, right *formula
	// activities are those of which an atom asks for one.
	activities []int
}

type operator int

const (
	opTrue operator = iota
	opAtom
	opNot
	opAnd
	opNext
	opUntil
)

var truth = &formula{op: opTrue}

func atom(activities ...int) *formula { return &formula{op: opAtom, activities: activities} }
func not(f *formula) *formula         { return &formula{op: opNot, left: f} }
func and(f, g *formula) *formula      { return &formula{op: opAnd, left: f, right: g} }
func next(f *formula) *formula        { return &formula{op: opNext, left: f} }
func until(f, g *formula) *formula    { return &formula{op: opUntil, left: f, right: g} }

func or(f, g *formula) *formula        { return not(and(not(f), not(g))) }
func implies(f, g *formula) *formula   { return not(and(f, not(g))) }
func iff(f, g *formula) *formula       { return not(not(and(implies(f, g), implies(g, f)))) }
func weakNext(f *formula) *formula     { return not(next(not(f))) }
func eventually(f *formula) *formula   { return until(truth, f) }
func always(f *formula) *formula       { return not(eventually(not(f))) }
func release(f, g *formula) *formula   { return not(until(not(f), not(g))) }
func weakUntil(f, g *formula) *formula { return release(g, or(f, g)) }

// conjuncts returns the parts that an outermost & joins.
func (f *formula) conjuncts() []*formula {
	if f.op == opAnd {
		return append(f.left.conjuncts(), f.right.conjuncts()...)
	}
	return []*formula{f}
}

// meanings has the formula of each template that takes no count, over its arguments A and B.
var meanings = map[string]string{
	"init": "A", "end": "F(A & last)", "choice": "F(A | B)", "exclusivechoice": "F A <-> !F B",
	"respondedexistence": "F A -> F B", "coexistence": "F A <-> F B",
	"response": "G(A -> F B)", "precedence": "!B W A", "succession": "G(A -> F B) & (!B W A)",
	"alternateresponse": "G(A -> X(!A U B))", "alternateprecedence": "(!B W A) & G(B -> WX(!B W A))",
	"alternatesuccession": "G(A -> X(!A U B)) & (!B W A) & G(B -> WX(!B W A))",
	"chainresponse":       "G(A -> X B)", "chainprecedence": "!B & G(X B -> A)", "chainsuccession": "!B & G(A <-> X B)",
	"notcoexistence": "!(F A & F B)", "notrespondedexistence": "!(F A & F B)",
	"notresponse": "G(A -> !X F B)", "notprecedence": "G(A -> !X F B)", "notsuccession": "G(A -> !X F B)",
	"notchainresponse": "G(A -> !X B)", "notchainprecedence": "G(A -> !X B)", "notchainsuccession": "G(A -> !X B)",
}
