package crosscheck

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/statespace"
)

type counts struct {
	states, edges, markings int64
	complete                bool
}

// fixedCounts drops what the rules leave open: how far out-of-causal states are merged.
// Thousands of tiny checks leave so small a heap that it would be collected all the time.
func init() { debug.SetGCPercent(800) }

func fixedCounts(strategy petri.Strategy, c counts) counts {
	if strategy == petri.OutOfCausal {
		c.states, c.edges = 0, 0
	}
	return c
}

func engineCounts(s statespace.Summary) counts {
	return fixedCounts(s.Strategy, counts{s.States, s.Edges, s.Markings, s.Complete})
}

func referenceCounts(strategy petri.Strategy, s reference.Space) counts {
	return fixedCounts(strategy, counts{int64(len(s.Nodes)), int64(s.Edges), int64(len(s.Markings)), s.Complete})
}

func TestCountsEqualReference(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomNets(t, 160, func(s sample) {
		s.forSpaces(func(rules reference.Rules, space reference.Space) {
			seen.Note(rules.Strategy.String(), true)
			bounds := []int{s.maxFires}
			if space.Complete {
				bounds = append(bounds, 0)
			}
			for _, bound := range bounds {
				summary := trial.Must(trial.Explore(t.Context(), s.net, search.Options{Strategy: rules.Strategy, MaxFires: bound}))
				if got, want := engineCounts(summary), referenceCounts(rules.Strategy, space); got != want {
					t.Errorf("%v, max fires %d: got %+v, want %+v", rules.Strategy, bound, got, want)
				}
			}
		})
	})
	seen.Require(t, nets/2)
}

// Walks reach long histories, and nets too large for the reference to explore.
func TestWalksEqualReference(t *testing.T) {
	forRandomNets(t, 160, func(s sample) {
		for _, strategy := range strategies {
			walk(t, reference.Rules{Net: s.net, Strategy: strategy}, s.seed, 60)
		}
	})
}

// These nets have more tokens or transitions than a machine word has bits, or counts past one byte.
func TestLongWalksEqualReference(t *testing.T) {
	for model, size := range map[string]int64{"polymer.rpn": 70, "lines.rpn": 35, "philosophers.rpn": 45} {
		for _, strategy := range strategies {
			walk(t, reference.Rules{Net: trial.Model(model, map[string]int64{"N": size}), Strategy: strategy}, 1, 200)
		}
	}
	for _, strategy := range strategies {
		walk(t, reference.Rules{Net: trial.Model("cycles.rpn", nil), Strategy: strategy}, 1, 2500)
	}
}

func walk(t *testing.T, rules reference.Rules, seed uint64, steps int) {
	random := rand.New(rand.NewPCG(seed, 2))
	player := trial.Must(play.NewPlayer(rules.Net, rules.Strategy))
	state := reference.Initial(rules.Net)
	var trace []string
	for range steps {
		if got, want := describeEngine(player.Marking()), describe(rules.Net, state.Marking); got != want {
			t.Fatalf("%v after %v: marking %s, want %s", rules.Strategy, trace, got, want)
		}
		successors := rules.Successors(state)
		var want []string
		for _, next := range successors {
			want = append(want, rules.Spell(next.Step))
		}
		got := trial.Must(player.Enabled())
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("%v after %v: enabled %v, want %v", rules.Strategy, trace, got, want)
		}
		transition := random.IntN(len(rules.Net.Transitions))
		bindings := rules.Bindings(transition)
		other := rules.Spell(reference.Step{Transition: transition, Binding: bindings[random.IntN(len(bindings))], Undo: random.IntN(2) == 0})
		if !slices.Contains(want, other) {
			var refusal *play.NotEnabledError
			if _, err := player.Play(other); !errors.As(err, &refusal) || refusal.Why == "" {
				t.Fatalf("%v after %v: %s should be refused with a reason, got %v", rules.Strategy, trace, other, err)
			}
		}
		if len(successors) == 0 {
			return
		}
		// A second draw after an undo lets histories grow.
		next := successors[random.IntN(len(successors))]
		if next.Step.Undo {
			next = successors[random.IntN(len(successors))]
		}
		state, trace = next.State, append(trace, rules.Spell(next.Step))
		trial.Must(player.Play(rules.Spell(next.Step)))
	}
}

// A report is all that must not depend on workers or memory.
type report struct {
	summary statespace.Summary
	results []checker.Result
	// Reductions race, so only their verdicts are fixed.
	reduced []checker.Result
}

