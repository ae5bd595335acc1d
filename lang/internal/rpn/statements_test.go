package rpn_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func written(t *testing.T, text string, defines map[string]int64) string {
	t.Helper()
	net, err := lang.Parse("m.rpn", []byte(text), lang.Options{Defines: defines})
	if err != nil {
		t.Fatal(err)
	}
	out, _, err := lang.Write(net, lang.RPN)
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func TestShortFormsMeanTheirWrittenOutForms(t *testing.T) {
	for _, c := range [][2]string{
		{"type T[1..2]; token h[1..2][0..1], g[1..0]: T[2]; place p = h[1..2][0..1]; place q[-1..1]",
			"type T[1], T[2]; token h[1][0], h[1][1], h[2][0], h[2][1]: T[2]; place p = h[1][0], h[1][1], h[2][0], h[2][1]; place q[-1], q[0], q[1]"},
		{"place p = a[1..2]; place q = b[1..2]; transition t { in p: a[1..2], !b[1..2]; out q: a[1..2] }",
			"place p = a[1], a[2]; place q = b[1], b[2]; transition t { in p: a[1], a[2], !b[1], !b[2]; out q: a[1], a[2] }"},
		{"type H, O; token h[1..2]: H; token o: O; place p = o, h[1..2]; transition t(w, x[1..0]: O, u[1..2]: H) { in p: w, u[1..2]; out p: w, u[1..2] }",
			"type H, O; token h[1], h[2]: H; token o: O; place p = o, h[1], h[2]; transition t(w: O, u[1], u[2]: H) { in p: w, u[1], u[2]; out p: w, u[1], u[2] }"},
		{"net n: pt; place p[1..2] = 3 capacity 4; final p[1..2]: 2; transition t { in p[1..2]: 2; out p[2..2]; read p[1..2]; inhibit p[1..2]: 4; reset p[1..2] }",
			"net n: pt; place p[1] = 3 capacity 4, p[2] = 3 capacity 4; final p[1]: 2, p[2]: 2; transition t { in p[1]: 2, p[2]: 2; out p[2]; read p[1], p[2]; inhibit p[1]: 4, p[2]: 4; reset p[1], p[2] }"},
		{"net n: timed; place p[1..4] invariant <= 2^3; place q; transition t { in p[1..2]: 2 [min(1,2),max(3,4)]; transport p[3..4] -> q: (1,2) }",
			"net n: timed; for i in 1..4 { place p[i] invariant <= 8 }; place q; transition t { in p[1]: 2 [1,4], p[2]: 2 [1,4]; transport p[3] -> q: (1,2), p[4] -> q: (1,2) }"},
		{"net n: timed; place p[1..3]; transition t { in p[min(1,2)]: max(1,2) [0,3], p[2]: 1 + max(1,2), p[3]: max(min(1,2),3) (0,1) }",
			"net n: timed; place p[1..3]; transition t { in p[1]: 2 [0,3], p[2]: 3, p[3]: 3 (0,1) }"},
		{"net n: timed; const max = 3; place p; transition t { in p: max(1,4) }", "net n: timed; place p; transition t { in p: 3 (1,4) }"},
		{"net n: son; for i in 1..2 { occurrence o[i] { const j = i; if j == 1 { a -> e[j] -> b[1..2] } else { c -> e[j] -> d } } }; sync e[1..2]; sync e[1..0]; async e[1..0] -> e[1]",
			"net n: son; occurrence o[1] { a -> e[1] -> b[1], b[2] }; occurrence o[2] { c -> e[2] -> d }; sync e[1], e[2]"},
		{"net n: pt; place p[1..3]; for i in 1..3 { const next = i % 3 + 1; transition t[i] { in p[i]\nif i == 1 { out p[next] } else if i == 2 { out p[next]: 2 }\nelse { const w = 2 * next; read p[w] } } }",
			"net n: pt; place p[1..3]; transition t[1] { in p[1]; out p[2] }; transition t[2] { in p[2]; out p[3]: 2 }; transition t[3] { in p[3]; read p[2] }"},
		{"place p = a; place q; transition t { const k = 1; in p: a; if k > 0 { out q: a; irreversible } else { out p: a } }",
			"place p = a; place q; transition t { in p: a; out q: a; irreversible }"},
		{"for i in 1..2 { if i == 2 { const j = 7 } else { const j = 5 }; place p[j] }", "place p[5], p[7]"},
		{"place p[M]; const M = K + 1; if N > 1 { const K = 5 } else { const K = 6 }; const N = 2", "place p[6]"},
		{"type V: int; token v: V = 2^3 + 1; place p = v", "type V: int; token v: V = 9; place p = v"},
		{"net n: pt; place p; transition t { when fired(t) < max(2, 3) + 2^2 }", "net n: pt; place p; transition t { when fired(t) < 7 }"},
		// No word is reserved.
		{"const min = 1; const if = 2; const import = 3; place if, else, abs[min][if][import]; if if == 2 { place import }", "place if, else, abs[1][2][3], import"},
		{"net n: son; occurrence o { if true { if -> const -> else }\nelse -> e -> import }", `net n: son; occurrence o { "if" -> "const" -> "else" -> e -> "import" }`},
	} {
		if got, want := written(t, c[0], nil), written(t, c[1], nil); got != want {
			t.Errorf("%s\ngives\n%s\nwant\n%s", c[0], got, want)
		}
	}
}

func TestDefinesChooseBranchesAndReachTheirConstants(t *testing.T) {
	const model = "const N = 1; if N > 1 { const K = 5; place big[K] } else { place small }"
	if got, want := written(t, model, map[string]int64{"N": 2, "K": 9}), written(t, "place big[9]", nil); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestConstantExpressions(t *testing.T) {
	for text, want := range map[string]int64{
		"2^3^2": 512, "-2^2": -4, "2*3^2": 18, "0^0": 1, "0^100": 0, "(-1)^1001": -1, "(-1)^1000": 1, "2^62": 1 << 62, "(-2)^63": -1 << 63,
		"min(3, -1, 2)": -1, "max(3, 4)": 4, "abs(2 - 5)": 3, "if 1 > 2 then 1 / 0 else 7": 7,
	} {
		if got := formattest.MustParse(t, "m.rpn", "place p; const C = "+text).Source.Constants["C"]; got != want {
			t.Errorf("%s is %d, want %d", text, got, want)
		}
	}
	for text, want := range map[string]bool{
		"1 < 1": false, "1 <= 1": true, "1 == 2": false, "1 != 2": true, "1 >= 2": false, "2 > 1": true, "not true": false,
		"true and true and false": false, "false or false or true": true, "false and 1 / 0 == 1": false, "true or 1 / 0 == 1": true,
		"false -> false": true, "true -> false": false, "true -> true": true,
	} {
		if got := formattest.MustParse(t, "m.rpn", "if "+text+" { place yes } else { place no }").Places[0].Name; (got == "yes") != want {
			t.Errorf("%s gives %s", text, got)
		}
	}
}

// These models are too long to be kept as test data.
func TestLimitsOfLongModels(t *testing.T) {
	var constants strings.Builder
	for i := range 1001 {
		fmt.Fprintf(&constants, "const c%d = 1\n", i)
	}
	for want, text := range map[string]string{
		"more than 1000 branches":  strings.Repeat("if false { } else ", 1002) + "{ }",
		"more than 1000 constants": "transition t {\n" + constants.String() + "}",
	} {
		if got := formattest.Diagnose(t, "m.rpn", text); len(got) != 1 || !strings.Contains(got[0].Message, want) {
			t.Errorf("got %v, want %q", got, want)
		}
	}
}
