package crosscheck

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// A graphed sample is a complete space under one strategy.
type graphed struct {
	reference.Rules
	reference.Graph
	seed  uint64
	space reference.Space
}

func (g graphed) verify(t *testing.T, opts checker.Options, texts ...string) ([]formula.Property, []checker.Result) {
	properties := trial.Properties(g.Net, texts...)
	opts.Strategy = g.Strategy
	return properties, trial.Must(trial.Verify(t.Context(), g.Net, properties, opts))
}

// forGraphs goes through random graphs of some size, and random nets with finite spaces.
func forGraphs(t *testing.T, count, nodes int, test func(graphed)) {
	visit := func(seed uint64, net *petri.Net, strategy petri.Strategy) {
		rules := reference.Rules{Net: net, Strategy: strategy}
		if space, ok := rules.Explore(2, 10*nodes); ok && space.Complete {
			test(graphed{rules, rules.Graph(space), seed, space})
		}
	}
	trial.ForNets(t, count, func(seed uint64) string { return randomnet.Graph(seed, 2+int(seed)%nodes) }, func(seed uint64, net *petri.Net) { visit(seed, net, petri.Forward) })
	forRandomNets(t, count, func(s sample) { visit(s.seed, s.net, strategies[(s.seed/3)%5]) })
}

// follow returns the states along a trace, its steps, and where its loop starts. Out of causal order the
// reference keeps orders of steps that the engine merges, so there a loop is repeated until it closes.
func (g graphed) follow(t *testing.T, trace *checker.Trace) (states []int, steps []reference.Step, loop int) {
	states = []int{0}
	take := func(names []string) {
		for _, name := range names {
			edges := g.Edges[states[len(states)-1]]
			i := slices.IndexFunc(edges, func(e reference.Edge) bool { return g.Spell(e.Step) == name })
			if i < 0 {
				t.Fatalf("%v: %v does not replay", g.Strategy, trace.Steps())
			}
			states, steps = append(states, edges[i].To), append(steps, edges[i].Step)
		}
	}
	round := trace.Steps()[trace.Loop:]
	if take(trace.Steps()); !trace.Lasso || g.Strategy != petri.OutOfCausal || len(round) == 0 {
		return states, steps, trace.Loop
	}
	for ; ; take(round) {
		for loop = trace.Loop; loop < len(steps); loop += len(round) {
			if states[loop] == states[len(steps)] {
				return states, steps, loop
			}
		}
	}
}

func TestCTLEqualsNaiveEvaluation(t *testing.T) {
	seen := trial.Tally{}
	forGraphs(t, 120, 60, func(g graphed) {
		var texts []string
		for i := range uint64(8) {
			texts = append(texts, randomnet.CTL(8*g.seed+i, g.Net))
		}
		properties, results := g.verify(t, checker.Options{}, texts...)
		_, partial := g.verify(t, checker.Options{Options: search.Options{MaxStates: int64(1 + len(g.Edges)/2)}}, texts...)
		for i, result := range results {
			want := map[bool]formula.Verdict{true: formula.Holds, false: formula.Fails}[g.CTL(properties[i].Formula)[0]]
			if result.Verdict != want || partial[i].Verdict != want && partial[i].Verdict != formula.Unknown {
				t.Errorf("%v: %s %v, and %v on part of the graph; want %v", g.Strategy, texts[i], result.Verdict, partial[i].Verdict, want)
			}
			if result.Trace != nil {
				states, _, loop := g.follow(t, result.Trace)
				if result.Trace.Lasso && states[loop] != states[len(states)-1] {
					t.Errorf("%s: the lasso %v does not close", texts[i], result.Trace.Steps())
				}
			}
			seen.Note(want.String(), true)
			seen.Note("a lasso", result.Trace != nil && result.Trace.Lasso)
			seen.Note("decided on a part", partial[i].Verdict != formula.Unknown)
			seen.Note("left open on a part", partial[i].Verdict == formula.Unknown)
		}
	})
	seen.Require(t, 2)
}

