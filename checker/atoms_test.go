package checker_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/checker/internal/collective"
	"github.com/rpncheck/rpncheck/checker/internal/forwardrun"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/stubborn"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

var transitionHead = regexp.MustCompile(`transition \w+(\((\w+):[^)]*\))? \{`)

// askingAboutBonds returns a typed net in which half of the transitions have a condition on bonds.
func askingAboutBonds(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 21))
	text := randomnet.Net(seed, randomnet.Features{Cycles: seed%2 == 0, Breaking: seed%3 == 0, Variables: true})
	if !strings.Contains(text, "token c:") {
		text += "place spare = c\n"
	}
	return transitionHead.ReplaceAllStringFunc(text, func(head string) string {
		subjects := []string{"a", "b", "T0"}
		if variable := transitionHead.FindStringSubmatch(head)[2]; variable != "" {
			subjects = []string{variable, variable, "a"}
		}
		condition := fmt.Sprintf([]string{"free(%s)%.0s", "bonded(%s, %s)", "together(%s, %s)", "not together(%[2]s, %[1]s)", "not bonded(%s, %s)"}[random.IntN(5)],
			subjects[random.IntN(3)], []string{"c", "T0", "T1"}[random.IntN(3)])
		return head + []string{"", "", "\nwhen " + condition, "\nwhen " + condition, "\nundo when " + condition}[random.IntN(5)]
	})
}

// someStep spells a forward step that is enabled in one of the first states, or else a transition.
func someStep(seed uint64, net *petri.Net) string {
	rules := reference.Rules{Net: net, Strategy: petri.Forward}
	state, name := reference.Initial(net), net.Transitions[0].Name
	for range 1 + seed%3 {
		if next := rules.Successors(state); len(next) > 0 {
			taken := next[seed/3%uint64(len(next))]
			state, name = taken.State, rules.Spell(taken.Step)
		}
	}
	return name
}

func everyMethodFor(seed uint64) []subjectMethod {
	return []subjectMethod{depth1, cutShort(seed), molecules, {name: "collective", Method: collective.Method{}},
		{name: "stubborn sets", Method: stubborn.Search{Sets: true, Symmetry: true}},
		{name: "forward runs", Method: forwardrun.Method{}, helpers: molecules.helpers}}
}

func TestBindingsAndMoleculesAgreeWithTheReference(t *testing.T) {
	seen := trial.Tally{}
	nets := trial.ForNets(t, 100, askingAboutBonds, func(seed uint64, net *petri.Net) {
		step, strategy := someStep(seed, net), petri.Forward+petri.Strategy(seed%5)
		fact := "(" + randomnet.Formula(seed, net, randomnet.Steps) + ")"
		texts := []string{
			"reachable(together(a, c) and not bonded(a, c))", "invariant(together(b, T0) or " + fact + ")", "home(together(a, b))", "deadlock-free",
			"invariant(enabled(" + step + ") -> " + fact + ")", "reachable(" + fact + " and not enabled(" + step + "))",
			"reachable(undoable(" + step + ") and " + fact + ")", "ctl(AG EF enabled(" + step + "))", "ltl(G F not undoable(" + step + "))",
		}
		if strategy != petri.Forward && strategy != petri.Collective {
			texts = append(texts, "reachable(fired("+step+") == 2)", "invariant(fired("+step+") == 0 or "+fact+")")
		}
		a := newAgreement(t, 0, net, strategy, nil)
		for _, property := range trial.Properties(net, texts...) {
			a.add("", property)
		}
		a.askReference()
		for i, result := range a.askPlainSearch() {
			seen.Note(fmt.Sprint(result.Verdict, " as the reference says"), strings.HasPrefix(a.sources[i], "the reference"))
		}
		a.try(trial.Tally{}, everyMethodFor(seed)...)
	})
	delete(seen, "unknown as the reference says")
	seen.Require(t, nets)
}

// A step can come next in some run just where it is enabled, and every start of a run goes on fairly.
func TestStepIsTheNextStepOfTheRun(t *testing.T) {
	seen := trial.Tally{}
	nets := trial.ForNets(t, 100, askingAboutBonds, func(seed uint64, net *petri.Net) {
		step, fact := someStep(seed, net), "("+randomnet.Formula(seed, net, randomnet.Steps)+")"
		if seed%4 == 0 {
			step, _, _ = strings.Cut(step, "(")
		}
		a, plain := newAgreement(t, seed, net, petri.Forward+petri.Strategy(seed%5), nil), newAgreement(t, 0, net, petri.Forward+petri.Strategy(seed%5), nil)
		for _, pair := range [][2]string{
			{"G (step(T) -> FACT)", "enabled(T) -> FACT"}, {"G (step(~T) -> FACT)", "undoable(T) -> FACT"},
			{"G (step(T) -> enabled(T))", "true"}, {"G not (step(T) and step(~T))", "true"},
		} {
			spell := strings.NewReplacer("FACT", fact, "T", step).Replace
			a.add("", trial.Properties(net, "ltl("+spell(pair[0])+")")[0])
			plain.add("", trial.Properties(net, "invariant("+spell(pair[1])+")")[0])
		}
		plain.askReference()
		a.askPlainSearch()
		a.try(trial.Tally{}, everyMethodFor(seed)...)
		for i, want := range plain.verdicts {
			if got := a.verdicts[i]; got != "" && want != "" && got != want {
				t.Errorf("%s %s by %s, but %s %s", a.properties[i].Name, got, a.sources[i], plain.properties[i].Name, want)
			} else if got != "" && want != "" {
				seen.Note(got, true)
			}
		}
	})
	seen.Require(t, nets/2)
}

func TestWhatIsSaidOfEveryTokenKeepsSymmetry(t *testing.T) {
	net := trial.Model("water-scaled.rpn", map[string]int64{"N": 2})
	var hydrogens, bonds []string
	for _, kind := range net.Reversing.Types {
		for _, token := range kind.Tokens {
			if kind.Name == "H" {
				hydrogens = append(hydrogens, net.Reversing.Tokens[token].Name)
			}
		}
	}
	for i, h := range hydrogens {
		for _, other := range hydrogens[:i] {
			bonds = append(bonds, "bonded("+h+", "+other+")")
		}
	}
	states := func(text string) int64 {
		results, err := checker.VerifyBy(t.Context(), []schedule.Method{stubborn.Search{Symmetry: true}}, net, trial.Properties(net, text), checker.Options{})
		if err != nil || results[0].Verdict != formula.Holds {
			t.Fatalf("%s: %v, %v", text, results, err)
		}
		return results[0].States
	}
	unnamed, all := states("invariant(true)"), states("invariant(not ("+strings.Join(bonds, " or ")+"))")
	if some := states("invariant(not (" + strings.Join(slices.Delete(bonds, 0, 1), " or ") + "))"); all != unnamed || some <= all {
		t.Errorf("%d states if no token is named, %d if all are alike, %d if one pair is left out", unnamed, all, some)
	}
}