func checkSameReport(t *testing.T, net *petri.Net, properties []formula.Property, base search.Options, workers int, memory int64) {
	t.Helper()
	run := func(opts search.Options) report {
		return report{
			trial.Must(trial.Explore(t.Context(), net, opts)),
			trial.Must(trial.Verify(t.Context(), net, properties, checker.Options{Options: opts, NoReduce: true})),
			trial.Must(trial.Verify(t.Context(), net, properties, checker.Options{Options: opts})),
		}
	}
	shown := func(r checker.Result) checker.Result {
		if r.Trace != nil {
			r.Trace = &checker.Trace{Start: r.Trace.Start, Moves: r.Trace.Moves, Lasso: r.Trace.Lasso, Loop: r.Trace.Loop}
		}
		return r
	}
	base.Workers = 1
	varied := base
	varied.Workers, varied.Memory = workers, memory
	want, got := run(base), run(varied)
	if !reflect.DeepEqual(got.summary, want.summary) {
		t.Errorf("%+v: got %+v, want %+v", varied, got.summary, want.summary)
	}
	for i, result := range got.results {
		if got.reduced[i].Verdict != want.reduced[i].Verdict {
			t.Errorf("%+v: got %+v, want %+v", varied, got.reduced[i], want.reduced[i])
		}
		if !reflect.DeepEqual(shown(result), shown(want.results[i])) {
			t.Errorf("%+v: got %+v by %v, want %+v by %v", varied, result, result.Trace, want.results[i], want.results[i].Trace)
		}
	}
}

func (s sample) checkSameReport(t *testing.T, strategy petri.Strategy, maxStates int64, workers int, memory int64) {
	t.Helper()
	properties := trial.Properties(s.net, "deadlock-free", "reachable(stuck)", "reachable("+randomnet.Formula(s.seed, s.net, randomnet.Steps)+")")
	checkSameReport(t, s.net, properties, search.Options{Strategy: strategy, MaxFires: s.maxFires, MaxStates: maxStates}, workers, memory)
}

func TestWorkersDoNotMatter(t *testing.T) {
	forRandomNets(t, 48, func(s sample) {
		for _, strategy := range strategies {
			s.checkSameReport(t, strategy, 20_000, 4, 0)
			s.checkSameReport(t, strategy, 7, 3, 0)
		}
	})
}

func TestMemoryDoesNotMatter(t *testing.T) {
	forRandomNets(t, 8, func(s sample) {
		s.checkSameReport(t, strategies[(s.seed+s.seed/5)%5], []int64{2000, 2000, 7}[s.seed%3], 2, 1)
	})
}

// Random nets are too narrow to keep several workers busy.
func TestWideSpacesDoNotDependOnWorkersOrMemory(t *testing.T) {
	for _, c := range []struct {
		model    string
		size     int64
		strategy petri.Strategy
		property string
	}{
		{"lines.rpn", 9, petri.Causal, "reachable(fired(join[2]) + fired(join[5]) + fired(join[7]) + fired(join[9]) == 3)"},
		{"polymer.rpn", 9, petri.Causal, "reachable(stuck and undoable(link[4]))"},
		{"polymer.rpn", 7, petri.Backtrack, "reachable(stuck and undoable(link[4]))"},
		{"lines.rpn", 6, petri.OutOfCausal, "reachable(stuck and c[3] in u[3])"},
	} {
		net := trial.Model(c.model, map[string]int64{"N": c.size})
		properties := trial.Properties(net, c.property)
		for _, maxStates := range []int64{0, 3001} {
			opts := search.Options{Strategy: c.strategy, MaxFires: 1, MaxStates: maxStates}
			checkSameReport(t, net, properties, opts, 5, 0)
			if !testing.Short() {
				checkSameReport(t, net, properties, opts, 3, 1)
			}
		}
	}
}

// With no memory, the edges and the paths of the depth-first searches are all on disk.
func TestGraphChecksDoNotDependOnMemory(t *testing.T) {
	net := trial.Model("fischer.rpn", map[string]int64{"N": 4})
	properties := trial.Properties(net, "live", "liveness(enter[1])", "reversible", "ctl(AG (count(waiting[1]) == 1 -> AF count(inside) == 1))",
		"ctl(EG count(critical[2]) == 0)", "ltl(G F count(writing[1]) == 0)", "ltl(F G count(inside) == 0)", "ltl(G (count(inside) == 1 -> F count(lock[0]) == 1))")
	seen := trial.Tally{}
	for _, fair := range []checker.Fairness{checker.Unfair, checker.WeaklyFair, checker.StronglyFair} {
		want := trial.Must(trial.Verify(t.Context(), net, properties, checker.Options{NoReduce: true, Fair: fair}))
		got := trial.Must(trial.Verify(t.Context(), net, properties, checker.Options{Options: search.Options{Memory: 1}, NoReduce: true, Fair: fair}))
		for i := range want {
			seen.Note("holds", want[i].Verdict == formula.Holds)
			seen.Note("fails", want[i].Verdict == formula.Fails)
			if got[i].Verdict != want[i].Verdict || got[i].Reason != want[i].Reason || want[i].Trace != nil && !slices.Equal(got[i].Trace.Steps(), want[i].Trace.Steps()) {
				t.Errorf("fairness %d: got %+v, want %+v", fair, got[i], want[i])
			}
		}
	}
	seen.Require(t, 3)
}
