package checker_test

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker/internal/equation"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/unguarded"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

func TestCountersKeepVerdictsOfReversingNets(t *testing.T) {
	t.Parallel()
	seen, kinds := trial.Tally{}, trial.Tally{}
	nets := trial.ForNets(t, 60, cyclicOrRounds, func(seed uint64, net *petri.Net) {
		a := newAgreement(t, seed, net, strategies[seed%5], randomnet.CountingQuestions(seed, net))
		a.askPlainSearch()
		a.tryEveryKind(seen, kinds, depth0, depth2, cutShort(seed))
	})
	seen.Require(t, nets/4)
	kinds.Require(t, nets/4)
}

// guarded gives every other net fuel, so that its space is finite and the plain search has every verdict.
func guarded(seed uint64) string {
	return randomnet.Guarded(seed, "pt", []string{"", "in fuel"}[seed%2], false)
}

func TestCountersKeepVerdictsOfHistoryNets(t *testing.T) {
	t.Parallel()
	seen, kinds := trial.Tally{}, trial.Tally{}
	nets := trial.ForNets(t, 40, guarded, func(seed uint64, net *petri.Net) {
		asked := randomnet.CountingQuestions(seed, net)
		for _, text := range []string{"deadlock-free", "quasi-live", "live", "liveness(t0)", "reversible", "persistent", "bound(p2)", "trap(p1, p2)", "ltl(G F enabled(t1))"} {
			asked = append(asked, randomnet.Question{Kind: text, Text: text})
		}
		a := newAgreement(t, seed, net, petri.Forward, asked)
		a.askPlainSearch()
		a.tryEveryKind(seen, kinds, depth0, depth2, cutShort(seed))
	})
	seen.Require(t, nets)
	kinds.Require(t, nets/20)
}

func TestNetsWithoutGuardsKeepVerdicts(t *testing.T) {
	t.Parallel()
	classical := subjectMethod{name: "the net without guards", Method: unguarded.Method{},
		helpers: []schedule.Method{onDerived{exhaustive.Method{}}, onDerived{equation.Method{}}}}
	seen := trial.Tally{}
	nets := trial.ForNets(t, 40, guarded, func(seed uint64, net *petri.Net) {
		asked := slices.DeleteFunc(randomnet.CountingQuestions(seed, net), func(q randomnet.Question) bool { return q.Kind != "reachable" && q.Kind != "invariant" })
		a := newAgreement(t, seed, net, petri.Forward, append(asked, randomnet.Question{Text: "deadlock-free"}))
		a.askPlainSearch()
		a.try(seen, classical)
	})
	seen.Require(t, nets/2)
}
