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

// A question is a property as a search: reaching a goal state gives one verdict,
// and there being none gives the other.
type question struct {
	goal              func(reference.State) bool
	ifFound, ifAbsent formula.Verdict
}

func ask(rules reference.Rules, p formula.Property) question {
	switch p.Kind {
	case formula.Reachable:
		return question{func(s reference.State) bool { return rules.Holds(p.Formula, s) }, formula.Holds, formula.Fails}
	case formula.Invariant:
		return question{func(s reference.State) bool { return !rules.Holds(p.Formula, s) }, formula.Fails, formula.Holds}
	default:
		return question{rules.Deadlock, formula.Fails, formula.Holds}
	}
}

// markingsAreForward says whether undoing is known to reach no new marking.
func markingsAreForward(rules reference.Rules) bool {
	return rules.Strategy == petri.Backtrack ||
		rules.Strategy == petri.Causal && !slices.ContainsFunc(rules.Net.Transitions, func(t petri.Transition) bool {
			return hasNegatives(t) || t.Reversing.When != nil && len(t.Reversing.When.Reads()) > 0
		})
}

// latestIsUndoable says whether only the initial state can be a deadlock.
func latestIsUndoable(rules reference.Rules) bool {
	return rules.Strategy != petri.Forward && rules.Strategy != petri.Collective &&
		!slices.ContainsFunc(rules.Net.Transitions, func(t petri.Transition) bool { return t.Reversing.Irreversible || t.Reversing.UndoWhen != nil }) &&
		(rules.Strategy != petri.OutOfCausal || !reference.BreaksBonds(rules.Net))
}

// checkResult holds a result against all that the reference knows from a space,
// which may be cut. If exact is set, the verdict must be certain all the same.
func checkResult(t *testing.T, rules reference.Rules, space reference.Space, p formula.Property, result checker.Result, exact bool) {
	t.Helper()
	q := ask(rules, p)
	distance, found := space.Distance(q.goal)
	var problem string
	switch {
	case result.Reason == "":
		problem = "no reason is given"
	case result.Verdict == q.ifFound:
		if !q.goal(replay(t, rules, result.Trace)) {
			problem = "the trace ends in the wrong state"
		} else if found && len(result.Trace.Moves) > distance {
			problem = "there is a shorter trace"
		}
	case found:
		problem = "the reference finds a run that decides it"
	case result.Trace != nil:
		problem = "there is a trace, though no run decides it"
	case result.Verdict == formula.Unknown && (exact || space.Complete):
		problem = "the answer should be certain"
	}
	if problem != "" {
		t.Errorf("%v: %s %v (%s) by %v: %s", rules.Strategy, p.Name, result.Verdict, result.Reason, result.Trace, problem)
	}
}

func TestVerdictsAgreeWithReference(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomNets(t, 112, func(s sample) {
		for _, strategy := range strategies {
			checkVerdicts(t, s, strategy, seen)
		}
	})
	seen.Require(t, nets/8)
}

func checkVerdicts(t *testing.T, s sample, strategy petri.Strategy, seen trial.Tally) {
	rules := reference.Rules{Net: s.net, Strategy: strategy}
	space, ok := rules.Explore(s.maxFires, referenceLimit)
	if !ok {
		return
	}
	// A wrong claim that no goal exists may show only beyond the checker's bound.
	beyond := space
	if !space.Complete {
		beyond, _ = rules.Explore(s.maxFires+1, referenceLimit)
	}
	forward, _ := reference.Rules{Net: s.net, Strategy: petri.Forward}.Explore(0, 10*referenceLimit)

	texts, scopes := []string{"deadlock-free"}, []randomnet.Scope{randomnet.Steps}
	for i, scope := range []randomnet.Scope{randomnet.Markings, randomnet.Steps, randomnet.Histories} {
		for j, kind := range []string{"reachable", "invariant"} {
			texts = append(texts, kind+"("+randomnet.Formula(s.seed*6+uint64(2*i+j), s.net, scope)+")")
			scopes = append(scopes, scope)
		}
	}
	properties := trial.Properties(s.net, texts...)
	opts := checker.Options{Options: search.Options{Strategy: strategy, MaxFires: s.maxFires, MaxStates: walkedSteps}, NoReduce: s.seed%3 == 0}
	if strategy == petri.Forward {
		// The reference keeps no firing counts in a forward state.
		properties = properties[:slices.Index(scopes, randomnet.Histories)]
	}
	results := trial.Must(trial.Verify(t.Context(), s.net, properties, opts))
	for i, p := range properties {
		result, q := results[i], ask(rules, p)
		overMarkings := scopes[i] == randomnet.Markings && markingsAreForward(rules)
		exact := overMarkings || p.Kind == formula.DeadlockFree && (markingsAreForward(rules) || latestIsUndoable(rules))
		checkResult(t, rules, space, p, result, exact)
		if exact && !space.Complete {
			unbounded := checker.Options{Options: search.Options{Strategy: strategy}}
			if other := trial.Must(trial.Verify(t.Context(), s.net, properties[i:i+1], unbounded))[0]; other.Verdict != result.Verdict {
				t.Errorf("%v: %s %v with a bound, but %v without", strategy, p.Name, result.Verdict, other.Verdict)
			}
		}
		if result.Verdict == q.ifAbsent {
			_, found := beyond.Distance(q.goal)
			if !found && overMarkings {
				_, found = forward.Distance(q.goal)
			}
			if found {
				t.Errorf("%v: %s %v (%s), but a run beyond the bound says otherwise", strategy, p.Name, result.Verdict, result.Reason)
			}
		}
		seen.Note(result.Verdict.String(), true)
		seen.Note("certain of absence in an endless space", !space.Complete && result.Verdict == q.ifAbsent)
		seen.Note("a trace of three steps or more", result.Trace != nil && len(result.Trace.Moves) >= 3)
	}
}

