package declare_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// A rule is a text and what it says of a word, in which each letter is an activity.
type rule struct {
	text  string
	holds func(word string) bool
}

func some(n int, holds func(i int) bool) bool {
	for i := range n {
		if holds(i) {
			return true
		}
	}
	return false
}

func every(n int, holds func(i int) bool) bool {
	return !some(n, func(i int) bool { return !holds(i) })
}

// randomFormula gives each operator its textbook meaning on the suffixes of a word.
func randomFormula(random *rand.Rand, depth int) rule {
	if depth == 0 {
		letter := string(rune('a' + random.IntN(3)))
		activity := rule{letter, func(w string) bool { return strings.HasPrefix(w, letter) }}
		return []rule{
			{"true", func(string) bool { return true }}, {"false", func(string) bool { return false }},
			{"last", func(w string) bool { return len(w) <= 1 }}, activity,
		}[min(random.IntN(16), 3)]
	}
	left, right := randomFormula(random, depth-1), randomFormula(random, random.IntN(depth))
	f, g := left.holds, right.holds
	until := func(w string) bool {
		return some(len(w), func(i int) bool { return g(w[i:]) && every(i, func(j int) bool { return f(w[j:]) }) })
	}
	always := func(w string) bool { return every(len(w), func(i int) bool { return f(w[i:]) }) }
	operators := []rule{
		{"!", func(w string) bool { return !f(w) }},
		{"X", func(w string) bool { return len(w) > 1 && f(w[1:]) }},
		{"WX", func(w string) bool { return len(w) <= 1 || f(w[1:]) }},
		{"F", func(w string) bool { return some(len(w), func(i int) bool { return f(w[i:]) }) }},
		{"G", always},
		{"&", func(w string) bool { return f(w) && g(w) }},
		{"|", func(w string) bool { return f(w) || g(w) }},
		{"->", func(w string) bool { return !f(w) || g(w) }},
		{"<->", func(w string) bool { return f(w) == g(w) }},
		{"U", until},
		{"W", func(w string) bool { return until(w) || always(w) }},
		{"R", func(w string) bool {
			return every(len(w), func(i int) bool { return g(w[i:]) || some(i, func(j int) bool { return f(w[j:]) }) })
		}},
	}
	i := random.IntN(len(operators))
	if i < 5 {
		return rule{operators[i].text + " " + left.text, operators[i].holds}
	}
	return rule{"(" + left.text + " " + operators[i].text + " " + right.text + ")", operators[i].holds}
}

