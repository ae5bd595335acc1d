package crosscheck

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/classical"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
)

func parsed(text string) *petri.Net {
	return trial.Must(unboxed.Parse("random.rpn", []byte(text), lang.Options{}))
}

func rewritten(net *petri.Net) *petri.Net {
	text, _, err := unboxed.Write(net, lang.RPN)
	return parsed(string(trial.Must(text, err)))
}

// eachWord visits the runs of up to 6 of the transitions a, b and c, and says whether the fourth can follow.
func eachWord(net *petri.Net, visit func(word string, follows bool)) {
	player := trial.Must(play.NewPlayer(net, petri.Forward))
	for words := []string{""}; len(words) > 0; words = words[1:] {
		word := words[0]
		player.Restart()
		visit(word, !strings.ContainsFunc(word+"d", func(letter rune) bool { return !player.Try(system.Step{Transition: letter - 'a'}) }))
		if len(word) < 6 {
			words = append(words, word+"a", word+"b", word+"c")
		}
	}
}

func TestMonitorsFollowTheirGuards(t *testing.T) {
	var g randomnet.Guard
	whole := 0
	trial.ForNets(t, 200, func(seed uint64) string {
		g = randomnet.NewGuard(rand.New(rand.NewPCG(seed, 1)), 2, seed%4 == 0)
		return "net n: pt\nplace p\ntransition a {}\ntransition b {}\ntransition c {}\ntransition probe { when " + g.Text + " }\n"
	}, func(seed uint64, net *petri.Net) {
		if net.History.NeedsWhole() {
			whole++
			if seed%4 != 0 {
				t.Error("it has no monitor")
			}
		}
		eachWord(rewritten(net), func(word string, got bool) {
			if got != g.Holds(word) && !t.Failed() {
				t.Errorf("after %q the guard is %v", word, got)
			}
		})
	})
	if whole == 0 {
		t.Error("no guard needed whole histories")
	}
}

func TestClassicalNetsAreBisimilar(t *testing.T) {
	theorems := map[string]int{}
	for _, extra := range []string{"", "in fuel"} {
		trial.ForNets(t, 32, func(seed uint64) string {
			if seed == 0 {
				return string(trial.Must(fs.ReadFile(models.FS, "traffic-lights.rpn")))
			}
			text := randomnet.Guarded(seed, "pt", extra, false)
			return text
		}, func(_ uint64, net *petri.Net) {
			plain, notes, err := classical.Of(t.Context(), net)
			if err != nil || plain.History != nil {
				t.Fatal(err)
			}
			for _, note := range notes {
				theorems[note[:len("Theorem 6.1")]]++
			}
			subjects, opts := [2]trial.System{{Net: net}, {Net: rewritten(plain)}}, checker.Options{}
			opts.MaxStates = 2000
			got := trial.Must(trial.Equiv(t.Context(), subjects, opts))
			if got.Verdict == formula.Unknown {
				// Both are endless, so compare their first steps.
				subjects[0].Net, subjects[1].Net = fuelled(net), fuelled(plain)
				got = trial.Must(trial.Equiv(t.Context(), subjects, checker.Options{}))
			}
			if got.Verdict != formula.Holds {
				t.Errorf("%+v after %q", got, notes)
			}
		})
	}
	if len(theorems) != 4 && !testing.Short() {
		t.Errorf("not every theorem applied: %v", theorems)
	}
}

// fuelled lets a net take only its first steps.
func fuelled(net *petri.Net) *petri.Net {
	limited := *net
	limited.Places, limited.Transitions = append(slices.Clone(net.Places), petri.Place{Name: "steps", Tokens: 9}), slices.Clone(net.Transitions)
	for i, t := range net.Transitions {
		limited.Transitions[i].In = append(slices.Clone(t.In), petri.Arc{Place: len(net.Places), Weight: 1})
	}
	return &limited
}

