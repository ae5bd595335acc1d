package scope

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// list is the operator of what a range, a family or a generator stands for. Only one
// with no operands is left in a formula that is right, as in live(t[1..0]).
const list = ","

func isList(e *syntax.Expr) bool { return e.Kind == syntax.Operator && e.Text == list }

// ranged writes out a quantifier as a conjunction or disjunction, and a generator as a list.
func (x *expander) ranged(e *syntax.Expr, at position, env *environment) *syntax.Expr {
	variables, domain, body := e.Ranged()
	x.grown = true
	kind, values := x.domain(domain, env)
	all := operation(x.at(e, env), map[string]string{syntax.ForAll: "and", syntax.Exists: "or", syntax.Generator: list}[e.Text])
	var each func(variables []*syntax.Expr, env *environment) (goOn bool)
	each = func(variables []*syntax.Expr, env *environment) bool {
		defer x.leave()
		if !x.enter() {
			return false
		} else if len(variables) > 0 {
			return !slices.ContainsFunc(values, func(value *syntax.Expr) bool { return !each(variables[1:], env.bind(variables[0].Text, kind, value)) })
		}
		switch part := x.expand(body, operandPosition(e, len(e.Args)-1, at), env); {
		case part == nil:
			return false
		case isList(all) && isList(part):
			all.Args = append(all.Args, part.Args...)
		case isList(all):
			all.Args = append(all.Args, part)
		case !x.join(all, part):
			all.Args = []*syntax.Expr{part}
			return false
		}
		return true
	}
	each(variables, env)
	return collapse(all)
}

// domain returns the values of a quantified variable.
func (x *expander) domain(e *syntax.Expr, env *environment) (kind variableKind, values []*syntax.Expr) {
	if e.IsRange() {
		if from, count := x.span(e, env); x.spend(count) {
			for i := range count {
				values = append(values, number(e.At, from+int64(i)))
			}
		}
		return counter, values
	}
	const hint = "the form is: i in 1..N, u in Type, or p in place[1..N]"
	written := x.expand(e, asName, env)
	switch {
	case written == nil:
		return member, nil
	case isList(written):
		for _, value := range written.Args {
			value.Global = true
		}
		return member, written.Args
	case written.Kind != syntax.Identifier:
		x.fail(e, env, "expected a range or a type", hint)
		return member, nil
	}
	text, _ := x.Name(written)
	var names []string
	for _, t := range x.Net.Reversing.Types {
		if names = append(names, t.Name); t.Name == text && x.spend(uint64(len(t.Tokens))) {
			for _, token := range t.Tokens {
				values = append(values, &syntax.Expr{Kind: syntax.Identifier, Text: x.Net.Reversing.Tokens[token].Name, Global: true})
			}
			return typedToken, values
		}
	}
	if _, isConstant := x.LookUp(text); isConstant {
		x.fail(e, env, "expected a range or a type, and "+source.Show(text)+" is a number", "write 1.."+source.Show(text))
	} else if x.Net.Class != petri.Reversing {
		x.fail(e, env, "types are for reversing nets; the tokens of this net have no names", "the form is: i in 1..N, or p in place[1..N]")
	} else {
		x.errorAt(e, env, "unknown type "+source.Show(text)).Hintf(hint).Suggest(text, names)
	}
	return typedToken, nil
}

// collapse writes a conjunction, disjunction or sum of fewer than two parts without its operator.
func collapse(e *syntax.Expr) *syntax.Expr {
	switch {
	case isList(e) || len(e.Args) > 1:
		return e
	case len(e.Args) == 1:
		return e.Args[0]
	case e.Text == "+":
		return number(e.At, 0)
	}
	return truth(e.At, e.Text == "and")
}

// distribute joins copies of e, each with one member of the list that is its operand i.
func (x *expander) distribute(e *syntax.Expr, i int, operator string) *syntax.Expr {
	all := operation(e.At, operator)
	if !x.spend(uint64(len(e.Args[i].Args)) * uint64(len(e.Args))) {
		return nil
	}
	for _, member := range e.Args[i].Args {
		one := *e
		one.Args = slices.Clone(e.Args)
		one.Args[i], all.Args = member, append(all.Args, &one)
	}
	return collapse(all)
}

// function takes the lists out of the arguments of a call that is no def.
func (x *expander) function(call *syntax.Expr, generated bool, e *syntax.Expr, env *environment) *syntax.Expr {
	form := signatures[call.Text]
	switch args := call.Args; {
	case generated && call.Text == "count":
		sum := operation(call.At, "+")
		for _, part := range args[0].Args {
			sum.Args = append(sum.Args, x.fold(operation(part.At, "if", part, number(part.At, 1), number(part.At, 0))))
		}
		x.spend(2 * uint64(len(sum.Args)))
		return x.fold(collapse(sum))
	case generated && call.Text == "sum":
		return x.fold(collapse(operation(call.At, "+", args[0].Args...)))
	case generated && (call.Text == "min" || call.Text == "max") && len(args[0].Args) == 0:
		return x.fail(e, env, "the range of this "+call.Text+" is empty", "only forall, exists, sum and count have a value then")
	case generated && form.join == "+":
		return x.fail(e, env, call.Text+" cannot take a for", "write sum("+call.Text+"(...) for ...)")
	case form.join != "" && len(args) > 0 && isList(args[0]) && (len(args) == 1 || call.Text != "fired"):
		return x.distribute(call, 0, form.join)
	case form.first == asToken:
		return x.relation(call, env)
	case !generated && form.first == asValue || form.first == asName:
	default:
		call.Args = splice(args)
	}
	if isArithmetic(call.Text) {
		return x.fold(call)
	}
	return call
}

// splice keeps an empty list if nothing else is left, since live( ) would mean all transitions.
func splice(args []*syntax.Expr) (spliced []*syntax.Expr) {
	for _, arg := range args {
		if isList(arg) {
			spliced = append(spliced, arg.Args...)
		} else {
			spliced = append(spliced, arg)
		}
	}
	if len(spliced) == 0 {
		return args[:min(len(args), 1)]
	}
	return spliced
}

// membership lets a family or a range of places stand for some one of them.
func (x *expander) membership(e *syntax.Expr, env *environment) *syntax.Expr {
	for chain := e.Args[0]; env.generated && chain.Kind == syntax.Operator && chain.Text == "-" && len(chain.Args) == 2; chain = chain.Args[0] {
		previous := chain.Args[0]
		if previous.Kind == syntax.Operator && len(previous.Args) == 2 {
			previous = previous.Args[1]
		}
		if x.isOneToken(previous, chain.Args[1]) {
			return truth(e.At, false)
		}
	}
	if isList(e.Args[1]) && x.spend(uint64(len(e.Args[1].Args))*sizeOf(e.Args[0])) {
		return x.distribute(e, 1, "or")
	}
	return e
}

func sizeOf(e *syntax.Expr) uint64 {
	size := uint64(1)
	for _, arg := range e.Args {
		size += sizeOf(arg)
	}
	return size
}
