package crosscheck

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

func TestRandomNetsAreLively(t *testing.T) {
	often, sometimes := trial.Tally{}, trial.Tally{}
	nets := forRandomNets(t, 160, func(s sample) {
		spaces := map[petri.Strategy]reference.Space{}
		s.forSpaces(func(rules reference.Rules, space reference.Space) { spaces[rules.Strategy] = space })
		forward, causal := spaces[petri.Forward], spaces[petri.Causal]
		rules := reference.Rules{Net: s.net, Strategy: petri.Causal}
		_, deadlock := causal.Distance(rules.Deadlock)
		_, undo := causal.Distance(func(state reference.State) bool {
			return slices.ContainsFunc(rules.Successors(state), func(next reference.Successor) bool { return next.Step.Undo })
		})
		often.Note("small enough under every strategy", len(spaces) == len(strategies))
		often.Note("four markings or more", len(forward.Markings) >= 4)
		often.Note("an undo", undo)
		sometimes.Note("a deadlock despite undo", deadlock)
		sometimes.Note("a cut", len(causal.Nodes) > 0 && !causal.Complete)
		sometimes.Note("a broken bond", reference.BreaksBonds(s.net))
		sometimes.Note("merged interleavings", len(spaces[petri.Backtrack].Nodes) > len(causal.Nodes))
		sometimes.Note("several causal states for a marking", len(causal.Nodes) > len(causal.Markings))
		sometimes.Note("markings out of causal order only", len(spaces[petri.OutOfCausal].Markings) > len(causal.Markings))
	})
	often.Require(t, nets*2/3)
	sometimes.Require(t, nets/10)
}

// The engine is held to the reference elsewhere, so these laws bind it too.
func TestLaws(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomNets(t, 160, func(s sample) {
		s.forSpaces(func(rules reference.Rules, space reference.Space) {
			for _, node := range space.Nodes {
				checkConservation(t, s.net, node.Marking)
				for _, next := range rules.Successors(node.State) {
					seen.Note("undo", next.Step.Undo)
					checkLoop(t, rules, node.State, next)
					checkFreerStrategies(t, rules, node.State, next)
				}
				if t.Failed() {
					return
				}
			}
		})
	})
	seen.Require(t, nets)
}

func checkConservation(t *testing.T, net *petri.Net, m reference.Marking) {
	if len(m.Place) != len(net.Reversing.Tokens) || slices.Contains(m.Place, petri.Nowhere) {
		t.Errorf("a token is lost in %s", m.Key())
	}
	for bond := range m.Bonds {
		if m.Place[bond.A] != m.Place[bond.B] {
			t.Errorf("bonded tokens lie apart in %s", m.Key())
		}
	}
}

// checkLoop checks that the opposite step leads straight back, wherever the loop lemmas say so.
func checkLoop(t *testing.T, rules reference.Rules, from reference.State, next reference.Successor) {
	transition := rules.Net.Transitions[next.Step.Transition]
	switch {
	case rules.Strategy == petri.Forward || transition.Reversing.Irreversible:
		return
	case next.Step.Undo && rules.Strategy == petri.OutOfCausal:
		return
	case next.Step.Undo && (rules.Strategy == petri.Causal || rules.Strategy == petri.Collective) && hasNegatives(transition):
		// An independent step may since have brought in what must be absent.
		return
	}
	opposite := next.Step
	opposite.Undo, rules.IgnoreConditions = !opposite.Undo, true
	back, ok := rules.Take(next.State, opposite)
	if !ok || rules.Key(back) != rules.Key(from) {
		t.Errorf("%v: no way back after %s from %s", rules.Strategy, rules.Spell(next.Step), rules.Key(from))
	}
}

// checkFreerStrategies checks that a step is also a step of each freer strategy, to
// the same state. That compares the local undo rule with the out-of-causal one.
func checkFreerStrategies(t *testing.T, rules reference.Rules, from reference.State, next reference.Successor) {
	for _, strategy := range strategies[slices.Index(strategies, rules.Strategy)+1:] {
		if strategy == petri.Collective {
			continue
		}
		freer := reference.Rules{Net: rules.Net, Strategy: strategy}
		if same, ok := freer.Take(from, next.Step); !ok || rules.Key(same) != rules.Key(next.State) {
			t.Errorf("%s from %s differs between %v and %v", rules.Spell(next.Step), rules.Key(from), rules.Strategy, strategy)
		}
	}
}

func hasNegatives(t petri.Transition) bool {
	return slices.ContainsFunc(t.In, func(arc petri.Arc) bool { return len(arc.Named.AbsentTokens)+len(arc.Named.AbsentBonds) > 0 })
}
