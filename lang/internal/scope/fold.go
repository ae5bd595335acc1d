package scope

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/internal/syntax"
)

// What the values of variables settle is worked out at once. So in "forall i in 1..N: i < N -> f(i+1)"
// nothing looks for the names of f(N+1), and the methods that need a plain number find one.

func (x *expander) numberOf(e *syntax.Expr) (int64, bool) {
	if e.Kind == syntax.Identifier && len(e.Args) == 0 && !e.Global && !x.isLocal(e) {
		return x.LookUp(e.Text)
	}
	return e.Value, e.Kind == syntax.Number
}

func (x *expander) isNumber(e *syntax.Expr) bool {
	_, ok := x.numberOf(e)
	return ok
}

func (x *expander) truthOf(e *syntax.Expr) (holds, known bool) {
	return e.Text == "true", e.Kind == syntax.Identifier && len(e.Args) == 0 && (e.Text == "true" || e.Text == "false") && !x.isNumber(e) && !x.isLocal(e)
}

func isArithmetic(word string) bool {
	return slices.Contains([]string{"+", "-", "*", "/", "%", "^", "min", "max", "abs"}, word)
}

// fold returns the value of an operator on constants, or else e.
func (x *expander) fold(e *syntax.Expr) *syntax.Expr {
	if e.Kind != syntax.Operator && e.Kind != syntax.Call || len(e.Args) == 0 || x.failed {
		return e
	}
	holds, known := x.truthOf(e.Args[0])
	switch {
	case known && e.Kind == syntax.Operator && e.Text == "not":
		return truth(e.At, !holds)
	case known && e.Kind == syntax.Operator && e.Text == "if":
		return e.Args[map[bool]int{true: 1, false: 2}[holds]]
	case len(e.Args) == 1 && (e.Text == "min" || e.Text == "max") && x.isNumber(e.Args[0]):
		return e.Args[0]
	case !isArithmetic(e.Text) || e.Text == "abs" && len(e.Args) > 1 || slices.ContainsFunc(e.Args, func(arg *syntax.Expr) bool { return !x.isNumber(arg) }):
		return e
	}
	value, ok := x.Integer(e)
	x.failed = !ok
	return number(e.At, value)
}

// join adds a part to a conjunction or disjunction, and reports whether that is still open.
func (x *expander) join(all, part *syntax.Expr) (open bool) {
	holds, known := x.truthOf(part)
	if known && holds == (all.Text == "and") {
		return true
	}
	all.Args = append(all.Args, part)
	return !known
}

// lazily writes out only the operands that those before them leave open.
func (x *expander) lazily(e *syntax.Expr, env *environment) *syntax.Expr {
	written := operation(x.at(e, env), e.Text)
	for i, arg := range e.Args {
		part := x.expand(arg, asValue, env)
		if part == nil {
			return nil
		}
		switch holds, known := x.truthOf(part); {
		case e.Text == "and" || e.Text == "or":
			if !x.join(written, part) {
				return collapse(written)
			}
		case i > 0 || !known:
			written.Args = append(written.Args, part)
		case holds:
			return x.expand(e.Args[1], asValue, env)
		case e.Text == "if":
			return x.expand(e.Args[2], asValue, env)
		default:
			return truth(written.At, true)
		}
	}
	return collapse(written)
}

func (x *expander) equivalence(e *syntax.Expr, env *environment) *syntax.Expr {
	both := operation(x.at(e, env), "and")
	for i := range e.Args {
		both.Args = append(both.Args, operation(both.At, "->", x.expand(e.Args[i], asValue, env), x.expand(e.Args[1-i], asValue, env)))
	}
	if !x.spend(2) {
		return nil
	}
	left, leftKnown := x.truthOf(both.Args[0].Args[0])
	if right, rightKnown := x.truthOf(both.Args[0].Args[1]); leftKnown && rightKnown {
		return truth(both.At, left == right)
	}
	return both
}

