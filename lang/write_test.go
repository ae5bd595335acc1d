package lang_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

// netFacts lists a net by names, so that the order of its parts does not matter.
func netFacts(net *petri.Net) []string {
	facts := []string{net.Class.String()}
	add := func(parts ...any) { facts = append(facts, fmt.Sprintf("%#v", parts)) }
	name := func(token int) string {
		if token >= len(net.Reversing.Tokens) {
			return fmt.Sprint("variable ", token-len(net.Reversing.Tokens))
		}
		return net.Reversing.Tokens[token].Name + "=" + net.Datum(token)
	}
	bond := func(b petri.Bond) [2]string {
		x, y := name(b.A), name(b.B)
		return [2]string{min(x, y), max(x, y)}
	}
	arcs := func(owner, kind string, list []petri.Arc) {
		for _, arc := range list {
			place := net.Places[arc.Place].Name
			add(owner, kind, place, arc.Weight)
			for absent, tokens := range [][]int{arc.Named.Tokens, arc.Named.AbsentTokens} {
				for _, token := range tokens {
					add(owner, kind, place, absent, name(token))
				}
			}
			for absent, bonds := range [][]petri.Bond{arc.Named.Bonds, arc.Named.AbsentBonds} {
				for _, b := range bonds {
					add(owner, kind, place, absent, bond(b))
				}
			}
		}
	}
	for _, place := range net.Places {
		add("place", place.Name, place.Tokens, place.Capacity)
	}
	for _, token := range net.Reversing.Tokens {
		if token.Place != petri.Nowhere {
			add("token", token.Name, net.Places[token.Place].Name)
		}
	}
	for _, b := range net.Reversing.Bonds {
		add(bond(b))
	}
	for _, t := range net.Transitions {
		add("transition", t.Name, t.Reversing.Irreversible, t.Reversing.Variables, t.Reversing.When == nil, t.Reversing.UndoWhen == nil)
		for kind, list := range map[string][]petri.Arc{"in": t.In, "out": t.Out, "read": t.Read, "inhibit": t.Inhibit} {
			arcs(t.Name, kind, list)
		}
		for _, place := range t.Reset {
			add(t.Name, "reset", net.Places[place].Name)
		}
	}
	for i, marking := range net.FinalMarkings {
		add("final", i)
		arcs(strconv.Itoa(i), "final", marking)
	}
	slices.Sort(facts)
	return facts
}

func writeAndRead(t *testing.T, net *petri.Net, to lang.Format) *petri.Net {
	t.Helper()
	text, _, err := unboxed.Write(net, to)
	if err != nil {
		t.Fatalf("%s: %v", net.Name, err)
	}
	back := formattest.MustParse(t, "back."+string(to), string(text))
	got, want := netFacts(back), netFacts(net)
	for i := range max(len(got), len(want)) {
		if i >= min(len(got), len(want)) || got[i] != want[i] {
			t.Fatalf("%s as %s: got %.300s, want %.300s", net.Name, to, fmt.Sprint(got[i:]), fmt.Sprint(want[i:]))
		}
	}
	if to == lang.RPN {
		if formatted, err := lang.Reformat("back.rpn", text); err != nil || string(formatted) != string(text) {
			t.Fatalf("not canonical (%v):\n%s\n%s", err, text, formatted)
		}
	}
	return back
}

