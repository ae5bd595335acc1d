package props

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// ofBinding resolves enabled, undoable or fired of one binding, such as bind(k, x[1]).
func (r *resolver) ofBinding(function string, term *petri.Term) *formula.Formula {
	t, tokens, binding := r.binding(term)
	switch {
	case function == "fired" && tokens == nil:
		return measure(petri.Quantity{Kind: petri.Fired, Transition: t})
	case function == "fired":
		return measure(petri.Quantity{Kind: petri.BindingFired, Transition: t, Single: true, Binding: binding})
	case function == "undoable":
		return &formula.Formula{Op: formula.Undoable, Transition: t, Binding: tokens, Value: int64(binding)}
	}
	return &formula.Formula{Op: formula.Enabled, Transition: t, Binding: tokens, Value: int64(binding)}
}

// binding reads a step as traces write it. The tokens are nil if the transition has no variables.
func (r *resolver) binding(term *petri.Term) (t int, tokens []int, binding uint64) {
	name := *term
	name.Kind, name.Args = petri.NameTerm, nil
	if t = r.lookUp(r.transitions, &name); t < 0 {
		return t, nil, 0
	}
	transition := &r.net.Transitions[t]
	variables := transition.Reversing.Variables
	if len(term.Args) != len(variables) {
		form := make([]string, len(variables))
		for i, v := range variables {
			form[i] = show(v.Name) + ": " + show(r.net.Reversing.Types[v.Type].Name)
		}
		hint := "write just " + show(term.Text)
		if len(form) > 0 {
			hint = fmt.Sprintf("give a token for each of %s, or %s for any binding", strings.Join(form, ", "), hint)
		}
		r.fail(term, "wrong number of tokens for a step of "+show(term.Text), hint)
		return t, nil, 0
	}
	for i, field := range system.BindingFields(r.net, transition) {
		token, kind := r.lookUp(r.tokens, term.Args[i]), r.net.Reversing.Types[variables[i].Type]
		rank := slices.Index(kind.Tokens, token)
		if rank < 0 && token >= 0 {
			r.fail(term.Args[i], fmt.Sprintf("%s is not of type %s, as the variable %s is", show(term.Args[i].Text), show(kind.Name), show(variables[i].Name)),
				"give the tokens in the order of the variables")
		}
		tokens, binding = append(tokens, token), binding|field.Pack(max(rank, 0))
	}
	return t, tokens, binding
}

// step resolves the argument of step( ) by way of what the next state says of the latest step.
func (r *resolver) step(term *petri.Term) *formula.Formula {
	q := petri.Quantity{Kind: petri.JustTaken}
	if r.logic != formula.LTL {
		r.fail(term, "step speaks of a run, so it belongs inside ltl( )", "to ask what can happen in a state, write enabled(t)")
	}
	if q.Undo = term.Kind == petri.OperatorTerm && term.Text == "~"; q.Undo && !r.reversing() {
		r.fail(term, "~ is for reversing nets; a place/transition net runs forward only", "write step(t)")
	}
	if q.Undo {
		term = term.Args[0]
	}
	var transitions []int
	if term.Kind == petri.CallTerm && r.net.Coloured == nil {
		t, tokens, binding := r.binding(term)
		transitions, q.Single, q.Binding = []int{t}, tokens != nil, binding
	} else {
		transitions = r.lookUpAll(r.transitions, []*petri.Term{term})
	}
	some := formula.Make(formula.Or)
	for _, q.Transition = range transitions {
		is := func(value int64) *formula.Formula {
			return formula.Make(formula.Equal, measure(q), formula.Constant(value))
		}
		some.Args = append(some.Args,
			formula.Make(formula.And, formula.Make(formula.Not, is(1)), formula.Make(formula.Next, is(1))),
			formula.Make(formula.And, is(1), formula.Make(formula.Next, is(2))))
	}
	return some
}
