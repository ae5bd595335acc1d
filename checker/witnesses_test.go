package checker_test

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/lang"
)

// Each marking that shows the verdict must come once, by a run as short as its depth in the whole graph.
func TestWitnessesAreTheMarkingsOfTheGraph(t *testing.T) {
	const mostStates = 100
	several := 0
	for seed := range uint64(60) {
		for _, text := range []string{randomnet.Net(seed, randomnet.Mixed(seed)), randomnet.PT(seed)} {
			loaded, err := lang.Parse("random.rpn", []byte(text), lang.Options{})
			if err != nil {
				t.Fatal(err)
			}
			net := opaque.Net(*loaded).Open()
			target := formula.Make(formula.Not, formula.Of(petri.Quantity{Kind: petri.AtInitial}))
			if seed%3 == 0 {
				target = formula.Make(formula.Stuck)
			}
			for _, strategy := range rules.Strategies(net) {
				graph, err := play.Unroll(t.Context(), net, strategy, 0, mostStates, eval.Goal(target, ""))
				depths := map[string]int{}
				for _, state := range slices.Backward(graph.States) {
					if state.MeetsGoal {
						depths[state.Marking.String()] = state.Depth
					}
				}
				if err != nil || graph.Overflow > 0 || len(depths) == 0 {
					continue
				}
				opts := checker.Options{Traces: mostStates + 1}
				opts.Strategy = strategy
				results, err := trial.Verify(t.Context(), net, []formula.Property{{Kind: formula.Reachable, Formula: target}}, opts)
				if err != nil {
					t.Fatalf("%v\n%s", err, text)
				}
				w := results[0].Witnesses
				if w == nil || !w.All || !w.Shortest || len(w.Traces) != len(depths) || w.Traces[0] != results[0].Trace {
					t.Fatalf("under %s: got %+v, want %d witnesses\n%s", strategy, w, len(depths), text)
				}
				for _, trace := range w.Traces {
					end := play.EndOf(trace).String()
					if depth, open := depths[end]; !open || depth != len(trace.Moves) {
						t.Fatalf("under %s: %v ends in %s; still open: %v\n%s", strategy, trace.Steps(), end, depths, text)
					}
					delete(depths, end)
				}
				several += min(len(w.Traces)-1, 1)
			}
		}
	}
	if several < 30 {
		t.Errorf("only %d cases had several witnesses", several)
	}
}
