package play

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
)

func TestTracesSplitAndJoin(t *testing.T) {
	net := &petri.Net{Transitions: []petri.Transition{{Name: "ER"}, {Name: "ER Triage"}, {Name: "Triage"}, {Name: `a,"b`}, {Name: "t[1]"}}}
	for text, want := range map[string][]string{
		"":                         {},
		" ER,\t~t[ 1 ]\n":          {"ER", "~t[1]"},
		`~ER Triage ER`:            {"~ER Triage", "ER"},
		`"ER" Triage ~"ER Triage"`: {"ER", "Triage", "~ER Triage"},
		`"a,\"b" t(x, y)`:          {`a,"b`, "t(x,y)"},
	} {
		if got, err := SplitTrace(net, text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
	steps := []string{"~ER Triage", `a,"b`, "t[1]"}
	if got, err := SplitTrace(net, JoinTrace(steps)); err != nil || !slices.Equal(got, steps) {
		t.Errorf("round trip: got %q, %v", got, err)
	}
	if _, err := SplitTrace(net, `"ER`); err == nil {
		t.Error("an open quote was accepted")
	}
}