func (x *expander) comparison(e *syntax.Expr, env *environment) *syntax.Expr {
	left, right, decide := e.Args[0], e.Args[1], comparisons[e.Text]
	a, leftKnown := x.numberOf(left)
	b, rightKnown := x.numberOf(right)
	switch {
	case leftKnown && rightKnown && env.generated:
		return truth(e.At, decide(cmp.Compare(a, b)))
	case leftKnown || rightKnown || e.Text != "==" && e.Text != "!=" || !x.comparesNames(left, right):
		return x.splitChoices(e, 0)
	case x.isLocal(left) || x.isLocal(right):
		same := &syntax.Expr{Kind: syntax.Call, At: e.At, Text: "same", Args: e.Args}
		if e.Text == "!=" {
			return operation(e.At, "not", same)
		}
		return same
	}
	return truth(e.At, x.sameName(left, right) == (e.Text == "=="))
}

func (x *expander) sameName(a, b *syntax.Expr) bool {
	first, _ := x.Name(a)
	second, _ := x.Name(b)
	x.uneven = x.uneven || IsChosenByType(a) != IsChosenByType(b)
	return first == second
}

// comparesNames reports whether == asks if two names are of one thing. In a condition a token stands for
// its value, unless a quantifier chose one of the two.
func (x *expander) comparesNames(left, right *syntax.Expr) bool {
	isToken := func(e *syntax.Expr) bool { return x.isToken(e) || x.setting == inCondition && x.isLocal(e) }
	if isQuantified(left) && isQuantified(right) {
		return true
	}
	return isToken(left) && isToken(right) && (x.setting == inProperty || isQuantified(left) || isQuantified(right))
}

func (x *expander) isToken(e *syntax.Expr) bool {
	if e.Kind != syntax.Identifier || x.isLocal(e) {
		return false
	}
	text, _ := x.Name(e)
	return x.space(asToken).has[text]
}

func (x *expander) isOneToken(a, b *syntax.Expr) bool {
	return x.isToken(a) && x.isToken(b) && x.sameName(a, b)
}

// relation makes a token's bond to itself false where variables have led to it. Written by hand it is a mistake.
func (x *expander) relation(call *syntax.Expr, env *environment) *syntax.Expr {
	if call.Text == "bonded" && x.setting == inProperty && env.generated && len(call.Args) == 2 && x.isOneToken(call.Args[0], call.Args[1]) {
		return truth(call.At, false)
	}
	return call
}

// maxChoices limits the cases of one comparison in a guard to 256.
const maxChoices = 8

// splitChoices writes a comparison in a guard as cases, one for each branch of each if in it, since a guard counts only events.
func (x *expander) splitChoices(comparison *syntax.Expr, made int) *syntax.Expr {
	if x.setting != inGuard {
		return comparison
	}
	test, yes := chooseBranch(comparison, 1)
	if test == nil {
		return comparison
	} else if made == maxChoices && !x.failed {
		x.failed = true
		x.Report.Errorf(comparison.At, "a comparison in a guard can count at most %d formulas", maxChoices).Hintf("use forall, exists, or sum(fired(t[i]) for i in 1..N)")
	}
	if x.grown = true; !x.spend(sizeOf(comparison)) {
		return nil
	}
	_, no := chooseBranch(comparison, 2)
	at := comparison.At
	return operation(at, "or", operation(at, "and", test, x.splitChoices(yes, made+1)), operation(at, "and", operation(at, "not", test), x.splitChoices(no, made+1)))
}

// chooseBranch replaces the first if among the numbers of e by one of its operands, and returns its test, or nil.
func chooseBranch(e *syntax.Expr, branch int) (test, chosen *syntax.Expr) {
	if e.Kind == syntax.Operator && e.Text == "if" {
		return e.Args[0], e.Args[branch]
	}
	for i := 0; i < len(e.Args) && e.Kind == syntax.Operator && (isComparison(e) || isArithmetic(e.Text)); i++ {
		if test, arg := chooseBranch(e.Args[i], branch); test != nil {
			chosen = operation(e.At, e.Text, slices.Clone(e.Args)...)
			chosen.Args[i] = arg
			return test, chosen
		}
	}
	return nil, nil
}
