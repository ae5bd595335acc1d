package history

import (
	"github.com/rpncheck/rpncheck/internal/enabling"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
)

// arithmetic is what the transitions of a net need of its counts, and do to them.
type arithmetic struct {
	rules []system.Rule
	index *enabling.Index[system.Need]
}

func newArithmetic(net *petri.Net) arithmetic {
	rules := pt.VectorsOf(net).Rules
	conditions := make([][]enabling.Condition[system.Need], len(rules))
	for t, rule := range rules {
		for _, need := range rule.Needs {
			conditions[t] = append(conditions[t], enabling.Condition[system.Need]{Place: need.Place, Test: need})
		}
	}
	return arithmetic{rules, enabling.NewIndex(len(net.Places), conditions)}
}

// A tokenTracker pays for the places that change, and for the whole event graph, since one more event may renumber all.
// It prunes nothing: whether a bound cuts a step depends on events anywhere in the net.
type tokenTracker struct {
	tokens
	rules      []system.Rule
	counts     []int64
	candidates *enabling.Candidates[system.Need]
	changes    []system.Change
}

// NewTracker implements system.Tracked.
func (t tokens) NewTracker() system.Tracker {
	a, counts := t.arithmetic(), make([]int64, t.width)
	candidates := a.index.NewCandidates(func(place int, need system.Need) bool { return need.Met(counts[place]) })
	return &tokenTracker{tokens: t, rules: a.rules, counts: counts, candidates: candidates}
}

// Track implements system.Tracker.
func (t *tokenTracker) Track(s system.State, changes []system.Change, _ system.Arrival, out *system.Successors) error {
	for _, c := range changes {
		if c.Word < len(t.net.Places) {
			t.counts[c.Word] = int64(s[c.Word])
			t.candidates.Update(c.Word)
		}
	}
	graph := s[t.width:]
	w := decodeEventGraph(graph)
	for transition := range t.candidates.All() {
		if out.Effort++; !t.rules[transition].Enabled(t.counts) {
			continue
		}
		if !t.changeCounts(t.rules[transition]) {
			// The net without its histories words the error.
			return t.inner.NewExpander().Expand(s[:t.width], new(system.Successors))
		}
		counted := len(t.changes)
		err := t.fire(s, w, system.Step{Transition: int32(transition)}, out, func(step system.Step, code system.State) {
			t.changes = system.AppendChanges(t.changes[:counted], graph, code)
			moveChanges(t.changes[counted:], t.width)
			out.AddChanged(step, t.changes)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// changeCounts lists what a rule changes, unless a count would overflow.
func (t *tokenTracker) changeCounts(rule system.Rule) (fits bool) {
	t.changes = t.changes[:0]
	for _, e := range rule.Effects {
		count := e.Add
		if !e.Reset {
			count += t.counts[e.Place]
		}
		if count < 0 {
			return false
		}
		t.changes = append(t.changes, system.Change{Word: e.Place, Flip: uint64(count ^ t.counts[e.Place])})
	}
	return true
}
