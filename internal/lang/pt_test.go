package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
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

// outline writes a place/transition net on one line, with name/alias=tokens<=capacity for a place.
func outline(net *petri.Net) string {
	var out strings.Builder
	optional := func(prefix string, value any) {
		if text := fmt.Sprint(value); text != "" && text != "0" {
			out.WriteString(prefix + text)
		}
	}
	list := func(word string, arcs []petri.Arc) {
		for _, arc := range arcs {
			fmt.Fprintf(&out, " %s %s:%d", word, net.Places[arc.Place].Name, arc.Weight)
		}
	}
	for _, place := range net.Places {
		out.WriteString(" " + place.Name)
		optional("/", place.Alias)
		optional("=", place.Tokens)
		optional("<=", place.Capacity)
	}
	for _, transition := range net.Transitions {
		out.WriteString(" | " + transition.Name)
		optional("/", transition.Alias)
		optional(" label ", transition.Label)
		list("in", transition.In)
		list("out", transition.Out)
		list("read", transition.Read)
		list("inhibit", transition.Inhibit)
		for _, place := range transition.Reset {
			out.WriteString(" reset " + net.Places[place].Name)
		}
	}
	for _, marking := range net.FinalMarkings {
		out.WriteString(" |")
		list("final", marking)
	}
	return strings.TrimSpace(out.String())
}

func TestPlaceTransitionLines(t *testing.T) {
	net := mustParse(t, "m.rpn", samplePT)
	want := "a=3<=9223372036854775807 b=1<=3 c | t label go on in a:3 in b:2 out c:6" +
		" | u read a:5 inhibit b:2 inhibit c:1 reset c reset a | idle | final a:3 final c:1"
	if got := outline(net); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if net.Class.String() != "pt" || net.Strategy != petri.Forward || net.Source.Format != ".rpn" {
		t.Errorf("got class %v, strategy %v, format %v", net.Class, net.Strategy, net.Source.Format)
	}
}

func TestKeywordsNamePlaces(t *testing.T) {
	net := mustParse(t, "m.rpn", "net pt: pt; place capacity capacity 1, net, in; transition label { in in, net; out capacity }")
	if got, want := outline(net), "capacity<=1 net in | label in in:1 in net:1 out capacity:1"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func FuzzPT(f *testing.F) { fuzzCounted(f, "pt.rpn", samplePT) }

func fuzzCounted(f *testing.F, format string, samples ...string) {
	fuzzReader(f, format, samples, func(t *testing.T, net *petri.Net) {
		if net.Class != petri.PlaceTransition {
			return
		}
		names := map[string]bool{}
		for _, place := range net.Places {
			if _, err := net.Source.Parser.ParseTerm("name", petri.Spell(place.Name)); err != nil || names[place.Name] {
				t.Errorf("the name %q is of no use: %v", place.Name, err)
			}
			names[place.Name] = true
			if place.Tokens < 0 || place.Capacity != 0 && place.Capacity < place.Tokens {
				t.Errorf("ill-formed place accepted: %+v", place)
			}
		}
		for _, transition := range net.Transitions {
			for _, arcs := range [][]petri.Arc{transition.In, transition.Out, transition.Read, transition.Inhibit} {
				seen := make([]bool, len(net.Places))
				for _, arc := range arcs {
					if arc.Weight < 1 || seen[arc.Place] {
						t.Errorf("ill-formed transition accepted: %+v", transition)
					}
					seen[arc.Place] = true
				}
			}
		}
	})
}
