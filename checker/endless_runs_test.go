package checker_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// A describer says all that a formula can see of a state. Its facts are shared, so that each is worked out once.
type describer struct {
	reference.Rules
	undoable, counts []*formula.Formula
}

func newDescriber(rules reference.Rules, counts ...string) describer {
	d := describer{Rules: rules}
	for t := range rules.Net.Transitions {
		d.undoable = append(d.undoable, &formula.Formula{Op: formula.Undoable, Transition: t})
	}
	for _, text := range counts {
		d.counts = append(d.counts, trial.Properties(rules.Net, "reachable("+text+")")[0].Formula)
	}
	return d
}

func (d describer) describe(s reference.State, steps []reference.Successor) *formula.Formula {
	marking := formula.Make(formula.And)
	all := formula.Make(formula.And, marking)
	state := func(facts, fact *formula.Formula, holds bool) {
		if !holds {
			fact = formula.Make(formula.Not, fact)
		}
		facts.Args = append(facts.Args, fact)
	}
	for token, place := range s.Place {
		state(marking, formula.Of(petri.Quantity{Kind: petri.TokenIn, Token: token, Place: place}), true)
	}
	for bond := range s.Bonds {
		state(marking, formula.Of(petri.Quantity{Kind: petri.Bonded, Bond: bond}), true)
	}
	for t, fact := range d.undoable {
		state(all, fact, slices.ContainsFunc(steps, func(next reference.Successor) bool { return next.Step.Undo && next.Step.Transition == t }))
	}
	for _, fact := range d.counts {
		state(all, fact, d.Holds(fact, s))
	}
	return all
}

// walk describes the states of a random run, which mostly goes forwards for a while and then mostly back.
func (d describer) walk(random *rand.Rand) (states []*formula.Formula, trace []string) {
	const length = 36
	s, phase := reference.Initial(d.Net), 3+random.IntN(length/2)
	for {
		steps := d.Successors(s)
		if states = append(states, d.describe(s, steps)); len(steps) == 0 || len(trace) == length {
			return states, trace
		}
		next := steps[random.IntN(len(steps))]
		for tries := 0; tries < 4 && next.Step.Undo != (len(trace)/phase%2 == 1); tries++ {
			next = steps[random.IntN(len(steps))]
		}
		s, trace = next.State, append(trace, d.Spell(next.Step))
	}
}

// runThrough says that some run has just these states, and that the last can be reached from the one in the middle.
func runThrough(states []*formula.Formula) *formula.Formula {
	last := states[len(states)-1]
	f := last
	for i, state := range slices.Backward(states[:len(states)-1]) {
		if f = formula.Make(formula.And, state, formula.Make(formula.ExistsNext, f)); i == len(states)/2 {
			f.Args = append(f.Args, formula.Make(formula.ExistsFinally, last))
		}
	}
	return f
}

// addRun adds what a run of the reference shows to hold.
func (a *agreement) addRun(states []*formula.Formula, trace []string) {
	for _, property := range []formula.Property{
		{Name: fmt.Sprint("the run ", trace), Kind: formula.CTL, Formula: runThrough(states)},
		{Name: fmt.Sprint("the end of ", trace), Kind: formula.Reachable, Formula: states[len(states)-1]},
	} {
		a.note("the reference", a.add("", property), checker.Result{Verdict: formula.Holds})
	}
}

// No search gets as deep into the histories as one run does. An abstraction denies such a run if it lacks one of
// its steps or targets, or is sure of an undo that the run does not have.
func TestAbstractionsAllowTheLongRunsOfTheReference(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	nets := trial.ForNets(t, 120, cyclicOrRounds, func(seed uint64, net *petri.Net) {
		a, random := newAgreement(t, seed, net, undoing(seed), nil), rand.New(rand.NewPCG(seed, 15))
		var counts []string
		if first, second := net.Transitions[0].Name, net.Transitions[1].Name; seed%7 == 0 {
			counts = []string{"fired(" + first + ") > 1", "fired(" + first + ") == fired(" + second + ")"}
		}
		d := newDescriber(reference.Rules{Net: net, Strategy: a.opts.Strategy}, counts...)
		for range 3 {
			a.addRun(d.walk(random))
		}
		a.try(seen, depth1, depth2)
	})
	seen.Require(t, nets/4)
}
