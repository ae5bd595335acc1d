package rpn_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// whenLine returns the when line of a model, as convert writes it.
func whenLine(t *testing.T, model, condition string) string {
	t.Helper()
	net, err := unboxed.Parse("m.rpn", []byte(strings.Replace(model, "CONDITION", condition, 1)), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	text, _, err := unboxed.Write(net, lang.RPN)
	if err != nil {
		t.Fatal(err)
	}
	_, rest, _ := strings.Cut(string(text), "when ")
	line, _, _ := strings.Cut(rest, "\n")
	return line
}

func TestConditionsAreWrittenOut(t *testing.T) {
	const model = `const N = 2
type T: int
type V: int[2]
token u: T = 1
token c: T = 5
token v[1..N]: V = [1, 2]
place p = u, c, v[1..N]
place q[1..N]
def big(x) = x > N
def first = u > 0
def above(y) = sum(x - y for x: T in p)
def head(x) = x[0]
transition t(u: T) { in p: u; out p: u; when CONDITION }`
	for condition, want := range map[string]string{
		"big(u)":                               "u_ > 2",
		"first":                                "u > 0",
		"forall x in T: x <= u":                "(u <= u_) and (c <= u_)",
		"exists i in 1..N: u in q[i]":          "(u_ in q[1]) or (u_ in q[2])",
		"count(q) > count(x in p for x in T)":  "(count(q[1]) + count(q[2])) > ((if (u in p) then 1 else 0) + (if (c in p) then 1 else 0))",
		"sum(above(x) for x: T in p) > 0":      "sum(sum(x_2 - x for x_2: T in p) for x: T in p) > 0",
		"exists x, y in T: x != y and x < y":   "(u < c) or (c < u)",
		"forall x in V: head(x) == head(v[1])": "(v[1][0] == v[1][0]) and (v[2][0] == v[1][0])",
		"exists x in T: x != u and x > u":      "((not same(u, u_)) and (u > u_)) or ((not same(c, u_)) and (c > u_))",
		"forall i in 1..0: u in q[i]":          "true",
		"forall i in 0..1: i > 0 -> u > 6 / i": "u_ > 6",
	} {
		if got := whenLine(t, model, condition); got != want {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		}
	}
}

func TestGuardsAreWrittenOut(t *testing.T) {
	const model = `net n: pt
const N = 2
place p
for i in 1..N { transition a[i] { } }
def done(l) = fired(l) > 0
def last(x) = not exists y: x < y
def a = past(once a[1])
transition t { when CONDITION }`
	for condition, long := range map[string]string{
		"forall i in 1..N: done(a[i])":           "fired(a[1]) > 0 and fired(a[2]) > 0",
		"fired(a) < N":                           "fired(a[1]) + fired(a[2]) < 2",
		"exists y: last(y) and label(y) == t":    "exists y: (not exists y_2: y < y_2) and label(y) == t",
		"past(exists i in 1..N: once a[i]) or a": "past(once a[1] or once a[2]) or past(once a[1])",
		"count(done(t) for i in 1..1) < 1":       "fired(t) > 0 and 1 < 1 or not fired(t) > 0 and 0 < 1",
	} {
		if got, want := whenLine(t, model, condition), whenLine(t, model, long); got != want {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		}
	}
}

func TestQuantifiedConditions(t *testing.T) {
	const model = `type H
type R: real
token a, b, c: H
token r, s: R = 0.5
place p = a-b, r, s
place q = c
transition t(u: H) { in p: u; out p: u; when CONDITION }`
	const a, b, c, r, s = 0, 1, 4, 2, 3
	for condition, want := range map[string]struct {
		holdsOfA bool
		named    []int
	}{
		"forall x in H: x != u -> x in q":                 {false, nil},
		"forall x in H: x == u or x in q or bonded(x, u)": {true, nil},
		"count(x != u for x in H) == 2":                   {true, nil},
		"u == a and u != b":                               {true, []int{a, b}},
		"forall x in H: x != c -> x in p":                 {true, []int{a, b}},
		"exists x in H: x in p and bonded(x, c)":          {false, []int{c}},
		"sum(x for x in R) == 1":                          {true, []int{r, s}},
		"forall x in R: x < 1":                            {true, nil},
	} {
		net, err := unboxed.Parse("m.rpn", []byte(strings.Replace(model, "CONDITION", condition, 1)), lang.Options{})
		if err != nil {
			t.Fatal(err)
		}
		when := net.Transitions[0].Reversing.When
		holds, err := when.NewTest()([]int{a}, reference.Initial(net).Marking)
		if named := slices.Compact(slices.Sorted(slices.Values(when.Names()))); err != nil || holds != want.holdsOfA || !slices.Equal(named, want.named) {
			t.Errorf("%s: got %v and names %v (%v), want %v", condition, holds, named, err, want)
		}
	}
}