// templateRules applies every template to two disjoint sets of letters.
func templateRules(a, b string) (rules []rule) {
	spell := func(set string) string {
		if len(set) == 1 {
			return set
		}
		return "{" + strings.Join(strings.Split(set, ""), ", ") + "}"
	}
	add := func(arguments, names string, holds func(w string) bool) {
		roles := func(letter rune) rune {
			if strings.ContainsRune(a, letter) {
				return 'A'
			} else if strings.ContainsRune(b, letter) {
				return 'B'
			}
			return '-'
		}
		for name := range strings.SplitSeq(names, ",") {
			rules = append(rules, rule{name + "[" + arguments + "]", func(w string) bool { return holds(strings.Map(roles, w)) }})
		}
	}
	one, two, has := spell(a), spell(a)+", "+spell(b), strings.Contains
	for n := range 3 {
		add(one, fmt.Sprint("Existence", n), func(w string) bool { return strings.Count(w, "A") >= n })
		add(one, fmt.Sprint("Absence", n+1), func(w string) bool { return strings.Count(w, "A") <= n })
		add(one, fmt.Sprint("Exactly", n), func(w string) bool { return strings.Count(w, "A") == n })
	}
	add(one, "Init", func(w string) bool { return strings.HasPrefix(w, "A") })
	add(one, "End", func(w string) bool { return strings.HasSuffix(w, "A") })
	add(two, "Choice", func(w string) bool { return has(w, "A") || has(w, "B") })
	add(two, "Exclusive Choice", func(w string) bool { return has(w, "A") != has(w, "B") })
	add(two, "Responded Existence", func(w string) bool { return !has(w, "A") || has(w, "B") })
	add(two, "Co-Existence", func(w string) bool { return has(w, "A") == has(w, "B") })
	add(two, "Not Co-Existence,Not Responded Existence", func(w string) bool { return !has(w, "A") || !has(w, "B") })
	add(two, "Not Response,Not Precedence,Not Succession", func(w string) bool { _, rest, _ := strings.Cut(w, "A"); return !has(rest, "B") })
	add(two, "Not Chain Response,Not Chain Precedence,Not Chain Succession", func(w string) bool { return !has(w, "AB") })
	for strength, ignored := range []*strings.Replacer{strings.NewReplacer("-", "", "AA", "A", "BB", "B"), strings.NewReplacer("-", ""), strings.NewReplacer()} {
		paired := func(w, letter string) bool {
			for ignored.Replace(w) != w {
				w = ignored.Replace(w)
			}
			return strings.Count(w, letter) == strings.Count(w, "AB")
		}
		prefix := []string{"", "Alternate ", "Chain "}[strength]
		add(two, prefix+"Response", func(w string) bool { return paired(w, "A") })
		add(two, prefix+"Precedence", func(w string) bool { return paired(w, "B") })
		add(two, prefix+"Succession", func(w string) bool { return paired(w, "A") && paired(w, "B") })
	}
	return rules
}

// fire is the firing rule, for the transitions with a label. It is nil if none is enabled.
func fire(t *testing.T, net *petri.Net, marking []int64, label string) (after []int64) {
	lacks := func(arc petri.Arc) bool { return marking[arc.Place] < arc.Weight }
	for i := range net.Transitions {
		tr := &net.Transitions[i]
		if cmp.Or(tr.Label, tr.Name) != label || slices.ContainsFunc(tr.In, lacks) || slices.ContainsFunc(tr.Read, lacks) ||
			!every(len(tr.Inhibit), func(i int) bool { return lacks(tr.Inhibit[i]) }) {
			continue
		}
		if after != nil {
			t.Errorf("two copies of %s are enabled", label)
		}
		after = slices.Clone(marking)
		for _, arc := range tr.In {
			after[arc.Place] -= arc.Weight
		}
		for _, place := range tr.Reset {
			after[place] = 0
		}
		for _, arc := range tr.Out {
			after[arc.Place] += arc.Weight
		}
	}
	return after
}

// language lists the words of up to 4 letters after which end leads to the final marking, where nothing can fire.
func language(t *testing.T, net *petri.Net) map[string]bool {
	words := map[string]bool{}
	var initial, final []int64
	for i, place := range net.Places {
		initial, final = append(initial, place.Tokens), append(final, petri.WeightAt(net.FinalMarkings[0], i))
	}
	var visit func(word string, marking []int64)
	visit = func(word string, marking []int64) {
		if after := fire(t, net, marking, "end"); after != nil {
			if words[word] = true; !slices.Equal(after, final) {
				t.Errorf("%q ends in %v", word, after)
			}
		}
		for _, letter := range "abcd" {
			if len(word) == 4 {
				break
			} else if after := fire(t, net, marking, string(letter)); after != nil {
				visit(word+string(letter), after)
			}
		}
	}
	visit("", initial)
	for _, label := range []string{"a", "b", "c", "d", "end"} {
		if fire(t, net, final, label) != nil {
			t.Errorf("%s fires after the end", label)
		}
	}
	return words
}

