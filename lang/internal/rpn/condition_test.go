package rpn_test

import (
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

const vessel = `
const K = 3
type N: int
type R: real
type V: complex[2]
token one: N = 1
token two: N = K - 1
token five: N = 5
token half: R = 0.5
token v1: V = [1 + 2i, 3]
token v2: V = [0, 1i]
place p = one, two, v1, v2, plain
place q = five, half
transition t(x: N, some: N) { in p: x; out p: x; when CONDITION; when some == some }
`

func readCondition(t *testing.T, net *petri.Net) (bool, error) {
	t.Helper()
	// x is bound to the token two.
	return net.Transitions[0].Reversing.When.NewTest()([]int{1}, reference.Initial(net).Marking)
}

func TestConditions(t *testing.T) {
	for _, condition := range []string{
		"x == 2 and x + one * K == five", "7 / 2 == 3 and -7 % 3 == -1 and 7 / 2.0 == 3.5", "half < 1 and not half > 0.5 and half >= 5e-1",
		"five@q == 5 and five@p == 0 and x@p == 2 and v1@q == [0, 0]", "plain in p and not x in q", "x > 2 -> 1 / 0 == 1", "x == 2 or 1 / 0 == 1",
		"(if x > 1 then half else 3) == 0.5 and if(x > 2, 1, 7) == 7", "count(p) == 5 and count(p, N) == 2 and count(q, V) == 0",
		"sum(p, N) == 3 and sum(q, R) == 0.5 and sum(p, R) == 0 and sum(p, V) == [1 + 2i, 3 + 1i]",
		"sum(y * x for y: N in p) == 6 and sum(sum(y * z for z: N in p) for y: N in q) == 15",
		"v1[0] * v2[1] == -2 + 1i and re(v1[0]) == 1 and im(v1) == [2, 0]", "2 * v2 - v2 / 1i == [0, -1 + 2i] and conj(v2) == -v2",
		"abs(-3) == 3 and abs(3 + 4i) == 5 and abs([3, 4]) == 5", "min(3, x, 4) == 2 and max(half, one) == 1", "sqrt(9) == 3 and log2(8) == 3 and log(1) == 0 and exp(0) == 1",
		"dot(v1, v1) == 14 and dot(v1, v2) == -3i", "abs(det(diag([1, 1]) + outer(v1, v1)) - 15) < 1e-12", "det(outer([0, 1], [1, 0]) + outer([1, 0], [0, 1])) == -1",
		"det(outer(v2, v2)) == 0", "some == 5", "some@q > x", "true and not false",
	} {
		for negation, want := range map[string]bool{"": true, "not": false} {
			if negation != "" && strings.Contains(condition, "some") {
				continue
			}
			net, err := unboxed.Parse("m.rpn", []byte(strings.Replace(vessel, "CONDITION", negation+"("+condition+")", 1)), lang.Options{})
			if err != nil {
				t.Fatal(err)
			}
			text, _, err := unboxed.Write(net, lang.RPN)
			if err != nil {
				t.Fatal(err)
			}
			written, err := unboxed.Parse("m.rpn", text, lang.Options{})
			for _, net := range []*petri.Net{net, written} {
				if got, readErr := readCondition(t, net); err != nil || readErr != nil || got != want {
					t.Errorf("%s(%s): %v, %v, %v", negation, condition, got, err, readErr)
				}
			}
		}
	}
}

func TestFalseAndFaultyConditions(t *testing.T) {
	for condition, want := range map[string]string{
		"some == 3": "", "some == x": "",
		"1 / (x - 2) == 0": "division by zero", "half / 0 > 0": "division by zero", "x % 0 == 0": "division by zero",
		"9223372036854775807 + one > 0": "overflow", "x * 9223372036854775807 > 0": "overflow", "1e308 * five > 0": "overflow",
		"log(x - 2) > 0": "not defined", "sqrt(-x) > 0": "not defined",
	} {
		net, err := unboxed.Parse("m.rpn", []byte(strings.Replace(vessel, "CONDITION", condition, 1)), lang.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := readCondition(t, net); got || (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, %v; want %q", condition, got, err, want)
		}
	}
}
