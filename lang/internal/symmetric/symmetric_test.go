package symmetric_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
	"github.com/rpncheck/rpncheck/props"
)

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzSymmetricNet(f *testing.F) {
	formattest.FuzzCounted(f, "pnml", randomNet(1).xml, randomNet(2).xml, randomNet(3).xml)
}

// asLiteral takes each transition of a place/transition net for a step.
func asLiteral(net *petri.Net) literalNet {
	n := literalNet{initial: tokens{}}
	for _, p := range net.Places {
		if p.Tokens > 0 {
			n.initial[p.Name] = p.Tokens
		}
	}
	for _, t := range net.Transitions {
		s := step{name: t.Name, arcs: map[string]tokens{}}
		for kind, arcs := range map[string][]petri.Arc{"in": t.In, "out": t.Out, "read": t.Read, "inhibitor": t.Inhibit} {
			s.arcs[kind] = tokens{}
			for _, arc := range arcs {
				s.arcs[kind][net.Places[arc.Place].Name] = arc.Weight
			}
		}
		n.steps = append(n.steps, s)
	}
	return n
}

type graph struct {
	markings []tokens
	// edges has the target of each enabled step, for the first markings.
	edges []map[string]int
}

func (n literalNet) explore() (g graph) {
	const most = 40
	slices.SortFunc(n.steps, func(a, b step) int { return strings.Compare(a.name, b.name) })
	g.markings = []tokens{n.initial}
	numbers := map[string]int{fmt.Sprint(n.initial): 0}
	for i := 0; i < len(g.markings) && len(g.markings) < most; i++ {
		g.edges = append(g.edges, map[string]int{})
		for _, s := range n.steps {
			if next := s.fire(g.markings[i]); next != nil {
				key := fmt.Sprint(next)
				if _, seen := numbers[key]; !seen {
					numbers[key], g.markings = len(g.markings), append(g.markings, next)
				}
				g.edges[i][s.name] = numbers[key]
			}
		}
	}
	return g
}

func TestUnfoldingFiresAsTheColouredNet(t *testing.T) {
	moving := 0
	for seed := range uint64(400) {
		n := randomNet(seed)
		net, want := formattest.MustBeSilent(t, "m.pnml", n.xml), n.explore()
		nets := []*petri.Net{net}
		if seed%4 < 2 {
			to := []lang.Format{lang.RPN, lang.PNML}[seed%4]
			text, _, err := unboxed.Write(net, to)
			if err != nil {
				t.Fatal(err)
			}
			nets = append(nets, formattest.MustParse(t, "converted", string(text)))
		}
		for _, unfolded := range nets {
			if got := asLiteral(unfolded).explore(); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("seed %d:\ngot  %v\nwant %v\n%s", seed, got, want, n.xml)
			}
		}
		if len(want.markings) > 2 {
			moving++
		}
	}
	if moving < 80 {
		t.Errorf("only %d nets have more than two markings", moving)
	}
}

func isInstance(name, node string) bool { return name == node || strings.HasPrefix(name, node+"(") }

// canFire reports whether a run from a marking fires a transition.
func (g graph) canFire(from int, transition string, seen map[int]bool) bool {
	seen[from] = true
	for name, to := range g.edges[from] {
		if isInstance(name, transition) || !seen[to] && g.canFire(to, transition, seen) {
			return true
		}
	}
	return false
}

