package checker_test

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/checker/internal/consistency"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/maymust"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/species"
	"github.com/rpncheck/rpncheck/checker/internal/subformula"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// onParts keeps a method from the CTL formula that the user asked about.
type onParts struct{ schedule.Method }

func (m onParts) Offer(q question.Question) (schedule.Offer, bool) {
	o, ok := m.Method.Offer(q)
	_, reach := q.(*question.Reach)
	return o, ok && (reach || q.State().Shadowed)
}

// Each list of depths starts with 0, since the others build on what that one finds.
var (
	depth0      = subjectMethod{name: "depth 0", Method: maymust.Method{Depths: []int{0}}}
	depth1      = subjectMethod{name: "depth 1", Method: maymust.Method{Depths: []int{0, 1}}}
	depth2      = subjectMethod{name: "depth 2", Method: maymust.Method{Depths: []int{0, 2}}}
	molecules   = subjectMethod{name: "species", Method: species.Method{}, helpers: []schedule.Method{onDerived{exhaustive.Method{}}}}
	subformulas = subjectMethod{name: "subformulas", Method: subformula.Method{}, helpers: []schedule.Method{onParts{exhaustive.Method{Quick: true}}}}
)

// cutShort is the abstraction with too few states to finish most graphs.
func cutShort(seed uint64) subjectMethod {
	return subjectMethod{name: "a graph cut short", Method: maymust.Method{}, states: 2 + int64(seed%13)}
}

// undoing does not go in step with the features of the nets.
func undoing(seed uint64) petri.Strategy {
	return []petri.Strategy{petri.Backtrack, petri.Causal, petri.OutOfCausal, petri.Collective, petri.OutOfCausal}[seed%5]
}

// cyclic mixes in nets with one token, which have more cycles.
func cyclic(seed uint64) string {
	if seed%9 == 8 {
		return randomnet.Graph(seed, 3)
	}
	return randomnet.Cyclic(seed)
}

func cyclicOrRounds(seed uint64) string {
	if seed%13 < 4 {
		return randomnet.Rounds(seed)
	}
	return cyclic(seed)
}

// everyKind leaves out causal consistency, which has methods of its own.
func everyKind(seed uint64, net *petri.Net) []randomnet.Question {
	all := slices.DeleteFunc(randomnet.Questions(seed, net, randomnet.Steps), func(q randomnet.Question) bool { return q.Kind == "causal-consistent" })
	for i, q := range all {
		// Few nets are persistent, too few for a count of their own.
		if q.Kind == "persistent" || q.Kind == "siphon" || q.Kind == "trap" {
			all[i].Kind = "tests on steps"
		}
	}
	for i := range uint64(3) {
		all = append(all, randomnet.Question{Kind: "ctl", Text: randomnet.CTL(3*seed+i, net)}, randomnet.Question{Kind: "ltl", Text: randomnet.LTL(3*seed+i, net)})
	}
	return append(all, randomnet.Question{Kind: "safe", Text: "safe"}, randomnet.Question{Kind: "stable-marking", Text: "stable-marking"})
}

// checkCensus holds the markings that an abstraction lists against those that the plain search comes to.
func checkCensus(t *testing.T, net *petri.Net, opts checker.Options, seen trial.Tally) {
	markings, listed := trial.Must(checker.AskBy(t.Context(), depth2.Method, net, &question.Census{}, opts)).Result()
	if seen.Note("census", listed); !listed {
		return
	}
	known := search.NewMarkingSet(markings)
	defer func() { _ = known.Close() }()
	other, _ := trial.Must(checker.AskBy(t.Context(), exhaustive.Method{}, net, &question.Reach{Test: known.Lacks}, opts)).Result()
	if all := trial.Must(trial.Explore(t.Context(), net, opts.Options)); other.Found || all.Complete && all.Markings != int64(len(markings)) {
		t.Errorf("%v: %d markings are listed, and the search has %d; one is missing: %v", opts.Strategy, len(markings), all.Markings, other.Found)
	}
}

func (a *agreement) tryAbstractions(seed uint64, seen, kinds trial.Tally) {
	a.tryEveryKind(seen, kinds, depth0, depth1, depth2)
	seen.Note("a graph cut short", slices.Contains(a.try(trial.Tally{}, cutShort(seed)), true))
	checkCensus(a.t, a.net, a.opts, kinds)
}

func TestMethodsForEndlessHistoriesAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	nets := trial.ForNets(t, 20, cyclicOrRounds, func(seed uint64, net *petri.Net) {
		a := newAgreement(t, seed, net, undoing(seed), everyKind(seed, net))
		a.askReference()
		for _, verdict := range a.verdicts {
			seen.Note("the reference", verdict != "")
		}
		a.try(seen, depth0, depth1, depth2)
		seen.Note("subformulas", slices.Contains(a.try(trial.Tally{}, subformulas), true))
		seen.Note("species", fewSpecies(net) && slices.Contains(a.try(trial.Tally{}, molecules), true))
	})
	seen.Require(t, nets/10)
}