func TestLogExtensionsAreBisimilar(t *testing.T) {
	trial.ForNets(t, 100, func(seed uint64) string {
		text := randomnet.Guarded(seed, "pt", "in fuel", true)
		return text
	}, func(seed uint64, net *petri.Net) {
		extensions := []*petri.Net{parsed(randomnet.Guarded(seed, "token-history", "in fuel, log; out log", true))}
		if seed%5 == 0 {
			converted, _, err := classical.LogExtension(net)
			extensions = append(extensions, rewritten(trial.Must(converted, err)))
		}
		for _, extension := range extensions {
			if got := trial.Must(trial.Equiv(t.Context(), [2]trial.System{{Net: net}, {Net: extension}}, checker.Options{})); got.Verdict != formula.Holds {
				t.Errorf("%+v", got)
			}
		}
	})
}

// A literalToken lies in a place, and knows the events in its history. An event is a label and the events before it.
type (
	literalToken struct {
		place   int
		history []int
	}
	literalEvent struct {
		label string
		past  []int
	}
)

// leastSpelling tries every numbering of the events.
func leastSpelling(events []literalEvent, tokens []literalToken) (least string) {
	known := map[int]bool{}
	for _, token := range tokens {
		for _, e := range token.history {
			known[e] = true
		}
	}
	var permute func(order, rest []int)
	permute = func(order, rest []int) {
		for i := range rest {
			permute(append(slices.Clone(order), rest[i]), slices.Delete(slices.Clone(rest), i, i+1))
		}
		if len(rest) > 0 {
			return
		}
		renamed := func(set []int) (bits int) {
			for _, e := range set {
				bits |= 1 << slices.Index(order, e)
			}
			return bits
		}
		var parts []string
		for i, e := range order {
			parts = append(parts, fmt.Sprint(i, events[e].label, renamed(events[e].past)))
		}
		for _, token := range tokens {
			parts = append(parts, fmt.Sprint("in ", token.place, renamed(token.history)))
		}
		if slices.Sort(parts); least == "" || strings.Join(parts, ";") < least {
			least = strings.Join(parts, ";")
		}
	}
	permute(nil, slices.Sorted(maps.Keys(known)))
	return least
}

func TestTokenHistoriesMergeUpToRenaming(t *testing.T) {
	trial.ForNets(t, 60, func(seed uint64) string {
		random := rand.New(rand.NewPCG(seed, 2))
		text := "net n: token-history\nplace fuel = 4, p0 = 2, p1 = 1\n"
		for i := range 3 {
			text += fmt.Sprintf("transition t%d { label \"%c\"; in fuel, p%d: %d; out p%d: %d; when fired(a) < 2 }\n",
				i, 'a'+i/2, random.IntN(2), 1+random.IntN(2), random.IntN(2), 1+random.IntN(2))
		}
		return text
	}, func(_ uint64, net *petri.Net) {
		seen := map[string]bool{}
		var visit func(events []literalEvent, tokens []literalToken)
		var take func(events []literalEvent, tokens []literalToken, tr petri.Transition, taken int64, union []int)
		take = func(events []literalEvent, tokens []literalToken, tr petri.Transition, taken int64, union []int) {
			for i, token := range tokens {
				if taken < tr.In[1].Weight && token.place == tr.In[1].Place {
					take(events, slices.Delete(slices.Clone(tokens), i, i+1), tr, taken+1, slices.Concat(union, token.history))
				}
			}
			union = slices.Compact(slices.Sorted(slices.Values(union)))
			if taken == tr.In[1].Weight && len(slices.DeleteFunc(slices.Clone(union), func(e int) bool { return events[e].label != "a" })) < 2 {
				made := literalToken{tr.Out[0].Place, append(slices.Clone(union), len(events))}
				visit(append(slices.Clone(events), literalEvent{tr.Label, union}), slices.Concat(tokens, slices.Repeat([]literalToken{made}, int(tr.Out[0].Weight))))
			}
		}
		visit = func(events []literalEvent, tokens []literalToken) {
			if key := leastSpelling(events, tokens); !seen[key] {
				seen[key] = true
				for i := 0; i < len(net.Transitions) && len(events) < 4; i++ {
					take(events, tokens, net.Transitions[i], 0, nil)
				}
			}
		}
		visit(nil, []literalToken{{place: 1}, {place: 1}, {place: 2}})
		if got := trial.Must(trial.Explore(t.Context(), net, search.Options{})); !got.Complete || got.States != int64(len(seen)) {
			t.Errorf("%+v, want %d states", got, len(seen))
		}
	})
}