// Under forward a state is a marking, yet fired can tell runs to one marking apart.
func TestFiredGoingForwards(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomNets(t, 160, func(s sample) {
		rules := reference.Rules{Net: s.net, Strategy: petri.Forward, CountFirings: true}
		space, ok := rules.Explore(3, referenceLimit)
		if !ok || !space.Complete {
			return
		}
		seen.Note("a finite net", true)
		formula := randomnet.Formula(s.seed, s.net, randomnet.Histories)
		properties := trial.Properties(s.net, "reachable("+formula+")", "invariant("+formula+")")
		opts := checker.Options{Options: search.Options{Strategy: petri.Forward}}
		for i, result := range trial.Must(trial.Verify(t.Context(), s.net, properties, opts)) {
			checkResult(t, rules, space, properties[i], result, true)
		}
	})
	seen.Require(t, nets/3)
}

func TestCompareAgreesWithReference(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomNets(t, 80, func(s sample) {
		spaces := map[petri.Strategy]reference.Space{}
		s.forSpaces(func(rules reference.Rules, space reference.Space) { spaces[rules.Strategy] = space })
		if len(spaces) < len(strategies) {
			return
		}
		properties := trial.Properties(s.net, "deadlock-free")
		opts := checker.Options{Options: search.Options{MaxFires: s.maxFires, MaxStates: walkedSteps}}
		for _, row := range trial.Must(trial.Compare(t.Context(), s.net, properties, opts)) {
			rules, space := reference.Rules{Net: s.net, Strategy: row.Strategy}, spaces[row.Strategy]
			if got, want := engineCounts(row.Summary), referenceCounts(row.Strategy, space); got != want {
				t.Errorf("%v: got %+v, want %+v", row.Strategy, got, want)
			}
			checkResult(t, rules, space, properties[0], row.Results[0], false)
			if row.Than != petri.DefaultStrategy {
				seen.Note("adds a marking", row.Adds == formula.Holds)
				seen.Note("adds none", row.Adds == formula.Fails)
				checkWitness(t, rules, row, spaces)
			}
		}
	})
	seen.Require(t, nets/10)
}

func checkWitness(t *testing.T, rules reference.Rules, row checker.Comparison, spaces map[petri.Strategy]reference.Space) {
	space, stricter := spaces[row.Strategy], spaces[row.Than]
	if markingsAreForward(reference.Rules{Net: rules.Net, Strategy: row.Than}) {
		stricter = spaces[petri.Forward]
	}
	isNew := func(s reference.State) bool {
		_, inStricter := stricter.Markings[s.Key()]
		_, inForward := spaces[petri.Forward].Markings[s.Key()]
		return !inStricter && !inForward
	}
	// Only a complete stricter space proves a marking new.
	distance, found := space.Distance(isNew)
	found = found && stricter.Complete
	switch {
	case row.Adds == formula.Holds:
		if !isNew(replay(t, rules, row.Witness)) {
			t.Errorf("%v also reaches the marking after %v", row.Than, row.Witness.Steps())
		}
		if found && len(row.Witness.Moves) > distance {
			t.Errorf("%v: witness %v, but %d steps are enough", row.Strategy, row.Witness.Steps(), distance)
		}
	case found:
		t.Errorf("%v adds a marking to %v after %d steps, but the verdict is %v", row.Strategy, row.Than, distance, row.Adds)
	case row.Adds == formula.Unknown && space.Complete && stricter.Complete:
		t.Errorf("%v against %v is unknown, though both spaces are complete", row.Strategy, row.Than)
	}
}

// walkedSteps is far above any space here, and keeps random walks from using their whole budget.
const walkedSteps = 5000
