package crosscheck

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

func (g graphed) everyEdge(test func(from int, e reference.Edge) bool) bool {
	for from, edges := range g.Edges {
		if slices.ContainsFunc(edges, func(e reference.Edge) bool { return !test(from, e) }) {
			return false
		}
	}
	return true
}

func (g graphed) tokens(state int, places ...int) (count int64) {
	for _, place := range g.space.Nodes[state].Place {
		if slices.Contains(places, place) {
			count++
		}
	}
	return count
}

func (g graphed) most(places ...int) (most int64) {
	for state := range g.Edges {
		most = max(most, g.tokens(state, places...))
	}
	return most
}

// definitions gives the verdicts of the properties without a value, each by its definition.
func (g graphed) definitions(p, q int) map[string]bool {
	live, quasiLive, safe, stable := true, true, true, false
	for t := range g.Net.Transitions {
		live, quasiLive = live && g.Liveness(t) == 4, quasiLive && g.Liveness(t) > 0
	}
	for place := range g.Net.Places {
		same := &formula.Formula{Op: formula.Measure, Quantity: petri.Quantity{Kind: petri.PlaceAtInitial, Place: place}}
		safe, stable = safe && g.most(place) <= 1, stable || !slices.Contains(g.CTL(same), false)
	}
	places := fmt.Sprintf("(%s, %s)", g.Net.Places[p].Name, g.Net.Places[q].Name)
	return map[string]bool{
		"live": live, "quasi-live": quasiLive, "safe": safe, "stable-marking": stable, "bounded": true,
		"reversible":      g.CTL(trial.Properties(g.Net, "ctl(AG EF initial)")[0].Formula)[0],
		"siphon" + places: g.everyEdge(func(from int, e reference.Edge) bool { return g.tokens(from, p, q) > 0 || g.tokens(e.To, p, q) == 0 }),
		"trap" + places:   g.everyEdge(func(from int, e reference.Edge) bool { return g.tokens(from, p, q) == 0 || g.tokens(e.To, p, q) > 0 }),
		"persistent": g.everyEdge(func(from int, e reference.Edge) bool {
			return !slices.ContainsFunc(g.Edges[from], func(other reference.Edge) bool {
				return other.Step.Transition != e.Step.Transition && !slices.ContainsFunc(g.Edges[e.To], func(later reference.Edge) bool { return later.Step == other.Step })
			})
		}),
		"causal-consistent": g.causallyConsistent(),
	}
}

// causallyConsistent reads the three clauses with histories compared up to causal equivalence.
func (g graphed) causallyConsistent() bool {
	lax, key := g.Rules, g.Key
	if lax.IgnoreConditions = true; g.Strategy == petri.OutOfCausal {
		key = reference.Rules{Strategy: petri.Causal}.Key
	}
	forward := reference.Graph{}
	for _, edges := range g.Edges {
		forward.Edges = append(forward.Edges, slices.DeleteFunc(slices.Clone(edges), func(e reference.Edge) bool { return e.Step.Undo }))
	}
	byForwardSteps := map[string]bool{}
	for state, reached := range forward.Reach(0) {
		byForwardSteps[key(g.space.Nodes[state].State)] = reached || byForwardSteps[key(g.space.Nodes[state].State)]
	}
	return g.everyEdge(func(from int, e reference.Edge) bool {
		if !e.Step.Undo {
			return true
		}
		before := g.space.Nodes[from].State
		after, _ := lax.Take(before, e.Step)
		redone, ok := lax.Take(after, reference.Step{Transition: e.Step.Transition, Binding: e.Step.Binding})
		return byForwardSteps[key(after)] && ok && key(redone) == key(before) && !slices.ContainsFunc(g.Edges[from], func(other reference.Edge) bool {
			if !other.Step.Undo || other.Step == e.Step {
				return false
			}
			afterOther, _ := lax.Take(before, other.Step)
			one, firstOK := lax.Take(after, other.Step)
			two, secondOK := lax.Take(afterOther, e.Step)
			return !firstOK || !secondOK || key(one) != key(two)
		})
	})
}

func TestBehaviouralPropertiesEqualTheirDefinitions(t *testing.T) {
	seen := trial.Tally{}
	forGraphs(t, 200, 12, func(g graphed) {
		p, q := int(g.seed)%len(g.Net.Places), int(g.seed/2)%len(g.Net.Places)
		for text, want := range g.definitions(p, q) {
			_, results := g.verify(t, checker.Options{}, text)
			if got := results[0].Verdict; got == formula.Unknown || got == formula.Holds != want {
				t.Errorf("%v: %s %v (%s), want %v", g.Strategy, text, got, results[0].Reason, want)
			}
			name, _, _ := strings.Cut(text, "(")
			seen.Note(fmt.Sprint(name, want), true)
		}
		transition := int(g.seed) % len(g.Net.Transitions)
		values := []int64{g.Liveness(transition), g.most(p, q)}
		_, results := g.verify(t, checker.Options{}, "liveness("+g.Net.Transitions[transition].Name+")", fmt.Sprintf("bound(%s, %s)", g.Net.Places[p].Name, g.Net.Places[q].Name))
		for i, result := range results {
			if result.Verdict != formula.Holds || *result.Value != values[i] {
				t.Errorf("%v: %s: %s, want %d", g.Strategy, result.Property, result.Reason, values[i])
			}
		}
		seen.Note(fmt.Sprint("level ", values[0]), true)
	})
	seen.Require(t, 1)
}

func TestKnownBreachesOfCausalConsistency(t *testing.T) {
	for model, strategy := range map[string]petri.Strategy{"absence.rpn": petri.Causal, "catalysis.rpn": petri.OutOfCausal, "erk.rpn": petri.OutOfCausal} {
		net := trial.Model(model, nil)
		result := trial.Must(trial.Verify(t.Context(), net, trial.Properties(net, "causal-consistent"), checker.Options{Options: search.Options{Strategy: strategy}}))[0]
		// Two steps, and then the first is undone.
		if result.Verdict != formula.Fails || !strings.HasPrefix(result.Reason, "clause 1") || len(result.Trace.Moves) != 3 {
			t.Errorf("%s: %v, %s", model, result.Verdict, result.Reason)
		}
	}
}
