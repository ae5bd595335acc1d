package crosscheck

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/reduce"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
)

// checkReductions holds each method alone, and all together, against the plain search.
// Verify replays every trace on the net itself, and fails if it does not end in the goal.
func checkReductions(t *testing.T, net *petri.Net, opts search.Options, texts []string, seen tally, methods ...reduce.Method) {
	t.Helper()
	properties := parseProperties(net, texts...)
	plain := must(checker.Verify(t.Context(), net, properties, checker.Options{Options: opts, NoReduce: true}))
	for i := range len(methods) + 1 {
		chosen := methods
		if i < len(methods) {
			chosen = methods[i : i+1]
		}
		for j, result := range must(checker.Verify(reduce.Only(t.Context(), chosen...), net, properties, checker.Options{Options: opts})) {
			if result.Verdict == formula.Unknown || plain[j].Verdict == formula.Unknown {
				continue
			}
			if result.Verdict != plain[j].Verdict {
				t.Errorf("%v with %v: %s %v (%s), but %v without", opts.Strategy, chosen, texts[j], result.Verdict, result.Reason, plain[j].Verdict)
			}
			if len(chosen) == 1 {
				seen.note(string(chosen[0]), slices.Contains(result.Reductions, string(chosen[0])))
			}
		}
	}
}

func questions(formula func(i uint64) string) []string {
	return []string{"deadlock-free", "reachable(stuck)", "reachable(" + formula(0) + ")", "invariant(" + formula(1) + ")",
		fmt.Sprintf("reachable((%s) and (%s))", formula(2), formula(3))}
}

func TestReductionsKeepVerdictsOfReversingNets(t *testing.T) {
	t.Parallel()
	seen := tally{}
	nets := forRandomNets(t, 1000, func(s sample) {
		texts := questions(func(i uint64) string { return randomnet.Formula(4*s.seed+i, s.net, randomnet.Scope(s.seed+i)%3) })
		opts := search.Options{Strategy: strategies[s.seed/7%5], MaxFires: s.maxFires, MaxStates: 300, Workers: 1}
		checkReductions(t, s.net, opts, texts, seen, reduce.Stubborn, reduce.Symmetry, reduce.Approximation, reduce.Walks)
	})
	seen.require(t, nets/250)
}

func TestReductionsKeepVerdictsOfPTNets(t *testing.T) {
	t.Parallel()
	seen := tally{}
	write := func(seed uint64) string {
		if seed%2 == 0 {
			return randomnet.Processes(seed)
		}
		return randomnet.PT(seed / 2)
	}
	nets := forNets(t, 1000, write, func(seed uint64, net *petri.Net) {
		marking := make([]int64, len(net.Places))
		for place := range marking {
			marking[place] = net.Places[place].Tokens/2 + int64(seed>>place&1)
		}
		texts := questions(func(i uint64) string { return randomnet.PTFormula(4*seed+i, net, marking) })
		checkReductions(t, net, search.Options{MaxStates: 300, Workers: 1}, texts, seen, reduce.Stubborn, reduce.Structural, reduce.Algebra, reduce.Walks)
	})
	seen.require(t, nets/10)
}

func TestReductionsAnswerWhatNoFullSearchCould(t *testing.T) {
	for _, c := range []struct {
		model    string
		size     int64
		strategy petri.Strategy
		property string
		method   reduce.Method
	}{
		{"lines.rpn", 200, petri.Causal, "invariant(not (b[7] in y[7] and a[7] in w[7]) or c[150] in y[1])", reduce.Stubborn},
		{"lines.rpn", 200, petri.OutOfCausal, "reachable(c[3] in u[3] and a[3]-b[3] in y[3] and b[190] in y[190])", reduce.Stubborn},
		{"water-scaled.rpn", 8, petri.Collective, "invariant(count(oxygen, O) + count(hydroxyl, O) + count(water, O) + count(ions, O) + count(hydrogen, O) == 8)", reduce.Symmetry},
		{"cycles.rpn", 0, petri.OutOfCausal, "invariant(not (a in u and b in y))", reduce.Approximation},
		{"cycles.rpn", 0, petri.OutOfCausal, "invariant(b in s or bonded(a, b))", reduce.Approximation},
	} {
		defines := map[string]int64{"N": c.size}
		if c.size == 0 {
			defines = nil
		}
		net := loadModel(c.model, defines)
		result := must(checker.Verify(reduce.Only(t.Context(), c.method), net, parseProperties(net, c.property), checker.Options{Options: search.Options{Strategy: c.strategy}}))[0]
		if result.Verdict != formula.Holds || !slices.Contains(result.Reductions, string(c.method)) {
			t.Errorf("%s: %s %v by %v: %s", c.model, c.property, result.Verdict, result.Reductions, result.Reason)
		}
	}
}
