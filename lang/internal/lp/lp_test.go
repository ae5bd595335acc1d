package lp_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestCommentsAndStringsAreThoseOfClingo(t *testing.T) {
	for text, want := range map[string][]string{
		"%*\n% see %* below\n*%\nholds(q,b,0).\n% *%": {"p", "q"},
		"%* 50% *% holds(q,b,0).\n*% holds(r,c,0).":   {"p", "r"},
		"%* %* *% holds(q,b,0). *% holds(r,c,0).":     {"p", "r"},
		"%*% holds(q,b,0).\n*% holds(r,c,0).":         {"p", "r"},
		"%**% holds(q,b,0). #! holds(r,c,0).":         {"p", "q"},
		`%* " *% holds("%*",b,0).`:                    {"p", "%*"},
		`holds("\\n\"",b,0). holds(q'r,c,0).`:         {"p", `\n"`, "q'r"},
		"holds(\"in\u00a0box\",b,0). holds('q',c,0).": {"p", "in\u00a0box", "'q'"},
	} {
		var got []string
		for _, place := range formattest.MustBeSilent(t, "m.lp", "holds(p,a,0).\n"+text).Places {
			got = append(got, place.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestFactsAreWrittenWithTheEscapesOfClingo(t *testing.T) {
	text, _, err := unboxed.Write(formattest.MustParse(t, "m.rpn", `place "in\u00a0box\u00ad \"\\" = a`), lang.LP)
	if want := "holds(\"in\u00a0box\u00ad " + `\"\\",a,0).`; err != nil || !strings.Contains(string(text), want) {
		t.Errorf("got %q, %v", text, err)
	}
	for _, model := range []string{`place "a\u2028b" = a`, `place p = "e\u0301"`} {
		if _, _, err := unboxed.Write(formattest.MustParse(t, "m.rpn", model), lang.LP); err == nil || !strings.Contains(err.Error(), "no fact can spell") {
			t.Errorf("%s: got %v", model, err)
		}
	}
}

func TestEscapesOfEarlierReleasesLoadWithAWarning(t *testing.T) {
	for written, want := range map[string]string{
		`"in\u00a0box"`: "in\u00a0box",
		`"e\u0301"`:     "e\u0301",
		`"\U000e0001"`:  "\U000e0001",
		`f("a\tb")`:     `f("a\tb")`,
	} {
		net := formattest.MustParse(t, "m.lp", "holds("+written+",a,0).")
		if got := net.Source.Warnings; net.Places[0].Name != want || len(got) != 1 || !strings.Contains(got[0].Message, "would refuse") {
			t.Errorf("%s: got %q and %v", written, net.Places[0].Name, got)
		}
	}
}
