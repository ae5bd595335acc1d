package crosscheck

import (
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace"
)

// ptLimit is the most markings of a random place/transition net that the reference visits.
const ptLimit = 1500

type ptSample struct {
	seed  uint64
	rules reference.PT
	space reference.PTSpace
}

func forRandomPTNets(t *testing.T, count int, test func(ptSample)) int {
	t.Helper()
	return trial.ForNets(t, count, randomnet.PT, func(seed uint64, net *petri.Net) {
		rules := reference.PT{Net: net}
		test(ptSample{seed, rules, rules.Explore(ptLimit)})
	})
}

// options leave a space that is known to be finite without a limit.
func (s ptSample) options() search.Options {
	if s.space.Complete {
		return search.Options{}
	}
	return search.Options{MaxStates: 10 * ptLimit}
}

func (s ptSample) properties() []formula.Property {
	markings := s.space.Markings
	last := randomnet.PTFormula(s.seed, s.rules.Net, markings[len(markings)-1])
	middle := randomnet.PTFormula(^s.seed, s.rules.Net, markings[len(markings)/2])
	return trial.Properties(s.rules.Net, "deadlock-free", "reachable("+last+")", "invariant("+last+")", "reachable("+middle+")")
}

func TestPTCountsEqualReference(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomPTNets(t, 280, func(s ptSample) {
		net := s.rules.Net
		measured, extremes, err := search.Measure(t.Context(), net, s.options())
		inPlace, inMarking := s.space.Extremes()
		if want := (search.Extremes{InPlace: inPlace, InMarking: inMarking}); err != nil || s.space.Complete && extremes != want {
			t.Errorf("extremes %+v, %v; want %+v", extremes, err, want)
		}
		summary := trial.Must(trial.Explore(t.Context(), net, s.options()))
		checkPTSummary(t, s.rules, s.space, summary)
		if pump, _, _ := measured.Pump(); measured.States != summary.States || measured.Edges != summary.Edges ||
			measured.Complete != summary.Complete || (pump != nil) != (summary.Growth != nil) {
			t.Errorf("measuring gives %+v, and exploring %+v", measured, summary)
		}
		seen.Note("bounded and lively", s.space.Complete && len(s.space.Markings) > 20)
		seen.Note("bounded and wide", s.space.Complete && len(net.Places) > 64)
		seen.Note("bounded, past 32 bits", s.space.Complete && inPlace > 1<<32)
		seen.Note("unbounded", summary.Growth != nil)
		seen.Note("unbounded with a reset or inhibitor", summary.Growth != nil &&
			slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return len(t.Inhibit)+len(t.Reset) > 0 }))
	})
	seen.Require(t, nets/40)
}

func checkPTSummary(t *testing.T, rules reference.PT, space reference.PTSpace, got statespace.Summary) {
	t.Helper()
	states, edges := int64(len(space.Markings)), int64(space.Edges)
	switch {
	case space.Complete:
		if got != (statespace.Summary{Strategy: petri.Forward, States: states, Edges: edges, Markings: states, Complete: true}) {
			t.Errorf("got %+v, want all of %d states and %d edges", got, states, edges)
		}
	case got.Complete && (got.Growth != nil || got.States < states || got.Edges < edges):
		t.Errorf("got %+v, but there are at least %d states and %d edges", got, states, edges)
	case !got.Complete && got.Reason == "":
		t.Errorf("got %+v, with no reason", got)
	case got.Growth != nil:
		checkGrowth(t, rules, *got.Growth)
	}
}

// checkGrowth plays the loop more often than any threshold or capacity of a random net could allow.
func checkGrowth(t *testing.T, rules reference.PT, growth statespace.Growth) {
	t.Helper()
	const rounds = 60
	loop := growth.Steps[growth.Loop:]
	markings, err := rules.Replay(slices.Concat(growth.Steps[:growth.Loop], slices.Repeat(loop, rounds)))
	if err != nil || len(loop) == 0 || len(growth.Places) == 0 {
		t.Errorf("%+v: %v", growth, err)
		return
	}
	for round := range rounds {
		before, after := markings[growth.Loop+round*len(loop)], markings[growth.Loop+(round+1)*len(loop)]
		var grown []string
		for p, place := range rules.Net.Places {
			if after[p] > before[p] {
				grown = append(grown, place.Name)
			}
		}
		if slices.ContainsFunc(growth.Places, func(name string) bool { return !slices.Contains(grown, name) }) {
			t.Errorf("%+v: round %d adds only to %v", growth, round+1, grown)
			return
		}
	}
}

func TestPTVerdictsAgreeWithReference(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomPTNets(t, 140, func(s ptSample) {
		properties := s.properties()
		opts := checker.Options{Options: s.options(), NoReduce: s.seed%3 != 0}
		for i, result := range trial.Must(trial.Verify(t.Context(), s.rules.Net, properties, opts)) {
			s.checkResult(t, properties[i], result, opts.NoReduce)
			seen.Note("holds", result.Verdict == formula.Holds)
			seen.Note("fails", result.Verdict == formula.Fails)
			seen.Note("a long trace", result.Trace != nil && len(result.Trace.Moves) > 3)
		}
	})
	seen.Require(t, nets/5)
}

