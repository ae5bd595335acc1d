package checker_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/checker/internal/approximation"
	"github.com/rpncheck/rpncheck/checker/internal/equation"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/structural"
	"github.com/rpncheck/rpncheck/checker/internal/stubborn"
	"github.com/rpncheck/rpncheck/checker/internal/walk"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// A reduction is some methods, and the name by which results speak of them.
type reduction struct {
	name    string
	methods []schedule.Method
}

// onDerived keeps a method from the user's own model, where it would hide what a reduction can do.
type onDerived struct{ schedule.Method }

func (m onDerived) Offer(q question.Question) (schedule.Offer, bool) {
	o, ok := m.Method.Offer(q)
	return o, ok && q.State().Model.Derived
}

var (
	stubbornSets      = reduction{"stubborn sets", []schedule.Method{stubborn.Search{Sets: true}}}
	symmetry          = reduction{"symmetry", []schedule.Method{stubborn.Search{Symmetry: true}}}
	shrinking         = reduction{"structural reduction", []schedule.Method{structural.Method{}, onDerived{exhaustive.Method{}}}}
	linearAlgebra     = reduction{"linear algebra", []schedule.Method{equation.Method{}}}
	randomWalks       = reduction{"random walks", []schedule.Method{walk.Method{}, stubborn.Walk{Sets: true, Symmetry: true}}}
	overApproximation = reduction{"over-approximation", []schedule.Method{approximation.Method{}}}
)

// checkReductions holds each reduction alone, and all together, against the plain search.
// Verify replays every trace on the net itself, and fails if it does not end in the goal.
func checkReductions(t *testing.T, net *petri.Net, opts search.Options, texts []string, seen trial.Tally, reductions ...reduction) {
	t.Helper()
	properties := trial.Properties(net, texts...)
	plain := trial.Must(trial.Verify(t.Context(), net, properties, checker.Options{Options: opts, NoReduce: true}))
	together := reduction{methods: []schedule.Method{stubborn.Search{Sets: true, Symmetry: true}}}
	for _, r := range reductions {
		together.methods = append(together.methods, r.methods...)
	}
	for _, r := range append(reductions, together) {
		for j, result := range trial.Must(checker.VerifyBy(t.Context(), r.methods, net, properties, checker.Options{Options: opts})) {
			if result.Verdict == formula.Unknown || plain[j].Verdict == formula.Unknown {
				continue
			}
			if result.Verdict != plain[j].Verdict {
				t.Errorf("%v with %q: %s %v (%s), but %v without", opts.Strategy, r.name, texts[j], result.Verdict, result.Reason, plain[j].Verdict)
			}
			if r.name != "" {
				seen.Note(r.name, slices.Contains(result.Reductions, r.name))
			}
		}
	}
}

var strategies = []petri.Strategy{petri.Forward, petri.Backtrack, petri.Causal, petri.OutOfCausal, petri.Collective}

func questions(random func(i uint64) string) []string {
	return []string{"deadlock-free", "reachable(stuck)", "reachable(" + random(0) + ")", "invariant(" + random(1) + ")",
		fmt.Sprintf("reachable((%s) and (%s))", random(2), random(3))}
}

func TestReductionsKeepVerdictsOfReversingNets(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	nets := trial.ForNets(t, 1000, func(seed uint64) string { return randomnet.Net(seed, randomnet.Mixed(seed)) }, func(seed uint64, net *petri.Net) {
		texts := questions(func(i uint64) string { return randomnet.Formula(4*seed+i, net, randomnet.Scope(seed+i)%3) })
		opts := search.Options{Strategy: strategies[seed/7%5], MaxFires: []int{2, 1, 2, 3, 2, 1, 2}[seed%7], MaxStates: 300, Workers: 1}
		checkReductions(t, net, opts, texts, seen, stubbornSets, symmetry, overApproximation, randomWalks)
	})
	seen.Require(t, nets/250)
}

func TestReductionsKeepVerdictsOfPTNets(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	write := func(seed uint64) string {
		if seed%2 == 0 {
			return randomnet.Processes(seed)
		}
		return randomnet.PT(seed / 2)
	}
	nets := trial.ForNets(t, 1000, write, func(seed uint64, net *petri.Net) {
		marking := make([]int64, len(net.Places))
		for place := range marking {
			marking[place] = net.Places[place].Tokens/2 + int64(seed>>place&1)
		}
		texts := questions(func(i uint64) string { return randomnet.PTFormula(4*seed+i, net, marking) })
		checkReductions(t, net, search.Options{MaxStates: 300, Workers: 1}, texts, seen, stubbornSets, shrinking, linearAlgebra, randomWalks)
	})
	seen.Require(t, nets/10)
}

func TestReductionsAnswerWhatNoFullSearchCould(t *testing.T) {
	for _, c := range []struct {
		model    string
		size     int64
		strategy petri.Strategy
		property string
		method   reduction
	}{
		{"lines.rpn", 200, petri.Causal, "invariant(not (b[7] in y[7] and a[7] in w[7]) or c[150] in y[1])", stubbornSets},
		{"lines.rpn", 200, petri.OutOfCausal, "reachable(c[3] in u[3] and a[3]-b[3] in y[3] and b[190] in y[190])", stubbornSets},
		{"water-scaled.rpn", 8, petri.Collective, "invariant(count(oxygen, O) + count(hydroxyl, O) + count(water, O) + count(ions, O) + count(hydrogen, O) == 8)", symmetry},
		{"water-scaled.rpn", 8, petri.Collective, "invariant(monovalent)", symmetry},
		{"cycles.rpn", 0, petri.OutOfCausal, "invariant(not (a in u and b in y))", overApproximation},
		{"cycles.rpn", 0, petri.OutOfCausal, "invariant(b in s or bonded(a, b))", overApproximation},
	} {
		defines := map[string]int64{"N": c.size}
		if c.size == 0 {
			defines = nil
		}
		net := trial.Model(c.model, defines)
		result := trial.Must(checker.VerifyBy(t.Context(), c.method.methods, net, trial.Properties(net, c.property), checker.Options{Options: search.Options{Strategy: c.strategy}}))[0]
		if result.Verdict != formula.Holds || !slices.Contains(result.Reductions, c.method.name) {
			t.Errorf("%s: %s %v by %v: %s", c.model, c.property, result.Verdict, result.Reductions, result.Reason)
		}
	}
}
