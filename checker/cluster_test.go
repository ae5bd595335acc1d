package checker_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/ranks"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// The plain search is the only method, since a quick one on rank 0 would settle such small nets.
func TestClustersGiveTheVerdictsOfOneProcess(t *testing.T) {
	t.Parallel()
	seen, plain := trial.Tally{}, []schedule.Method{exhaustive.Method{}}
	write := func(seed uint64) string {
		return []string{randomnet.Graph(seed, 12), randomnet.Processes(seed), randomnet.Cyclic(seed), randomnet.PT(seed)}[seed%4]
	}
	nets := trial.ForNets(t, 160, write, func(seed uint64, net *petri.Net) {
		// The traces of the first few are shortest ones.
		const shortest = 4
		texts := []string{"deadlock-free", "safe", "reversible", "live", "quasi-live", fmt.Sprintf("bound(%s)", net.Places[1].Name),
			fmt.Sprintf("reachable(fired(%s) > 1)", net.Transitions[0].Name)}
		for i := range uint64(4) {
			if net.Class == petri.Reversing {
				texts = append(texts, randomnet.CTL(4*seed+i, net))
			}
		}
		properties, strategies := trial.Properties(net, texts...), rules.Strategies(net)
		opts := checker.Options{NoReduce: true, Options: search.Options{Strategy: strategies[int(seed/4)%len(strategies)], MaxFires: 2, MaxStates: 400, Workers: 1}}
		want := trial.Must(checker.VerifyBy(t.Context(), plain, net, properties, opts))
		whole := trial.Must(trial.Explore(t.Context(), net, opts.Options))
		if seed%3 == 0 && whole.States < 400 {
			// What a cut graph shows must be true of the whole.
			opts.MaxStates, whole.States = whole.States/2+1, 400
		}
		if seed%16 == 1 {
			opts.Memory = 1
		}
		ranks.With(t.Context(), 1+int(seed/4%4), net, opts.Options, func(ctx context.Context) {
			got, err := checker.VerifyBy(ctx, plain, net, properties, opts)
			if err != nil {
				t.Error(err)
			}
			for i, r := range got {
				w, cut := want[i], whole.States == 400
				switch {
				case cut && (r.Verdict == formula.Unknown || w.Verdict == formula.Unknown):
				case r.Verdict != w.Verdict || r.Value != nil && *r.Value != *w.Value:
					t.Errorf("%v, %s: got %v (%s), want %v (%s)", opts.Strategy, texts[i], r.Verdict, r.Reason, w.Verdict, w.Reason)
				case cut:
					seen.Note("decided on a cut graph", i > 6)
				case !slices.Equal(r.Culprits, w.Culprits) || i < shortest && r.Trace != nil && len(r.Trace.Moves) != len(w.Trace.Moves):
					t.Errorf("%v, %s: got %+v, want %+v", opts.Strategy, texts[i], r, w)
				default:
					seen.Note("a lasso", r.Trace != nil && r.Trace.Lasso)
					seen.Note("live", texts[i] == "live" && r.Verdict == formula.Holds)
					seen.Note("a way to a death", texts[i] == "live" && r.Trace != nil && len(r.Trace.Moves) > 0)
				}
			}
		})
	})
	seen.Require(t, nets/80)
}
