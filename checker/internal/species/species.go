// Package species rules states of a reversing net out by counting its molecules.
//
// A species is the shape of a molecule in a place, where tokens that nothing tells apart are alike, and a
// reaction is what a transition does to some species. This is how rule-based models of chemistry are turned
// into reaction networks (Faeder, Blinov and Hlavacek's BioNetGen). The result is a place/transition net with
// every run of the reversing one, since it ignores conditions and absences, and lets an undo happen wherever
// its molecules are there. Its size does not grow with the number of tokens that are alike.
package species

import (
	"context"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method asks whether the net of species can reach the target, and takes only no for an answer.
type Method struct{}

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Reach)
	model := asked.State().Model
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main},
		ok && q.Target != nil && model.Net.Class == petri.Reversing && model.Limits.Strategy != petri.OutOfCausal
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	q := job.Questions[0].(*question.Reach)
	undoing := job.Model.Limits.Strategy
	if job.Model.ForwardSuffices {
		undoing = petri.Forward
	}
	network := generate(ctx, job.Model.Net, formula.NamedTokens(q.Target), undoing)
	if network == nil {
		return nil
	}
	net, target := network.net(), network.translate(q.Target, true)
	sys, err := rules.New(net, petri.Forward)
	if err != nil {
		return err
	}
	counted := &question.Reach{Target: target, Untraced: true}
	counted.Model, counted.Property = job.Model.Derive(net, petri.Forward, sys), q.Property
	counted.Model.Limits = counted.Model.Within(mostStates)
	job.Ask(counted)
	if answer, answered := counted.Result(); answered && !answer.Found {
		evidence := counted.Outcome().Using("counting molecules")
		evidence.Reason = strings.TrimSuffix("not even if only the shapes of molecules are counted; "+evidence.Reason, "; ")
		q.Answer(answer, evidence)
	}
	return nil
}

const mostStates = 1_000_000

// translate returns a formula about species that is true wherever f has the wanted truth.
func (n *network) translate(f *formula.Formula, wanted bool) *formula.Formula {
	switch f.Op {
	case formula.Not:
		return n.translate(f.Args[0], !wanted)
	case formula.And, formula.Or, formula.Implies:
		joined := formula.Make(formula.Or)
		if (f.Op == formula.And) == wanted {
			joined.Op = formula.And
		}
		for i, arg := range f.Args {
			joined.Args = append(joined.Args, n.translate(arg, wanted != (f.Op == formula.Implies && i == 0)))
		}
		return joined
	case formula.Enabled:
		if f.Binding == nil || wanted {
			return n.enabled(f.Transition, wanted)
		}
	case formula.Stuck, formula.Deadlock:
		if f.Op == formula.Deadlock && !wanted {
			break
		}
		some := formula.Make(formula.Or)
		for t := range n.source.Transitions {
			some.Args = append(some.Args, formula.CanFire(t))
		}
		return n.translate(some, !wanted)
	default:
		exact := n.exactly(f)
		if exact != nil && f.Op == formula.Measure {
			exact = formula.Make(formula.Greater, exact, formula.Constant(0))
		}
		if exact != nil && wanted {
			return exact
		} else if exact != nil {
			return formula.Negation(exact)
		}
	}
	return formula.Make(formula.True)
}

func (n *network) enabled(t int, wanted bool) *formula.Formula {
	some := formula.Make(formula.Or)
	for i, r := range n.reactions {
		if r.transition == t && !r.undo {
			some.Args = append(some.Args, formula.CanFire(i))
		}
	}
	transition := &n.source.Transitions[t]
	switch {
	case wanted:
		return some
	case transition.Reversing.When != nil || slices.ContainsFunc(transition.In, func(arc petri.Arc) bool { return len(arc.Named.AbsentTokens)+len(arc.Named.AbsentBonds) > 0 }):
		return formula.Make(formula.True)
	}
	return formula.Negation(some)
}

// exactly returns a number or comparison over species, or nil if they do not settle it.
func (n *network) exactly(f *formula.Formula) *formula.Formula {
	switch f.Op {
	case formula.Enabled, formula.Undoable, formula.Deadlock, formula.Stuck, formula.Power, formula.Divide, formula.Remainder:
		return nil
	case formula.Measure:
		return n.measure(f.Quantity)
	}
	same := &formula.Formula{Op: f.Op, Value: f.Value}
	for _, arg := range f.Args {
		if same.Args = append(same.Args, n.exactly(arg)); slices.Contains(same.Args, nil) {
			return nil
		}
	}
	return same
}

func (n *network) measure(q petri.Quantity) *formula.Formula {
	if !slices.Contains([]petri.QuantityKind{petri.TokenCount, petri.TypeCount, petri.TokenIn, petri.BondIn, petri.Bonded, petri.Together}, q.Kind) {
		return nil
	}
	sum := formula.Make(formula.Add)
	for i, m := range n.species {
		var weight int64
		for node, class := range m.classes {
			switch q.Kind {
			case petri.TokenCount:
				weight++
			case petri.TypeCount:
				weight += system.Truth(slices.Contains(n.source.Reversing.Types[q.Type].Tokens, class))
			case petri.TokenIn:
				weight += system.Truth(class == q.Token)
			default:
				other := slices.Index(m.classes, q.Bond.B)
				weight += system.Truth(class == q.Bond.A && other >= 0 && (q.Kind == petri.Together || m.bonded(node, other)))
			}
		}
		if weight > 0 && (m.place == q.Place || q.Kind == petri.Bonded || q.Kind == petri.Together) {
			sum.Args = append(sum.Args, formula.Make(formula.Multiply, formula.Constant(weight), formula.Tokens(i)))
		}
	}
	return sum
}