func checkRoundTrips(t *testing.T, net *petri.Net) {
	t.Helper()
	back := writeAndRead(t, net, lang.RPN)
	sameLabel := func(a, b petri.Transition) bool { return a.Label == b.Label || a.Label == a.Name && b.Label == "" }
	// A line about other constants is left out, since the output has none.
	expects := slices.DeleteFunc(slices.Clone(net.Source.Expects), func(line petri.ExpectLine) bool { return !line.IsAbout(net) })
	if back.Name != net.Name || back.Strategy != net.Strategy || len(back.Source.Expects) != len(expects) || !slices.EqualFunc(net.Transitions, back.Transitions, sameLabel) {
		t.Errorf("%s: the name, strategy, labels or expect lines differ", net.Name)
	}
	conditional := func(t petri.Transition) bool { return t.Reversing.When != nil || t.Reversing.UndoWhen != nil }
	if len(net.Reversing.Types) > 0 || slices.ContainsFunc(net.Transitions, conditional) || net.Class > petri.PlaceTransition || net.History != nil {
		return
	}
	if net.Class == petri.Reversing {
		writeAndRead(t, net, lang.LP)
	} else {
		writeAndRead(t, net, lang.PNML)
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	for _, pattern := range []string{"models/*.rpn", "../shared/reversing/*/*", "../shared/pnml/*ml"} {
		t.Run(pattern, func(t *testing.T) {
			paths, _ := filepath.Glob("../" + pattern)
			if _, err := os.Stat("../../shared"); err != nil && len(paths) == 0 {
				t.Skip("the shared folder is absent")
			}
			loaded := 0
			for _, path := range paths {
				if net, err := unboxed.Load(path, lang.Options{}); err == nil {
					loaded++
					t.Run(filepath.Base(path), func(t *testing.T) { checkRoundTrips(t, net) })
				}
			}
			if loaded == 0 {
				t.Error("no model was read")
			}
		})
	}
}

var nastyNames = []string{
	"a", "Upper", "two words", `q"uote`, `back\slash`, "<b>&amp;]]>", "not", "in", "capacity", "transition", "final", "x[1]", "x[-2][3]", "x[01]",
	"x[-9223372036854775808]", "7", "007", "f(1,a)", "a-b", "#c", "%c", "//", "é", "日本", "p1", "t1", "a1", "net1", "_", "a.b", "r\u202el", "{;}",
}

func randomModel(random *rand.Rand, pt bool) string {
	pick := func(n int) (names []string) {
		for _, i := range random.Perm(len(nastyNames))[:n] {
			names = append(names, strconv.Quote(nastyNames[i]))
		}
		return names
	}
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	places, tokens := pick(4), pick(5)
	place := func() string { return places[random.IntN(len(places))] }
	if pt {
		line("net %s: pt\nfinal %s: 2, %s", pick(1)[0], places[0], places[1])
	} else {
		line("net %s\nplace %s = %s-%s", pick(1)[0], places[0], tokens[0], tokens[4])
	}
	for i, name := range places {
		if pt {
			line("place %s = %d%s", name, random.IntN(3), []string{"", " capacity 5"}[random.IntN(2)])
		} else {
			line("place %s = %s", name, tokens[i])
		}
	}
	for _, name := range pick(3) {
		line("transition %s {", name)
		if k := random.Perm(5); pt {
			for _, kind := range []string{"in", "out", "read", "inhibit"} {
				line("%s %s: %d", kind, place(), 1+random.IntN(3))
			}
			line("reset %s", place())
		} else {
			a, b, c := tokens[k[0]], tokens[k[1]], tokens[k[2]]
			line("in %s: %s-%s; in %s: %s, !%s, !%s-%s", place(), a, b, place(), c, tokens[k[3]], c, tokens[k[4]])
			line("out %s: %s; out %s: %s-%s; %s", place(), a, place(), b, c, []string{"", "irreversible"}[random.IntN(2)])
		}
		line("}")
	}
	return text.String()
}

func TestRandomNetsWithOddNamesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		checkRoundTrips(t, formattest.MustParse(t, "random.rpn", randomModel(random, i%2 == 1)))
	}
}

func TestPNMLKeepsSharedLabelsAndWarnsOfTheRest(t *testing.T) {
	net := formattest.MustParse(t, "l.rpn", `net l: pt; place p; transition t { label "go"; in p }; transition u { label "go"; out p }`)
	if back := writeAndRead(t, net, lang.PNML); back.Transitions[0].Label != "go" || back.Transitions[1].Label != "go" {
		t.Errorf("got %+v", back.Transitions)
	}
	net = formattest.MustParse(t, "l.rpn", `net l: pt; place "a  b"; transition t { label "go"; in "a  b" }`)
	_, warnings, err := unboxed.Write(net, lang.PNML)
	if all := strings.Join(warnings, "\n"); err != nil || !strings.Contains(all, "some labels") || !strings.Contains(all, "other names") {
		t.Errorf("got %q, %v", warnings, err)
	}
}

const propertiesRPN = `const N = 2; const free = 3
place p = a-i, "not"; place "two words", i
for i in 0..1 {
  property at[i] = reachable(a-i in i and count(i) == i - (N - free) * -(1 + i) or not "not" in p)
  expect forward: at[i] fails
}
property nested = invariant((true -> false) -> not (stuck or initial) and (count("two words") % N < 4 / (N * N) -> not not true))
expect deadlock-free fails
expect backtrack: states N - 1
`

func TestPropertiesKeepTheirMeaning(t *testing.T) {
	net := formattest.MustParse(t, "p.rpn", propertiesRPN)
	meaning := func(net *petri.Net) (all []any) {
		declared, err := unboxed.Declared(net)
		expectations, expectErr := unboxed.Expectations(net)
		if err != nil || expectErr != nil {
			t.Fatal(err, expectErr)
		}
		for _, property := range declared {
			all = append(all, property.Name, property.Kind, property.Formula)
		}
		for _, e := range expectations {
			all = append(all, e.Strategy, e.Subject, e.Verdict, e.Count, e.Property.Kind, e.Property.Formula)
		}
		return all
	}
	if !reflect.DeepEqual(meaning(writeAndRead(t, net, lang.RPN)), meaning(net)) {
		t.Error("the properties differ")
	}
}
