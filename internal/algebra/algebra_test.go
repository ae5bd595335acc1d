package algebra_test

import (
	"context"
	"testing"

	"github.com/rpncheck/rpncheck/internal/algebra"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

const (
	byInvariants = "place invariants"
	byEquation   = "the state equation"
	byTraps      = "the state equation with traps"
	bySiphons    = "the siphon-trap condition"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) (*petri.Net, system.Vectors) {
	net := must(unboxed.Parse("net.rpn", []byte(text), lang.Options{}))
	v := must(rules.New(net, petri.Forward)).(system.Vectorial).Vectors()
	return net, v
}

func randomFormula(net *petri.Net, text string) *formula.Formula {
	return must(unboxed.Property(net, "reachable("+text+")")).Formula
}

func TestNothingReachedIsProvedUnreachable(t *testing.T) {
	proofs := map[string]int{}
	for seed := range uint64(3000) {
		text := randomnet.PT(seed)
		net, v := parse(text)
		rules := reference.PT{Net: net}
		space := rules.Explore(150)
		last := space.Markings[len(space.Markings)-1]
		a, b := randomnet.PTFormula(seed, net, last), randomnet.PTFormula(^seed, net, space.Markings[len(space.Markings)/2])
		for _, target := range []string{
			"deadlock", a, "not (" + a + ")", "(" + a + ") and not (" + b + ")", "count(p0) + count(p1) == 0",
			"2 * count(p0) - 3 * count(p1) <= -1 and not enabled(t0)",
		} {
			f := randomFormula(net, target)
			method, proved := algebra.Unreachable(t.Context(), v, f)
			proofs[method]++
			if _, reached := space.Distance(func(m reference.Counts) bool { return rules.Holds(f, m) }); reached && proved {
				t.Fatalf("%s refuted %s, which is reachable in\n%s", method, target, text)
			}
		}
	}
	t.Log(proofs)
	for method, least := range map[string]int{byInvariants: 1000, byEquation: 100, byTraps: 30, bySiphons: 3} {
		if proofs[method] < least {
			t.Errorf("%d proofs by %s, want at least %d", proofs[method], method, least)
		}
	}
}

func TestEachMethodGoesBeyondTheEarlierOnes(t *testing.T) {
	const (
		ring = "place a = 3\nplace b\ntransition t { in a; out b }\ntransition u { in b; out a }"
		leak = "place a = 3\nplace b\ntransition t { in a; out b }\ntransition u { in b }"
		trap = "place a = 1\nplace b\ntransition t { in a; out b: 2 }\ntransition u { in b; out a }\ntransition w { in a, b; out a }"
	)
	for _, c := range []struct{ net, target, method string }{
		{ring, "deadlock", byInvariants},
		{ring, "2 * count(a) == 3", byInvariants},
		{ring, "count(a) * count(b) == 2", ""},
		{leak, "count(b) > 3", byEquation},
		{leak, "deadlock", ""},
		{trap, "count(a) + count(b) == 0", byTraps},
		{trap, "deadlock", bySiphons},
		{trap + "\ntransition wipe { read b; reset a; reset b }", "deadlock", ""},
	} {
		net, v := parse("net n: pt\n" + c.net + "\n")
		if method, proved := algebra.Unreachable(t.Context(), v, randomFormula(net, c.target)); method != c.method || proved != (c.method != "") {
			t.Errorf("%s: got %q, %v, want %q for\n%s", c.target, method, proved, c.method, c.net)
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if _, proved := algebra.Unreachable(ended, v, randomFormula(net, c.target)); proved {
			t.Errorf("%s: went on after the context ended", c.target)
		}
	}
}
