package crosscheck

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/ranks"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/statespace"
)

// A literalSpace has the token counts of each state within a limit on tokens.
type literalSpace struct {
	counts        [][]int64
	cut, deadlock bool
}

func sumOf(counts []int64) (sum int64) {
	for _, count := range counts {
		sum += count
	}
	return sum
}

// walkWithin gives up, returning nil, on a large space.
func walkWithin[M any](start M, most int64, counts func(M) []int64, next func(M) []M, dead func(M) bool) *literalSpace {
	space, queue, seen := &literalSpace{}, []M{start}, map[string]bool{fmt.Sprint(start): true}
	for ; len(queue) > 0; queue = queue[1:] {
		if space.counts = append(space.counts, counts(queue[0])); len(seen) > 1500 {
			return nil
		}
		space.deadlock = space.deadlock || dead(queue[0])
		for _, m := range next(queue[0]) {
			if sumOf(counts(m)) > most {
				space.cut = true
			} else if key := fmt.Sprint(m); !seen[key] {
				seen[key], queue = true, append(queue, m)
			}
		}
	}
	return space
}

func literalWithin(net *petri.Net, most int64) *literalSpace {
	if net.Class != petri.Timed {
		rules := reference.PT{Net: net}
		return walkWithin(rules.Initial(), most, func(m reference.Counts) []int64 { return m }, func(m reference.Counts) (all []reference.Counts) {
			for _, t := range net.Transitions {
				if after, enabled := rules.Fire(m, t); enabled {
					all = append(all, after)
				}
			}
			return all
		}, func(m reference.Counts) bool { return len(rules.Enabled(m)) == 0 })
	}
	rules := reference.TimedNet{Net: net, Oldest: 5}
	return walkWithin(rules.Start(), most, func(m reference.Ages) (counts []int64) {
		for _, ages := range m {
			counts = append(counts, int64(len(ages)))
		}
		return counts
	}, func(m reference.Ages) (all []reference.Ages) {
		for _, t := range net.Transitions {
			all = append(all, rules.Fire(m, t)...)
		}
		if later := rules.Tick(m); later != nil {
			all = append(all, later)
		}
		return all
	}, rules.Dead)
}

// forLimitedNets passes each net with a limit near its initial tokens, and what the literal rules reach within that.
func forLimitedNets(t *testing.T, count int, test func(seed uint64, net *petri.Net, most int64, want *literalSpace)) {
	trial.ForNets(t, count, func(seed uint64) string {
		return []func(uint64) string{randomnet.PT, timedNet, randomnet.PT, randomnet.SparseTimed}[seed%4](seed)
	}, func(seed uint64, net *petri.Net) {
		most := int64(seed / 4 % 3)
		for _, place := range net.Places {
			most += min(place.Tokens, 1<<40)
		}
		if most = max(most, 1); most < 1<<40 {
			if want := literalWithin(net, most); want != nil {
				test(seed, net, most, want)
			}
		}
	})
}

func TestTokenLimitFollowsTheLiteralRules(t *testing.T) {
	tally := trial.Tally{}
	forLimitedNets(t, 400, func(_ uint64, net *petri.Net, most int64, want *literalSpace) {
		opts := statespace.Options{MaxTokens: most}
		got := trial.Must(trial.Explore(t.Context(), net, opts))
		if got.Complete == want.cut || (got.MaxTokens == most) != want.cut || net.Class != petri.Timed && got.States != int64(len(want.counts)) {
			t.Errorf("within %d tokens: got %+v, want %d states and cut %v", most, got, len(want.counts), want.cut)
		}
		tally.Note(fmt.Sprint("a cut in ", net.Class), want.cut)
		tally.Note(fmt.Sprint("no cut in ", net.Class), !want.cut)
		last := len(net.Places) - 1
		some := func(meets func([]int64) bool) bool { return slices.ContainsFunc(want.counts, meets) }
		count := func(place int) string { return "count(" + net.Places[place].Name + ")" }
		texts := []string{"reachable(deadlock)", "reachable(" + count(0) + " >= 2)", "ctl(E[true U " + count(last) + " > " + count(0) + "])"}
		found := []bool{want.deadlock, some(func(m []int64) bool { return m[0] >= 2 }), some(func(m []int64) bool { return m[last] > m[0] })}
		properties := trial.Properties(net, texts...)
		limited := trial.Must(trial.Verify(t.Context(), net, properties, checker.Options{Options: opts, NoReduce: true}))
		for i, got := range limited {
			verdict := formula.Fails
			if found[i] {
				verdict = formula.Holds
			} else if want.cut {
				verdict = formula.Unknown
			}
			if got.Verdict != verdict || verdict == formula.Unknown && !strings.Contains(got.Reason, fmt.Sprintf("never hold more than %d token", most)) {
				t.Errorf("%s within %d tokens: got %v (%s), want %v", texts[i], most, got.Verdict, got.Reason, verdict)
			}
		}
		// A limit that a property comes with changes no verdict.
		plain := checker.Options{Options: statespace.Options{MaxStates: 500}, NoReduce: true}
		without := trial.Must(trial.Verify(t.Context(), net, properties[:2], plain))
		properties[0].MaxTokens, properties[1].MaxTokens = most, most
		for i, got := range trial.Must(trial.Verify(t.Context(), net, properties[:2], plain)) {
			tally.Note("a witness beyond the limit", !found[i] && got.Verdict == formula.Holds)
			if without[i].Verdict != formula.Unknown && got.Verdict != without[i].Verdict {
				t.Errorf("%s with its own limit of %d: got %v (%s), want %v", texts[i], most, got.Verdict, got.Reason, without[i].Verdict)
			}
		}
	})
	tally.Require(t, 2)
}

func TestTokenLimitReachesRanksAndSplitsStores(t *testing.T) {
	tally := trial.Tally{}
	forLimitedNets(t, 160, func(seed uint64, net *petri.Net, most int64, within *literalSpace) {
		if tally.Note("a cut", within.cut); !within.cut {
			return
		}
		store := trial.Must(statespace.OpenStore(t.TempDir(), unboxed.Box(net), statespace.Options{}))
		defer func() { _ = store.Close() }()
		for i, limit := range []int64{most, most + 1, most} {
			opts := statespace.Options{MaxTokens: limit}
			want := trial.Must(trial.Explore(t.Context(), net, opts))
			var got statespace.Summary
			opts.Store = store
			run := func(ctx context.Context) { got = trial.Must(trial.Explore(ctx, net, opts)) }
			if (i+int(seed/2))%2 == 0 {
				ranks.With(t.Context(), 3, net, statespace.Options{Workers: 1}, run)
			} else {
				run(t.Context())
			}
			if got.States != want.States || got.Edges != want.Edges || got.Complete != want.Complete || got.MaxTokens != want.MaxTokens {
				t.Errorf("go %d, within %d tokens: got %+v, want %+v", i, limit, got, want)
			}
		}
	})
	tally.Require(t, 2)
}
