package checker_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// Each of these nets needs a part of some method's argument that random nets seldom do.
var rareCases = []struct {
	name     string
	strategy petri.Strategy
	net, run string
	// counts are further facts that tell the states of the run from those of others.
	counts, properties []string
}{
	{name: "an older occurrence decides whether an undo tears a molecule", strategy: petri.OutOfCausal, net: `
		place p = a-b
		place q, r
		transition split { in p: a-b; out p: a; out q: b }
		transition part { in p: a; in q: b; out p: a; out r: b }
		transition stay { in p: a; out p: a }`,
		run: "split stay part stay ~split"},
	{name: "a buried occurrence explains a bond", strategy: petri.OutOfCausal, net: `
		place p = a-b
		place q, r, s
		transition split { in p: a-b; out q: a, b; irreversible }
		transition bury { in q: a, b; out r: a, b; irreversible }
		transition join { in r: a, b; out s: a-b }
		transition stay { in s: a; out s: a }`,
		run: "split bury join stay ~stay ~join"},
	{name: "a law needs a count beyond the depth", strategy: petri.Collective, net: `
		place p = a
		place q
		transition left { in p: a; out q: a }
		transition right { in p: a; out q: a }
		transition back { in q: a; out p: a }`,
		run: "left back right back left ~left ~back", counts: []string{"fired(back) > 1", "fired(back) > 2"}},
	{name: "a marking is a deadlock after only one of its histories", strategy: petri.Causal, net: `
		place p = a
		place q
		transition try { in p: a; out q: a }
		transition commit { in p: a; out q: a; irreversible }`,
		run: "try ~try commit", properties: []string{"ltl(G F a in p)", "ctl(AG AF a in p)"}},
	{name: "a collective undo takes another token back", strategy: petri.Collective, net: `
		type T
		token a: T
		token b: T
		place p = a
		place q = b
		transition t(x: T) { in p: x; out q: x }`,
		run: "t(a) ~t(b)"},
	{name: "an absence disables a reaction", strategy: petri.Causal, net: `
		place p = a, b
		place q
		transition t { in p: a, !b; out q: a }
		transition u { in p: b; out q: b }`,
		run: "u t ~u", properties: []string{"reachable(a in p and not enabled(t))"}},
}

func TestMethodsForEndlessHistoriesInRareCases(t *testing.T) {
	for _, c := range rareCases {
		t.Run(c.name, func(t *testing.T) {
			net := trial.Must(unboxed.Parse("rare.rpn", []byte("net rare\n"+c.net), lang.Options{}))
			var asked []randomnet.Question
			for _, text := range c.properties {
				asked = append(asked, randomnet.Question{Text: text})
			}
			a, d := newAgreement(t, 0, net, c.strategy, asked), newDescriber(reference.Rules{Net: net, Strategy: c.strategy}, c.counts...)
			if a.askReference(); slices.Contains(a.verdicts, "") {
				t.Fatalf("the reference leaves one of %q open", c.properties)
			}
			var states []*formula.Formula
			for _, s := range trial.Must(d.Replay(strings.Fields(c.run))) {
				states = append(states, d.describe(s, d.Successors(s)))
			}
			a.addRun(states, strings.Fields(c.run))
			if !slices.Contains(a.try(trial.Tally{}, depth0, depth1, depth2, molecules), true) {
				t.Error("nothing was decided")
			}
		})
	}
}