// askPT is ask for place/transition nets.
func askPT(rules reference.PT, p formula.Property) (goal func(reference.Counts) bool, ifFound formula.Verdict) {
	switch p.Kind {
	case formula.Reachable:
		return func(m reference.Counts) bool { return rules.Holds(p.Formula, m) }, formula.Holds
	case formula.Invariant:
		return func(m reference.Counts) bool { return !rules.Holds(p.Formula, m) }, formula.Fails
	default:
		return func(m reference.Counts) bool { return len(rules.Enabled(m)) == 0 }, formula.Fails
	}
}

func (s ptSample) checkResult(t *testing.T, p formula.Property, result checker.Result, shortest bool) {
	t.Helper()
	goal, ifFound := askPT(s.rules, p)
	distance, found := s.space.Distance(goal)
	var problem string
	if result.Verdict == ifFound && result.Trace == nil && !found && strings.Contains(result.Reason, "coverability") {
		// The run lies beyond the limit on states, so it is sought again without one.
		result = trial.Must(trial.Verify(t.Context(), s.rules.Net, []formula.Property{p}, checker.Options{}))[0]
		if result.Verdict != ifFound {
			t.Errorf("%s %v without a limit", p.Name, result.Verdict)
		}
	}
	switch {
	case result.Verdict == ifFound:
		if !goal(replayPT(t, s.rules, result.Trace)) {
			problem = "the trace ends in the wrong marking"
		} else if shortest && found && len(result.Trace.Moves) > distance {
			problem = "there is a shorter trace"
		}
	case found:
		problem = "the reference finds a run that decides it"
	case result.Verdict == formula.Unknown && s.space.Complete:
		problem = "the answer should be certain"
	case result.Verdict != formula.Unknown && len(result.Reductions) == 0 && !strings.Contains(result.Reason, "coverability") &&
		!s.space.Complete && trial.Must(trial.Explore(t.Context(), s.rules.Net, s.options())).Growth != nil:
		problem = "no search can cover an unbounded net"
	}
	if problem != "" {
		t.Errorf("%s %v (%s) by %v: %s", p.Name, result.Verdict, result.Reason, result.Trace, problem)
	}
}

// replayPT checks each step and marking of a trace, and returns the marking at its end.
func replayPT(t *testing.T, rules reference.PT, trace *checker.Trace) reference.Counts {
	t.Helper()
	if trace == nil {
		t.Fatal("the trace is missing")
	}
	markings, err := rules.Replay(trace.Steps())
	if err != nil {
		t.Fatal(err)
	}
	for i, move := range trace.Moves {
		shown, changed := make(reference.Counts, len(markings[i])), slices.Clone(markings[i])
		for _, holding := range move.After {
			shown[placeIndex(rules.Net, holding.Place)] = holding.Count
		}
		for _, change := range move.Changes {
			changed[placeIndex(rules.Net, change.Place)] += change.After - change.Before
		}
		if want := markings[i+1]; !slices.Equal(shown, want) || !slices.Equal(changed, want) {
			t.Errorf("step %d: %v, leaving %v; want %v", i+1, move, shown, want)
		}
	}
	return markings[len(markings)-1]
}

func placeIndex(net *petri.Net, name string) int {
	return slices.IndexFunc(net.Places, func(p petri.Place) bool { return p.Name == name })
}

func TestPTDoesNotDependOnWorkersOrMemory(t *testing.T) {
	forRandomPTNets(t, 64, func(s ptSample) {
		checkSameReport(t, s.rules.Net, s.properties(), s.options(), 4, 0)
		if s.seed%9 == 0 {
			checkSameReport(t, s.rules.Net, s.properties(), search.Options{MaxStates: 300}, 2, 1)
		}
	})
}

// Fields must widen while several workers are busy, and while states lie on disk.
func TestWideningInAWideSpace(t *testing.T) {
	net := trial.Must(unboxed.Parse("heaps.rpn", []byte(`net heaps: pt
for i in 1..4 {
  place heap[i]
  transition climb[i] { inhibit heap[i]: 15 * 1000 * i; out heap[i]: 1000 * i }
}`), lang.Options{}))
	for _, opts := range []search.Options{{Workers: 1}, {Workers: 4}, {Workers: 3, Memory: 1}} {
		summary, extremes, err := search.Measure(t.Context(), net, opts)
		if err != nil || !summary.Complete || summary.States != 16*16*16*16 || summary.Edges != 4*15*16*16*16 ||
			extremes != (search.Extremes{InPlace: 60_000, InMarking: 150_000}) {
			t.Errorf("%+v: got %+v, %+v, %v", opts, summary, extremes, err)
		}
	}
}

func TestCountsNeverWrap(t *testing.T) {
	load := func(start string) *petri.Net {
		text := "net huge: pt\nplace fuel = 3\nplace heap = " + start + "\ntransition add { in fuel; out heap }"
		return trial.Must(unboxed.Parse("huge.rpn", []byte(text), lang.Options{}))
	}
	if got, err := trial.Explore(t.Context(), load("9223372036854775804"), search.Options{}); err != nil || !got.Complete || got.States != 4 {
		t.Errorf("up to 2^63-1: got %+v, %v", got, err)
	}
	net := load("9223372036854775805")
	_, exploreErr := trial.Explore(t.Context(), net, search.Options{})
	_, verifyErr := trial.Verify(t.Context(), net, trial.Properties(net, "invariant(count(heap) > 0)"), checker.Options{})
	for _, err := range []error{exploreErr, verifyErr} {
		if err == nil || !strings.Contains(err.Error(), "heap") {
			t.Errorf("at 2^63: got %v, want an error that names the place", err)
		}
	}
}