// checkForms holds each form against the rules, and so against every other. One of them goes through PNML.
func checkForms(t *testing.T, round int, rules ...rule) (accepted int) {
	text := "activity a\nactivity b\nactivity c\nactivity d\n"
	for _, r := range rules {
		text += r.text + "\n"
	}
	wanted := map[string]bool{}
	for words := []string{""}; len(words) > 0; words = words[1:] {
		w := words[0]
		if wanted[w] = every(len(rules), func(i int) bool { return rules[i].holds(w) }); wanted[w] {
			accepted++
		}
		if len(w) < 4 {
			words = append(words, w+"a", w+"b", w+"c", w+"d")
		}
	}
	read, err := unboxed.Parse("m.decl", []byte(text), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, how := range []petri.Synthesis{{}, {Bounded: true}, {Form: petri.PaperForm}, {Form: petri.PaperForm, Bounded: true}, {Form: petri.PlainForm}} {
		net, err := read.Declare.Synthesise(t.Context(), how)
		if err == nil && i == round%5 {
			var pnml []byte
			if pnml, _, err = unboxed.Write(net, lang.PNML); err == nil {
				net, err = unboxed.Parse("m.pnml", pnml, lang.Options{})
			}
		}
		if err != nil {
			t.Fatal(text, err)
		}
		for _, tr := range net.Transitions {
			if how.Form != petri.CompactForm && len(tr.Read) > 0 || how.Form == petri.PlainForm && len(tr.Inhibit)+len(tr.Reset) > 0 {
				t.Fatalf("%s%+v has %+v", text, how, tr)
			}
		}
		got := language(t, net)
		for word, want := range wanted {
			if got[word] != want || t.Failed() {
				t.Fatalf("%s%+v: %q is accepted: %v", text, how, word, got[word])
			}
		}
	}
	return accepted
}

func TestEveryFormAcceptsWhatItsTemplateDoes(t *testing.T) {
	for round, r := range slices.Concat(templateRules("a", "b"), templateRules("a", "bc"), templateRules("db", "a"), templateRules("ab", "cd")) {
		checkForms(t, round, r)
	}
}

func TestEveryFormAcceptsWhatItsFormulaDoes(t *testing.T) {
	random, telling := rand.New(rand.NewPCG(7, 8)), 0
	for round := range 300 {
		f := randomFormula(random, 1+round%5)
		if accepted := checkForms(t, round, rule{"LTL[" + f.text + "]", f.holds}); accepted > 1 && accepted < 340 {
			telling++
		}
	}
	if telling < 150 {
		t.Errorf("only %d formulas tell words apart", telling)
	}
}

func TestEveryFormAcceptsWhatAllItsConstraintsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	pool := slices.Concat(templateRules("a", "b"), templateRules("b", "c"), templateRules("c", "a"), templateRules("a", "d"), templateRules("d", "bc"))
	for range 60 {
		f := randomFormula(random, 3)
		pool = append(pool, rule{"LTL[" + f.text + "]", f.holds})
	}
	for round := range 80 {
		// The constraints agree on one word, so that many of them still leave something to accept.
		witness := []string{"abcd", "dcab", "aabc", "cb", "adba"}[random.IntN(5)]
		var rules []rule
		for len(rules) < 2+round%9 {
			if r := pool[random.IntN(len(pool))]; r.holds(witness) {
				rules = append(rules, r)
			}
		}
		checkForms(t, round, rules...)
	}
}

func TestOperatorsBindAsDocumented(t *testing.T) {
	for bare, bracketed := range map[string]string{
		"!a U b & F c | d": "(((!a) U b) & (F c)) | d", "F a -> F b -> F c <-> F d": "((F a) -> ((F b) -> (F c))) <-> (F d)",
		"a U b U c": "a U (b U c)", `[](~"a" || <>b) and not X[!] c`: "(G (a -> F b)) & !(X c)",
	} {
		var languages []string
		for _, text := range []string{bare, bracketed} {
			net, err := unboxed.Parse("m.decl", []byte("Existence0[{a, b, c, d}]\nLTL["+text+"]"), lang.Options{})
			if err != nil {
				t.Fatal(err)
			}
			languages = append(languages, fmt.Sprint(language(t, net)))
		}
		if languages[0] != languages[1] {
			t.Errorf("%s is not %s", bare, bracketed)
		}
	}
}
