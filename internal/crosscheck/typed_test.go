package crosscheck

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// Steps keep their names when a net is unfolded, so two spaces that offer the same steps
// after every run, and have equally many states, are isomorphic.
func TestUnfoldingKeepsTheStateSpace(t *testing.T) {
	seen := trial.Tally{}
	check := func(s sample) {
		unfolded, _, err := petri.Unfold(s.net)
		if err != nil {
			t.Fatal(err)
		}
		text, _, err := unboxed.Write(unfolded, lang.RPN)
		if err != nil {
			t.Fatal(err)
		}
		named := trial.Must(unboxed.Parse("unfolded.rpn", text, lang.Options{}))
		seen.Note("more transitions", len(named.Transitions) > len(s.net.Transitions))
		s.forSpaces(func(rules reference.Rules, space reference.Space) {
			if rules.Strategy == petri.Collective {
				return
			}
			checkSameSteps(t, rules, space, named)
			opts := search.Options{Strategy: rules.Strategy, MaxFires: s.maxFires}
			if got, want := engineCounts(trial.Must(trial.Explore(t.Context(), named, opts))), referenceCounts(rules.Strategy, space); got != want {
				t.Errorf("%v: the unfolded net has %+v, want %+v\n%s", rules.Strategy, got, want, text)
			}
		})
	}
	nets := forRandomNets(t, 96, check)
	check(sample{net: trial.Model("water.rpn", nil)})
	check(sample{net: trial.Model("ammonium.rpn", nil)})
	seen.Require(t, nets/6)
}

func checkSameSteps(t *testing.T, rules reference.Rules, space reference.Space, named *petri.Net) {
	for i := 0; i < len(space.Nodes); i += 1 + len(space.Nodes)/20 {
		player := trial.Must(play.NewPlayer(named, rules.Strategy))
		for _, step := range space.Nodes[i].Run {
			trial.Must(player.Play(rules.Spell(step)))
		}
		var want []string
		for _, next := range rules.Successors(space.Nodes[i].State) {
			want = append(want, rules.Spell(next.Step))
		}
		if got := trial.Must(player.Enabled()); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Errorf("%v after %v: the unfolded net offers %v, want %v", rules.Strategy, space.Nodes[i].Run, got, want)
		}
	}
}

func TestCollectiveReachabilityIsExact(t *testing.T) {
	seen := trial.Tally{}
	nets := forRandomNets(t, 160, func(s sample) {
		rules := reference.Rules{Net: s.net, Strategy: petri.Collective}
		space, ok := rules.Explore(3, 3*referenceLimit)
		if !ok || space.Complete {
			return
		}
		for i := range uint64(4) {
			p := trial.Properties(s.net, "reachable("+randomnet.Formula(4*s.seed+i, s.net, randomnet.Markings)+")")
			opts := checker.Options{Options: search.Options{Strategy: petri.Collective, MaxFires: 1}}
			result := trial.Must(trial.Verify(t.Context(), s.net, p, opts))[0]
			if result.Verdict != formula.Holds || !rules.Holds(p[0].Formula, replay(t, rules, result.Trace)) {
				checkResult(t, rules, space, p[0], result, true)
			}
			seen.Note("ruled out by acceleration", strings.Contains(result.Reason, "Karp-Miller"))
		}
	})
	seen.Require(t, nets/16)
}

func TestSixVariablesOverFortyTokensAreMatched(t *testing.T) {
	text := "type T\nplace q\ntransition t(a: T, b: T, c: T, d: T, e: T, f: T) { in p: a-b-c-d-e-f; out q: a-b-c-d-e-f }\n" +
		"for i in 1..40 { token k[i]: T; place p = k[i] }\nfor i in 1..6 { place p = k[i]-k[i+1] }"
	summary := trial.Must(trial.Explore(t.Context(), trial.Must(unboxed.Parse("chain.rpn", []byte(text), lang.Options{})), search.Options{}))
	// A chain of seven holds two chains of six, each read in two directions.
	if got := fmt.Sprint(summary.States, summary.Edges, summary.Markings, summary.Complete); got != "5 8 2 true" {
		t.Error(got)
	}
}