// fair judges the loop of a run by the definitions.
func (g graphed) fair(opts checker.Options, l reference.Lasso, loop []reference.Step) bool {
	cycle := l.States[l.Loop:]
	if len(loop) == 0 {
		return !slices.ContainsFunc(g.Edges[cycle[0]], func(e reference.Edge) bool { return !opts.FairForward || !e.Step.Undo })
	}
	if opts.FairForward && slices.ContainsFunc(loop, func(s reference.Step) bool { return s.Undo }) {
		return false
	}
	for transition := range g.Net.Transitions {
		enabled := len(slices.DeleteFunc(slices.Clone(cycle), func(s int) bool { return !g.Enables(s, transition) }))
		owed := opts.Fair == checker.StronglyFair && enabled > 0 || opts.Fair == checker.WeaklyFair && enabled == len(cycle)
		if owed && !slices.ContainsFunc(loop, func(s reference.Step) bool { return s.Transition == transition && !s.Undo }) {
			return false
		}
	}
	return true
}

// violated tries every fair lasso of at most so many more steps.
func (g graphed) violated(f *formula.Formula, opts checker.Options, states []int, steps []reference.Step, more int) bool {
	last := len(states) - 1
	for loop, state := range states {
		l := reference.Lasso{States: states[:max(last, loop+1)], Loop: loop}
		if state == states[last] && g.fair(opts, l, steps[loop:]) && !g.LTL(f, l, 0) {
			return true
		}
	}
	return more > 0 && slices.ContainsFunc(g.Edges[states[last]], func(e reference.Edge) bool {
		return g.violated(f, opts, append(slices.Clip(states), e.To), append(slices.Clip(steps), e.Step), more-1)
	})
}

func TestLTLEqualsNaiveEvaluation(t *testing.T) {
	seen := trial.Tally{}
	forGraphs(t, 120, 5, func(g graphed) {
		for i := range uint64(6) {
			text := randomnet.LTL(6*g.seed+i, g.Net)
			opts := checker.Options{Fair: checker.Fairness(i % 3), FairForward: i >= 3}
			properties, results := g.verify(t, opts, text)
			f, result := properties[0].Formula, results[0]
			seen.Note(result.Verdict.String(), true)
			if result.Verdict != formula.Fails {
				if result.Verdict != formula.Holds || g.violated(f, opts, []int{0}, nil, 5) {
					t.Errorf("%v, %+v: %s %v, yet a lasso violates it", g.Strategy, opts, text, result.Verdict)
				}
				continue
			}
			states, steps, loop := g.follow(t, result.Trace)
			l := reference.Lasso{States: states[:max(len(steps), loop+1)], Loop: loop}
			if !result.Trace.Lasso || states[loop] != states[len(steps)] || !g.fair(opts, l, steps[loop:]) || g.LTL(f, l, 0) {
				t.Errorf("%v, %+v: %v from %d is no fair lasso that violates %s", g.Strategy, opts, result.Trace.Steps(), loop, text)
			}
			seen.Note("a loop of several steps", len(steps)-loop > 1)
		}
	})
	seen.Require(t, 10)
}

func TestVerdictsUnderABoundNeverChange(t *testing.T) {
	seen := trial.Tally{}
	forRandomNets(t, 80, func(s sample) {
		texts := []string{"live", "liveness(t0)", "reversible", "persistent", "trap(p0)", "causal-consistent"}
		for i := range uint64(3) {
			texts = append(texts, randomnet.CTL(3*s.seed+i, s.net), randomnet.LTL(3*s.seed+i, s.net))
		}
		g := graphed{Rules: reference.Rules{Net: s.net, Strategy: strategies[1+(s.seed/2)%4]}}
		known := make([]checker.Result, len(texts))
		for _, limits := range []search.Options{{MaxFires: 1, MaxStates: 5}, {MaxFires: 1, MaxStates: 500}, {MaxFires: 2, MaxStates: 500}, {MaxFires: 3, MaxStates: 2000}} {
			_, results := g.verify(t, checker.Options{Options: limits, Fair: checker.Fairness(s.seed % 3)}, texts...)
			for i, result := range results {
				old := known[i]
				seen.Note("unknown", result.Verdict == formula.Unknown)
				if result.Verdict == formula.Unknown {
					continue
				}
				if old.Verdict != formula.Unknown && (old.Verdict != result.Verdict || old.Value != nil && *old.Value != *result.Value) {
					t.Errorf("%v: %s was %v (%s), and with %+v is %v (%s)", g.Strategy, texts[i], old.Verdict, old.Reason, limits, result.Verdict, result.Reason)
				}
				seen.Note("confirmed", old.Verdict != formula.Unknown)
				known[i] = result
			}
		}
	})
	seen.Require(t, 20)
}
