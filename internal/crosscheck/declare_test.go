package crosscheck

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// violations describes the words that break each template, in which x and y are its activities and z any other.
var violations = map[string]string{
	"Existence[x]": "^[^x]*$", "Existence3[x]": "^[^x]*(x[^x]*){0,2}$", "Absence[x]": "x", "Absence3[x]": "x.*x.*x",
	"Exactly2[x]": "^[^x]*(x[^x]*)?$|x.*x.*x", "Init[x]": "^$|^[^x]", "End[x]": "^$|[^x]$",
	"Choice[x, y]": "^z*$", "Exclusive Choice[x, y]": "^z*$|x.*y|y.*x",
	"Responded Existence[x, y]": "^z*x[xz]*$", "Co-Existence[x, y]": "^z*x[xz]*$|^z*y[yz]*$",
	"Response[x, y]": "x[^y]*$", "Precedence[x, y]": "^[^x]*y", "Succession[x, y]": "x[^y]*$|^[^x]*y",
	"Alternate Response[x, y]": "xz*(x|$)", "Alternate Precedence[x, y]": "(^|y)z*y", "Alternate Succession[x, y]": "xz*(x|$)|(^|y)z*y",
	"Chain Response[x, y]": "x([^y]|$)", "Chain Precedence[x, y]": "(^|[^x])y", "ChainSuccession[x, y]": "x([^y]|$)|(^|[^x])y",
	"Not Co-Existence[x, y]": "x.*y|y.*x", "Not Responded Existence[x, y]": "x.*y|y.*x",
	"Not Response[x, y]": "x.*y", "Not Precedence[x, y]": "x.*y", "Not Succession[x, y]": "x.*y", "Not Succession[x, x]": "x.*x",
	"Not Chain Response[x, y]": "xy", "Not Chain Precedence[x, y]": "xy", "Not Chain Succession[x, y]": "xy", "Not Chain Succession[x, x]": "xx",
}

type constraint struct {
	text     string
	violated *regexp.Regexp
}

func instance(template string, random *rand.Rand) constraint {
	order := random.Perm(3)
	letters := strings.NewReplacer("x", "abc"[order[0]:][:1], "y", "abc"[order[1]:][:1], "z", "abc"[order[2]:][:1])
	name, arguments, _ := strings.Cut(template, "[")
	return constraint{name + "[" + letters.Replace(arguments), regexp.MustCompile(letters.Replace(violations[template]))}
}

func satisfies(word string, constraints []constraint) bool {
	return !slices.ContainsFunc(constraints, func(c constraint) bool { return c.violated.MatchString(word) })
}

func specification(constraints []constraint, opts lang.Options) *petri.Net {
	text := "activity a\nactivity b\nactivity c\n"
	for _, c := range constraints {
		text += c.text + "\n"
	}
	return trial.Must(unboxed.Parse("random.decl", []byte(text), opts))
}

func TestPatternsAcceptWhatTheirTemplatesDo(t *testing.T) {
	templates, random := slices.Sorted(maps.Keys(violations)), rand.New(rand.NewPCG(5, 6))
	conflicts := 0
	for round := range len(templates) + 80 {
		constraints := []constraint{instance(templates[round%len(templates)], random)}
		for i := 0; round >= len(templates) && i < 1+round%4; i++ {
			constraints = append(constraints, instance(templates[random.IntN(len(templates))], random))
		}
		shortest := -1
		for _, counting := range []bool{false, true} {
			eachWord(rewritten(specification(constraints, lang.Options{CountingPatterns: counting})), func(word string, accepted bool) {
				if accepted != satisfies(word, constraints) {
					t.Fatalf("%v, counting %v: %q is accepted: %v", constraints, counting, word, accepted)
				} else if accepted && shortest < 0 {
					shortest = len(word)
				}
			})
		}
		net := specification(constraints, lang.Options{})
		results := trial.Must(trial.Verify(t.Context(), net, append(trial.Must(unboxed.Declared(net)), trial.Must(unboxed.Property(net, "bounded"))), checker.Options{}))
		if slices.ContainsFunc(results, func(r checker.Result) bool { return r.Verdict == formula.Unknown }) || results[3].Verdict != formula.Holds ||
			shortest >= 0 && (results[0].Verdict != formula.Holds || len(results[0].Trace.Moves) != shortest+1) {
			t.Fatalf("%v: %+v, but the shortest word has length %d", constraints, results, shortest)
		}
		if results[0].Verdict == formula.Fails {
			conflicts++
			checkConflict(t, net, constraints, results[0].Culprits)
		}
	}
	if conflicts < 5 {
		t.Errorf("only %d specifications had a conflict", conflicts)
	}
}

func checkConflict(t *testing.T, net *petri.Net, all []constraint, culprits []string) {
	var named []constraint
	for _, culprit := range culprits {
		named = append(named, all[slices.Index(net.Constraints(), culprit)])
	}
	for spared := range len(named) + 1 {
		satisfiable, rest := false, slices.Concat(named[:spared], named[min(spared+1, len(named)):])
		eachWord(net, func(word string, _ bool) { satisfiable = satisfiable || satisfies(word, rest) })
		if satisfiable != (spared < len(named)) {
			t.Errorf("%v is no minimal conflict: without number %d, satisfiable is %v", culprits, spared, satisfiable)
		}
	}
}
