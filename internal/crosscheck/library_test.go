package crosscheck

import (
	"io/fs"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/models"
)

// smallerSizes are all that the reference can follow through the histories of these models, with one firing of each transition.
var smallerSizes = map[string]int64{"philosophers.rpn": 3, "saga.rpn": 2, "cascade.rpn": 2}

// The expect lines of the library must not rest on the engine's word alone.
func TestReferenceMeetsTheLibrarysExpectations(t *testing.T) {
	for _, name := range trial.Must(fs.Glob(models.FS, "*.rpn")) {
		net := trial.Model(name, nil)
		if net.Class != petri.Reversing && (net.Class != petri.PlaceTransition || net.History != nil) {
			continue // These classes are held against literal rules in tests of their own.
		}
		if net.Class == petri.PlaceTransition {
			checkPTExpectations(t, name, net)
			continue
		}
		lines := trial.Must(unboxed.Expectations(net))
		small, maxFires := lines, 2
		if n, ok := smallerSizes[name]; ok {
			small, maxFires = trial.Must(unboxed.Expectations(trial.Model(name, map[string]int64{"N": n}))), 1
		}
		spaces := map[reference.Rules]reference.Space{}
		for i, e := range lines {
			if e.Subject == formula.PropertyVerdict {
				e = small[i]
			}
			rules := reference.Rules{Net: e.Net, Strategy: e.Strategy}
			space, ok := spaces[rules]
			if !ok {
				if space, ok = rules.Explore(maxFires, 100_000); ok {
					spaces[rules] = space
				}
			}
			if !ok || !meets(rules, space, e) {
				t.Errorf("%s:%d: the reference does not confirm %s", name, e.Line, e.Text)
			}
		}
	}
}

func meets(rules reference.Rules, space reference.Space, e formula.Expectation) bool {
	switch e.Subject {
	case formula.PropertyVerdict:
		return hasVerdict(rules, space, e)
	case formula.PropertyValue:
		g := graphed{Rules: rules, Graph: rules.Graph(space), space: space}
		return space.Complete && e.Property.Kind == formula.Bound && g.most(e.Property.Places...) == e.Count
	}
	count := map[formula.Subject]int{
		formula.StateCount:   len(space.Nodes),
		formula.EdgeCount:    space.Edges,
		formula.MarkingCount: len(space.Markings),
	}[e.Subject]
	return space.Complete && int64(count) == e.Count
}

// hasVerdict accepts, of a space that is cut, a verdict that only the rest could overturn.
func hasVerdict(rules reference.Rules, space reference.Space, e formula.Expectation) bool {
	if kind := e.Property.Kind; kind == formula.Reachable || kind == formula.Invariant || kind == formula.DeadlockFree {
		q := ask(rules, e.Property)
		_, found := space.Distance(q.goal)
		return found == (e.Verdict == q.ifFound)
	}
	part := rules.Partial(space)
	g := graphed{Rules: rules, Graph: part.Graph, space: space}
	switch {
	case e.Property.Kind == formula.CausalConsistent:
		return g.causallyConsistent() == (e.Verdict == formula.Holds)
	case e.Fair.Strong && e.Verdict == formula.Fails:
		const longestLasso = 14
		return g.violated(e.Property.Formula, checker.Options{Fair: checker.StronglyFair, FairForward: e.Fair.Forward}, []int{0}, nil, longestLasso)
	}
	verdict := part.Verdict(e.Property)
	return verdict == e.Verdict || verdict == formula.Unknown && !space.Complete && e.Verdict == formula.Holds
}
