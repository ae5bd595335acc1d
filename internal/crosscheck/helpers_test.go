// Package crosscheck holds the engine and the checker against the literal rules
// of package reference, on seeded random nets and on nets with known answers.
package crosscheck

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

var (
	strategies = []petri.Strategy{petri.Forward, petri.Backtrack, petri.Causal, petri.OutOfCausal, petri.Collective}
)

// referenceLimit is the largest random state space that is worth the reference's time.
const referenceLimit = 400

// A sample is a random net and the bound on firings to explore it with.
type sample struct {
	seed     uint64
	net      *petri.Net
	maxFires int
}

func forRandomNets(t *testing.T, count int, test func(sample)) int {
	t.Helper()
	write := func(seed uint64) string { return randomnet.Net(seed, randomnet.Mixed(seed)) }
	return trial.ForNets(t, count, write, func(seed uint64, net *petri.Net) {
		test(sample{seed, net, []int{2, 1, 2, 3, 2, 1, 2}[seed%7]})
	})
}

// forSpaces calls test for each strategy under which the reference can explore the sample.
func (s sample) forSpaces(test func(reference.Rules, reference.Space)) {
	for _, strategy := range strategies {
		rules := reference.Rules{Net: s.net, Strategy: strategy}
		if space, ok := rules.Explore(s.maxFires, referenceLimit); ok {
			test(rules, space)
		}
	}
}

// describe lists the tokens and bonds of a marking with their places, in a fixed order.
func describe(net *petri.Net, m reference.Marking) string {
	var facts []string
	for token, place := range m.Place {
		if place != petri.Nowhere {
			facts = append(facts, net.Reversing.Tokens[token].Name+"@"+net.Places[place].Name)
		}
	}
	for bond := range m.Bonds {
		facts = append(facts, describeBond(net.Reversing.Tokens[bond.A].Name, net.Reversing.Tokens[bond.B].Name, net.Places[m.Place[bond.A]].Name))
	}
	slices.Sort(facts)
	return strings.Join(facts, " ")
}

// describeEngine is describe for the engine's markings.
func describeEngine(m system.Marking) string {
	var facts []string
	for _, holding := range m {
		for _, token := range holding.Tokens {
			facts = append(facts, token+"@"+holding.Place)
		}
		for _, bond := range holding.Bonds {
			facts = append(facts, describeBond(bond[0], bond[1], holding.Place))
		}
	}
	slices.Sort(facts)
	return strings.Join(facts, " ")
}

func describeBond(a, b, place string) string {
	return fmt.Sprintf("%s-%s@%s", min(a, b), max(a, b), place)
}

// replay checks each step and marking of a trace, and returns the state at its end.
func replay(t *testing.T, rules reference.Rules, trace *checker.Trace) reference.State {
	t.Helper()
	if trace == nil {
		t.Fatalf("%v: the trace is missing", rules.Strategy)
	}
	states, err := rules.Replay(trace.Steps())
	if err != nil {
		t.Fatalf("%v: %v", rules.Strategy, err)
	}
	for i, state := range states {
		shown := trace.Start
		if i > 0 {
			shown = trace.Moves[i-1].After
		}
		if got, want := describeEngine(shown), describe(rules.Net, state.Marking); got != want {
			t.Errorf("%v after %v: marking %s, want %s", rules.Strategy, trace.Steps()[:i], got, want)
		}
	}
	return states[len(states)-1]
}