// verdicts reads properties off a whole graph.
func (g graph) verdicts(n literalNet) map[string]bool {
	want := map[string]bool{"live": true, "quasi-live": true, "safe": true, "stable-marking": false}
	names := slices.Clone(n.transitions)
	if len(n.steps) > 0 {
		names = append(names, n.steps[0].name)
	}
	for i, name := range names {
		once, live := g.canFire(0, name, map[int]bool{}), true
		for from := range g.markings {
			live = live && g.canFire(from, name, map[int]bool{})
		}
		want["live("+name+")"], want["quasi-live("+name+")"], want["reachable(enabled("+name+"))"] = live, once, once
		if i < len(n.transitions) {
			want["live"], want["quasi-live"] = want["live"] && live, want["quasi-live"] && once
		}
	}
	for _, place := range n.places {
		counts := make([]int64, len(g.markings))
		for i, m := range g.markings {
			for name, count := range m {
				if isInstance(name, place) {
					counts[i] += count
				}
			}
		}
		most := slices.Max(counts)
		want[fmt.Sprintf("reachable(count(%s) >= %d)", place, most)], want[fmt.Sprintf("reachable(count(%s) > %d)", place, most)] = true, false
		want["safe"], want["stable-marking"] = want["safe"] && most <= 1, want["stable-marking"] || most == slices.Min(counts)
	}
	return want
}

func TestPropertiesSpeakOfColouredNodes(t *testing.T) {
	outcomes := map[string]int{}
	for seed := range uint64(200) {
		n := randomNet(seed)
		g := n.explore()
		if len(g.edges) < len(g.markings) {
			continue
		}
		net, want := unboxed.Box(formattest.MustParse(t, "m.pnml", n.xml)), g.verdicts(n)
		var properties []props.Property
		for _, text := range slices.Sorted(maps.Keys(want)) {
			property, err := props.Parse(net, text)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			properties = append(properties, property)
		}
		results, err := checker.Verify(t.Context(), net, properties, checker.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, r := range results {
			if r.Verdict == props.Unknown || (r.Verdict == props.Holds) != want[r.Property] {
				t.Errorf("seed %d: %s is %v: %s", seed, r.Property, r.Verdict, r.Reason)
			}
			outcomes[fmt.Sprint(r.Property, want[r.Property])]++
		}
	}
	for _, property := range []string{"live", "quasi-live", "safe", "stable-marking"} {
		if outcomes[property+"true"] == 0 || outcomes[property+"false"] == 0 {
			t.Errorf("%s has one verdict on all the nets", property)
		}
	}
}

// wide has a place of 10^18 colours, and a transition with the given arcs and guard.
func wide(guard, in, out string) string {
	text := `<namedsort id="D"><finiteintrange start="1" end="1000000"/></namedsort><namedsort id="D3"><productsort>` + strings.Repeat(userSort("D"), 3) + `</productsort></namedsort>`
	for _, v := range []string{"x", "y", "z"} {
		text += `<variabledecl id="` + v + `">` + userSort("D") + `</variabledecl>`
	}
	return formattest.InNet(label("declaration", "<declarations>"+text+"</declarations>") +
		`<place id="p">` + label("type", userSort("D3")) + label("hlinitialMarking", op("tuple", number(1), number(2), number(3))) + `</place>` +
		`<transition id="t">` + label("condition", guard) + `</transition><arc source="p" target="t">` + label("hlinscription", in) +
		`</arc><arc source="t" target="p">` + label("hlinscription", out) + `</arc>`)
}

func TestOnlyWhatCanOccurIsUnfolded(t *testing.T) {
	x, y, z := ref("x"), ref("y"), ref("z")
	net := formattest.MustBeSilent(t, "m.pnml", wide(op("lessthan", x, number(3)), op("tuple", x, y, z), op("tuple", y, z, x)))
	const want = "p(1,2,3)=1 p(2,3,1) p(3,1,2) | t(1,2,3) in p(1,2,3):1 out p(2,3,1):1 | t(2,3,1) in p(2,3,1):1 out p(3,1,2):1"
	if got := formattest.Outline(net); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTooLargeAnUnfoldingIsRefused(t *testing.T) {
	x, y, z := ref("x"), ref("y"), ref("z")
	got := formattest.Diagnose(t, "m.pnml", wide(op("lessthan", x, number(3)), op("tuple", x, number(2), number(3)), op("tuple", x, y, z))).Error()
	if !strings.Contains(got, "1000000000000000000 places") || !strings.Contains(got, "limit of 1000000 transitions") {
		t.Errorf("got %.300s", got)
	}
}
