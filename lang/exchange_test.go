package lang_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

var exchanged = []lang.Format{lang.LoLA, lang.TINA, lang.APT}

func canSay(to lang.Format, net *petri.Net) bool {
	resets := slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return len(t.Reset) > 0 })
	inhibits := slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return len(t.Inhibit) > 0 })
	capacities := slices.ContainsFunc(net.Places, func(p petri.Place) bool { return p.Capacity > 0 })
	return !resets && (to == lang.TINA || !inhibits && !capacities)
}

func checkExchange(t *testing.T, net *petri.Net, to lang.Format) *petri.Net {
	text, _, err := unboxed.Write(net, to)
	if (err == nil) != canSay(to, net) {
		t.Fatalf("%s as %s: error %v", net.Name, to, err)
	}
	if err != nil {
		return nil
	}
	back := formattest.MustBeSilent(t, "no-ending", string(text))
	before, after := reference.PT{Net: net}, reference.PT{Net: back}
	space := before.Explore(60)
	sameSteps := func(m reference.Counts) bool { return reflect.DeepEqual(before.Enabled(m), after.Enabled(m)) }
	if !reflect.DeepEqual(space, after.Explore(60)) || slices.ContainsFunc(space.Markings, func(m reference.Counts) bool { return !sameSteps(m) }) {
		t.Fatalf("%s behaves differently as\n%s", formattest.Outline(net), text)
	}
	return back
}

func TestRandomNetsKeepTheirRunsInTheFormatsOfOtherTools(t *testing.T) {
	for seed := range uint64(160) {
		net := formattest.MustParse(t, "m.rpn", randomnet.PT(seed))
		for _, to := range exchanged {
			checkExchange(t, net, to)
		}
		for i := range net.Transitions {
			net.Transitions[i].Reset = nil
		}
		checkExchange(t, net, lang.TINA)
	}
}

func TestOddNamesStayApart(t *testing.T) {
	names := []string{"a b", "a_b", "a,b", "a_b_2", "PLACE", "tr", "PN", "/*", `{\}`, `\`, `"`, "'", "1x", "7", "é", "#", "->", ".places"}
	net := &petri.Net{Name: `a "{net}"`, Class: petri.PlaceTransition}
	for i, name := range names {
		net.Places = append(net.Places, petri.Place{Name: name, Tokens: int64(i % 2)})
		net.Transitions = append(net.Transitions, petri.Transition{Name: name, In: []petri.Arc{{Place: i, Weight: 1}}})
	}
	for _, to := range exchanged {
		if back := checkExchange(t, net, to); to == lang.TINA && formattest.Outline(back) != formattest.Outline(net) {
			t.Errorf("TINA can spell every name, but gave %s", formattest.Outline(back))
		}
		if _, warnings, _ := unboxed.Write(net, to); strings.Contains(fmt.Sprint(warnings), "other names") != (to != lang.TINA) {
			t.Errorf("%s gave the warnings %q", to, warnings)
		}
	}
}

func TestFilesOfOtherToolsAreRefusedByName(t *testing.T) {
	const prologue = "<?xml version=\"1.0\"?>\n<!-- saved -->\n"
	for _, c := range []struct{ ending, text, want string }{
		{".ll_net", "PEP\nPTNet\nFORMAT_N\nPL\n\"p\"M1\n", "PEP"},
		{".PNPRO", prologue + `<project name="a" version="121"><gspn name="n"/></project>`, "GreatSPN"},
		{".net", "|0|\n|\nf 0 1 0 1 0 0 0\n", "GreatSPN"},
		{".def", "|256\n%\n|\n", "GreatSPN"},
		{".g", "# stg\n.model m\n.inputs a\n.graph\na+ a-\n.end\n", "Petrify"},
		{".g", ".name m\n.dummy a\n.graph\np a\n.end\n", "Petrify"},
		{".spec", "# safe\nvars\n x y\nrules\n x >= 1 -> x' = x-1;\n", "MIST"},
		{".cpn", prologue + `<!DOCTYPE workspaceElements PUBLIC "a" "b"><workspaceElements/>`, "CPN Tools"},
		{".bpmn", prologue + `<b:definitions xmlns:b="http://www.omg.org/spec/BPMN/20100524/MODEL"/>`, "BPMN"},
		{".json", "{\n\"tasks\": [\"a\"],\n\"constraints\": [\n{\"template\": \"Init\"}]}", "MINERful"},
		{".csv", "'Constraint';'Template';'Activation'\n", "MINERful"},
	} {
		for _, name := range []string{"m" + c.ending, "m", "m.xml", "m.rpn"} {
			if _, err := lang.Parse(name, []byte(c.text), lang.Options{}); err == nil || !strings.Contains(err.Error(), c.want+",") && !strings.Contains(err.Error(), c.want+" diagram") {
				t.Errorf("%s of %s: got %v", name, c.want, err)
			}
		}
	}
	if _, err := lang.Parse("m.spec", []byte("?"), lang.Options{}); err == nil || !strings.Contains(err.Error(), "MIST") {
		t.Errorf("by the ending alone: got %v", err)
	}
}

func TestContentOutweighsAnEndingThatOtherFilesShare(t *testing.T) {
	for _, name := range []string{"m.net", "m.lola", "m.apt", "m.spec"} {
		for text, want := range map[string]string{"net tr: pt\nplace p": ".rpn", formattest.InNet(formattest.PlaceAndTransition): "PNML"} {
			if got := formattest.MustParse(t, name, text).Source.Format; got != want || lang.IsModelFile(name) {
				t.Errorf("%s was read as %s, or would be searched for in folders", name, got)
			}
		}
	}
}
