package formula_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

const cases, states = 5000, 4

var (
	ctlOperators = []formula.Op{formula.ExistsNext, formula.AllNext, formula.ExistsFinally, formula.AllFinally,
		formula.ExistsGlobally, formula.AllGlobally, formula.ExistsUntil, formula.AllUntil}
	ltlOperators = []formula.Op{formula.Next, formula.Finally, formula.Globally, formula.Until, formula.Release}
	connectives  = []formula.Op{formula.Not, formula.And, formula.Or, formula.Implies}
)

// randomFormula has many truths among its leaves. The others are enabled(t), where t has a bit for each state in which it holds.
func randomFormula(random *rand.Rand, temporal []formula.Op, depth int) *formula.Formula {
	if depth == 0 || random.IntN(6) == 0 {
		if random.IntN(4) == 0 {
			return formula.Make([]formula.Op{formula.False, formula.True}[random.IntN(2)])
		}
		return formula.CanFire(random.IntN(1 << states))
	}
	operators, args := slices.Concat(temporal, connectives), 1
	f := formula.Make(operators[random.IntN(len(operators))])
	switch f.Op {
	case formula.And, formula.Or:
		args = 2 + random.IntN(2)
	case formula.Implies, formula.ExistsUntil, formula.AllUntil, formula.Until, formula.Release:
		args = 2
	}
	for range args {
		f.Args = append(f.Args, randomFormula(random, temporal, depth-1))
	}
	return f
}

func holds(f *formula.Formula, state int) bool {
	is := func(wanted bool) func(*formula.Formula) bool {
		return func(arg *formula.Formula) bool { return holds(arg, state) == wanted }
	}
	switch f.Op {
	case formula.Enabled:
		return f.Transition>>state&1 == 1
	case formula.Not:
		return !holds(f.Args[0], state)
	case formula.And:
		return !slices.ContainsFunc(f.Args, is(false))
	case formula.Or:
		return slices.ContainsFunc(f.Args, is(true))
	case formula.Implies:
		return !holds(f.Args[0], state) || holds(f.Args[1], state)
	}
	return f.Op == formula.True
}

// onlyBasic reports whether f has no other temporal operators than Basic promises.
func onlyBasic(f *formula.Formula) bool {
	return !formula.Temporal(f) || slices.Contains([]formula.Op{formula.Not, formula.And, formula.ExistsNext, formula.ExistsUntil, formula.ExistsGlobally}, f.Op) &&
		!slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return !onlyBasic(arg) })
}

func TestRewritingKeepsTheMeaningOfCTL(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	for seed := range uint64(cases) {
		random, g := rand.New(rand.NewPCG(seed, 0)), reference.Graph{Edges: make([][]reference.Edge, states), Holds: holds}
		for s := range g.Edges {
			for range random.IntN(3) {
				g.Edges[s] = append(g.Edges[s], reference.Edge{To: random.IntN(states)})
			}
		}
		f := randomFormula(random, ctlOperators, 3)
		want, simple := g.CTL(f), formula.Rewrite(f, formula.Simplify)
		for name, same := range map[string]*formula.Formula{"Simplify": simple, "Basic": formula.Basic(f), "Negation": formula.Make(formula.Not, formula.Negation(f))} {
			if got := g.CTL(same); !slices.Equal(got, want) {
				t.Fatalf("seed %d: %v after %s, and %v before", seed, got, name, want)
			}
		}
		if !onlyBasic(formula.Basic(f)) {
			t.Fatalf("seed %d: Basic has left another operator", seed)
		}
		seen.Note("simplified", simple != f)
	}
	seen.Require(t, cases/4)
}

func TestRewritingKeepsTheMeaningOfLTL(t *testing.T) {
	t.Parallel()
	seen, g := trial.Tally{}, reference.Graph{Holds: holds}
	for seed := range uint64(cases) {
		random := rand.New(rand.NewPCG(seed, 1))
		f, run := randomFormula(random, ltlOperators, 3), reference.Lasso{States: random.Perm(states), Loop: random.IntN(states)}
		simple := formula.Rewrite(f, formula.Simplify)
		if want := g.LTL(f, run, 0); g.LTL(simple, run, 0) != want || g.LTL(formula.Negation(f), run, 0) == want {
			t.Fatalf("seed %d: the meaning has changed from %v", seed, want)
		}
		seen.Note("simplified", simple != f)
	}
	seen.Require(t, cases/4)
}