func TestAbstractionsAgreeWithTheBoundedSearch(t *testing.T) {
	t.Parallel()
	seen, kinds := trial.Tally{}, trial.Tally{}
	nets := trial.ForNets(t, 60, cyclic, func(seed uint64, net *petri.Net) {
		a := newAgreement(t, seed, net, undoing(seed), everyKind(seed, net))
		a.askPlainSearch()
		a.tryAbstractions(seed, seen, kinds)
	})
	seen.Require(t, nets/4)
	kinds.Require(t, nets/10)
}

func TestAbstractionsAreExactOnFiniteNets(t *testing.T) {
	t.Parallel()
	seen, kinds := trial.Tally{}, trial.Tally{}
	nets := trial.ForNets(t, 140, randomnet.Rounds, func(seed uint64, net *petri.Net) {
		a := newAgreement(t, seed, net, undoing(seed), everyKind(seed, net))
		if !trial.Must(trial.Explore(t.Context(), net, a.opts.Options)).Complete {
			return
		}
		for _, result := range a.askPlainSearch() {
			if result.Verdict == formula.Unknown {
				t.Errorf("%v: %s has no exact verdict: %s", a.opts.Strategy, result.Property, result.Reason)
			}
		}
		twice := a.opts.Options
		twice.MaxFires = 2
		kinds.Note("a step fires more often than is remembered", !trial.Must(trial.Explore(t.Context(), net, twice)).Complete)
		a.tryAbstractions(seed, seen, kinds)
	})
	seen.Require(t, nets/4)
	kinds.Require(t, nets/10)
}

// fewSpecies leaves out the nets on which the method would use up its budget.
func fewSpecies(net *petri.Net) bool {
	return len(net.Reversing.Types) == 0 || len(net.Reversing.Tokens) <= 4
}

func TestSpeciesKeepVerdicts(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	nets := trial.ForNets(t, 100, cyclicOrRounds, func(seed uint64, net *petri.Net) {
		if !fewSpecies(net) {
			return
		}
		var asked []randomnet.Question
		for _, text := range append(questions(func(i uint64) string { return randomnet.Formula(4*seed+i, net, randomnet.Scope(i%3)) }), "safe") {
			asked = append(asked, randomnet.Question{Text: text})
		}
		t0, t1 := net.Transitions[0].Name, net.Transitions[1].Name
		asked = append(asked, randomnet.Question{Text: "reachable(enabled(" + t1 + ") and not enabled(" + t0 + "))"})
		a := newAgreement(t, seed, net, []petri.Strategy{petri.Forward, petri.Backtrack, petri.Causal, petri.Collective, petri.Collective}[seed%5], asked)
		a.askPlainSearch()
		a.try(seen, molecules)
	})
	seen.Require(t, nets/10)
}

func TestSubformulasKeepVerdicts(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	nets := trial.ForNets(t, 100, cyclicOrRounds, func(seed uint64, net *petri.Net) {
		var asked []randomnet.Question
		for i := range uint64(12) {
			asked = append(asked, randomnet.Question{Text: randomnet.CTL(12*seed+i, net)})
		}
		a := newAgreement(t, seed, net, strategies[seed%5], asked)
		a.askPlainSearch()
		a.try(seen, subformulas)
	})
	seen.Require(t, nets/4)
}

func TestProofsOfCausalConsistencyMeetNoBreach(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	nets := trial.ForNets(t, 300, cyclicOrRounds, func(seed uint64, net *petri.Net) {
		for _, strategy := range strategies[1:] {
			a := newAgreement(t, seed, net, strategy, []randomnet.Question{{Text: "causal-consistent"}})
			byTheorem := a.verify("the theorem", a.opts)[0].Verdict == formula.Holds
			if strategy == petri.Backtrack || strategy == petri.Causal {
				seen.Note("the theorem under "+strategy.String(), byTheorem)
			}
			if !byTheorem {
				a.try(seen, subjectMethod{name: "the proof", Method: consistency.Proof{}})
			}
			if a.verdicts[0] == "" {
				continue
			}
			if breach, _ := trial.Must(checker.AskBy(t.Context(), consistency.Method{}, net, &question.Consistent{}, a.opts)).Result(); breach.Clause != 0 {
				t.Errorf("%v: it %s by %s, but the search breaks clause %d", strategy, a.verdicts[0], a.sources[0], breach.Clause)
			}
		}
	})
	seen.Require(t, nets/20)
}
