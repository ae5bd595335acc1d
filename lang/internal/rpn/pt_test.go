package rpn_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

const samplePT = `const N = 2
transition t { in a, b: N; in a: 2; out c: N*3; label "go on" }
transition u { read a: 2, a: 5, a: 3; inhibit b: 4, b: 2, b: 3, c; reset c, a, c }
transition idle {}
place a = N, b capacity 3 = 1, c
place a = 1 capacity 9223372036854775807
final a: 2, c, a
net sample: pt
`

func TestPlaceTransitionLines(t *testing.T) {
	net := formattest.MustParse(t, "m.rpn", samplePT)
	want := "a=3<=9223372036854775807 b=1<=3 c | t label go on in a:3 in b:2 out c:6" +
		" | u read a:5 inhibit b:2 inhibit c:1 reset c reset a | idle | final a:3 final c:1"
	if got := formattest.Outline(net); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if net.Class.String() != "pt" || net.Strategy != petri.Forward || net.Source.Format != ".rpn" {
		t.Errorf("got class %v, strategy %v, format %v", net.Class, net.Strategy, net.Source.Format)
	}
}

func TestKeywordsNamePlaces(t *testing.T) {
	net := formattest.MustParse(t, "m.rpn", "net pt: pt; place capacity capacity 1, net, in; transition label { in in, net; out capacity }")
	if got, want := formattest.Outline(net), "capacity<=1 net in | label in in:1 in net:1 out capacity:1"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func FuzzPT(f *testing.F) { formattest.FuzzCounted(f, "pt.rpn", samplePT) }
