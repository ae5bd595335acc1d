package props_test

import (
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

func loadShiftedNames(t *testing.T) *petri.Net {
	net, err := unboxed.Parse("m.pnml", []byte(`<pnml><net>
		<place id="P0"><name>P1</name></place><place id="P1"><name>P2</name></place>
		<transition id="idle"/><transition id="t-7"><name>pay</name></transition></net></pnml>`), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestNamesWinOverAliases(t *testing.T) {
	net := loadShiftedNames(t)
	for name, want := range map[string]int{"P0": 0, "P1": 0, "P2": 1} {
		got, err := unboxed.Property(net, "reachable(count("+name+") > 0)")
		if err != nil || got.Formula.Args[0].Quantity.Place != want {
			t.Errorf("%s is not place %d: %v", name, want, err)
		}
	}
	for _, name := range []string{"pay", `"t-7"`} {
		if got, err := unboxed.Property(net, "reachable(enabled("+name+"))"); err != nil || got.Formula.Transition != 1 {
			t.Errorf("%s is not transition 1: %v", name, err)
		}
	}
}

func TestMistakesAboutPlaceTransitionNets(t *testing.T) {
	net := loadShiftedNames(t)
	for formula, want := range map[string]string{
		"a in P1":       "write count(P1) > 0",
		"bonded(a, b)":  "has no bonds",
		"undoable(pay)": "runs forward only",
		"P0 + 1 > 2":    "write count(P0)",
		"pay":           "write enabled(pay) or fired(pay)",
		"enabled(t-7)":  "quote a name",
	} {
		if _, err := unboxed.Property(net, "reachable("+formula+")"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: wanted %q, got %v", formula, want, err)
		}
	}
}
