package lola_test

import (
	"context"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
	"github.com/rpncheck/rpncheck/lang/internal/lola"
)

func TestFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"FORMULA REACHABLE p = 1 AND DEADLOCK;":  "ctl(EF (count(p) == 1 and deadlock))",
		"EF p = 1 AND DEADLOCK":                  "ctl(EF (count(p) == 1) and deadlock)",
		"INVARIANT p#1 : IMPOSSIBLE FIREABLE(t)": "ctl(AG (count(p) != 1)); ctl(AG (not enabled(t)))",
		"AGEF INITIAL":                           "ctl(AG (EF initial))",
		"ALLPATH ALWAYS EXPATH NEXTSTATE TRUE":   "ctl(AG (EX true))",
		"G EF INITIAL":                           "ctl(AG (EF initial))",
		"A (DEADLOCK UNTIL INITIAL)":             "ctl(A[deadlock U initial])",
		"A (DEADLOCK R INITIAL)":                 "ctl(not E[not deadlock U not initial])",
		"(DEADLOCK RELEASE INITIAL)":             "ltl(not (not deadlock U not initial))",
		"X DEADLOCK":                             "ltl(X deadlock)",
		"A G EVENTUALLY DEADLOCK":                "ltl(G (F deadlock))",
		"EGF DEADLOCK":                           "possible(G (F deadlock))",
		"NOT AGF DEADLOCK":                       "possible(not (G (F deadlock)))",
		"2*p - 1 + p <= 3":                       "ctl(2 * count(p) + count(p) - 1 <= 3)",
		"TRUE -> FALSE -> DEADLOCK OR INITIAL":   "ctl((true -> false) -> deadlock or initial)",
		"DEADLOCK XOR INITIAL":                   "ctl(not ((deadlock -> initial) and (initial -> deadlock)))",
		"{ comment } MAX(p + q)":                 "bound(p, q)",
	} {
		got, err := formattest.LoadQueries(t, "q.formula", text)
		if err != nil || got != want {
			t.Errorf("%s\n got %s, %v\nwant %s", text, got, err, want)
		}
	}
}

func TestFormulaErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "found the end of the file",
		"AG EGF DEADLOCK":                        "CTL*",
		"MAX(2 * p)":                             "sum of different places",
		"MAX(p + p)":                             "sum of different places",
		"EF MAX(p) > 1":                          "MAX cannot be part",
		"EF p >= oo":                             "oo, for any number",
		"A DEADLOCK U INITIAL":                   "U and R need brackets",
		"EF (p = 1":                              "expected `)`",
		strings.Repeat("(", 9999):                "nested more than",
		strings.Repeat("X", 9999):                "nested more than",
		"TRUE" + strings.Repeat(" XOR TRUE", 40): "nested too deeply",
	} {
		if _, err := formattest.LoadQueries(t, "q.formula", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzFormulas(f *testing.F) {
	f.Add("FORMULA AG (a-b>=1 -> E (F = 2*F U NOT FIREABLE(t))) XOR INITIAL; MAX(F + a-b)")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode(context.Background(), "q", []byte(text))
		if err != nil {
			return
		}
		report := &source.Report{File: file}
		read := lola.ReadFormulas(report, formattest.MustParse(t, "m.lola", "PLACE F, a-b; MARKING; TRANSITION t CONSUME; PRODUCE;"))
		if report.Err() == nil && (len(read) == 0 || read[0].Body == nil) {
			t.Error("neither a formula nor an error")
		}
	})
}
