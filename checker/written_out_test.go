package checker_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/maymust"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/species"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// A twin is a formula in the short forms, and a function that writes it out for some values of its variables.
type twin struct {
	short string
	long  func(values map[string]string) string
}

// compose fills the same parts into both ways of writing.
func compose(short, long string, parts ...twin) twin {
	fill := func(format string, text func(twin) string) string {
		for i, part := range parts {
			format = strings.ReplaceAll(format, fmt.Sprint("$", i+1), text(part))
		}
		return format
	}
	return twin{fill(short, func(t twin) string { return t.short }), func(values map[string]string) string {
		return fill(long, func(t twin) string { return t.long(values) })
	}}
}

func word(text string) twin {
	return twin{text, func(values map[string]string) string {
		if value, ok := values[text]; ok {
			return value
		}
		return text
	}}
}

func joined(operator, empty string, parts []string) string {
	if len(parts) == 0 {
		return empty
	}
	return "((" + strings.Join(parts, ") "+operator+" (") + "))"
}

// atLeast says with and and or that so many of the parts are true.
func atLeast(k int, parts []string) string {
	if k <= 0 || len(parts) == 0 {
		return fmt.Sprint(k <= 0)
	}
	return fmt.Sprintf("((%s) and %s or %s)", parts[0], atLeast(k-1, parts[1:]), atLeast(k, parts[1:]))
}

const twinDefs = `
def fuller(p, q) = count(p) > count(q)
def above(j) = exists i in 0..1: count(p[i]) > j
def unless(f, g) = f or g
`

// A twinWriter is for nets with the places p[0] to p[2] and the transitions t[0] and on.
type twinWriter struct {
	*rand.Rand
	net             *petri.Net
	numbers, tokens []string
}

func (w twinWriter) one(choices ...string) twin { return word(choices[w.IntN(len(choices))]) }

func (w twinWriter) number() twin {
	return w.one(slices.Concat(w.numbers, w.numbers, []string{"0", "1", "2"})...)
}

func (w twinWriter) place() twin { return compose("p[$1]", "p[$1]", w.number()) }

func (w twinWriter) family(function, operator string) string {
	var parts []string
	for _, t := range w.net.Transitions {
		if strings.HasPrefix(t.Name, "t[") {
			parts = append(parts, function+"("+t.Name+")")
		}
	}
	return joined(operator, "", parts)
}

func (w twinWriter) fact() twin {
	if len(w.net.Reversing.Tokens) > 0 && w.IntN(3) > 0 {
		return w.tokenFact()
	}
	p, q, n := w.place(), w.place(), w.number()
	return []twin{
		compose("count($1) > $2", "count($1) > $2", p, n),
		compose("fuller($1, $2)", "count($1) > count($2)", p, q),
		compose("above($1)", "count(p[0]) > $1 or count(p[1]) > $1", n),
		compose("min(count($1), count($2)) < $3", "count($1) < $3 or count($2) < $3", p, q, n),
		compose("max(count($1), count($2)) <= $3", "count($1) <= $3 and count($2) <= $3", p, q, n),
		compose("abs(count($1) - count($2)) > $3", "count($1) - count($2) > $3 or count($2) - count($1) > $3", p, q, n),
		compose("min(count($1), 9)^2 > $2 + 2", "count($1) > 2 or count($1) * count($1) > $2 + 2", p, n),
		compose("sum(k * count(p[k]) for k in 1..2) > count(p[0..1])", "count(p[1]) + 2 * count(p[2]) > count(p[0]) + count(p[1])"),
		compose("$1 < $2", "$1 < $2", n, w.number()),
		compose("enabled(t)", w.family("enabled", "or")),
		compose("enabled(t[$1 % 2])", "enabled(t[$1 % 2])", n),
		w.one("stuck", "deadlock", "initial"),
	}[w.IntN(12)]
}

func (w twinWriter) tokenFact() twin {
	var all []string
	for _, token := range w.net.Reversing.Tokens {
		all = append(all, token.Name)
	}
	choices := slices.Concat(w.tokens, w.tokens, all[:2])
	a, b := w.one(choices...), w.one(choices...)
	bonded := func(others func(map[string]string) []string) func(map[string]string) string {
		return func(values map[string]string) string {
			var parts []string
			for _, other := range others(values) {
				if other != a.long(values) {
					parts = append(parts, "bonded("+a.long(values)+", "+other+")")
				}
			}
			return joined("or", "false", parts)
		}
	}
	switch choice := w.IntN(9); {
	case choice == 0:
		return twin{a.short + " == " + b.short, func(values map[string]string) string { return fmt.Sprint(a.long(values) == b.long(values)) }}
	case choice == 1 && a.short != b.short:
		return twin{"bonded(" + a.short + ", " + b.short + ")", bonded(func(values map[string]string) []string { return []string{b.long(values)} })}
	case choice == 2:
		return twin{"not free(" + a.short + ")", bonded(func(map[string]string) []string { return all })}
	case choice == 3 && len(w.net.Reversing.Types) > 0:
		return twin{"bonded(" + a.short + ", T1)", bonded(func(map[string]string) []string { return w.tokensOf(1) })}
	case choice == 4:
		return compose("undoable(t[$1 % 2])", "undoable(t[$1 % 2])", w.number())
	case choice == 5:
		return compose("fired(t) > $1", w.family("fired", "+")+" > $1", w.number())
	}
	return compose("$1 in $2", "$1 in $2", a, w.place())
}

func (w twinWriter) tokensOf(kind int) (names []string) {
	for _, token := range w.net.Reversing.Types[kind].Tokens {
		names = append(names, w.net.Reversing.Tokens[token].Name)
	}
	return names
}

// formula uses the temporal prefixes, if there are any.
func (w twinWriter) formula(depth int, prefixes ...string) twin {
	if depth == 0 {
		return w.fact()
	}
	f, g := w.formula(depth-1, prefixes...), w.formula(w.IntN(depth), prefixes...)
	switch choice := w.IntN(10); {
	case choice == 0:
		return compose("($1) <-> ($2)", "($1) and ($2) or not ($1) and not ($2)", f, g)
	case choice == 1:
		return compose("unless($1, $2)", "($1) or ($2)", f, g)
	case choice == 2:
		return compose("($1) $3 ($2)", "($1) $3 ($2)", f, g, w.one("and", "or", "->"))
	case choice == 3 && slices.Contains(prefixes, "G"):
		return compose("($1) W ($2)", "($1) U ($2) or G ($1)", f, g)
	case choice <= 5 && len(prefixes) > 0:
		return compose("$2 ($1)", "$2 ($1)", f, w.one(prefixes...))
	}
	return w.quantified(depth, prefixes)
}

func (w twinWriter) quantified(depth int, prefixes []string) twin {
	variable, from, to := w.one("i", "j").short, w.IntN(2), w.IntN(3)
	domain, members := fmt.Sprintf("%d..%d", from, to), []string{"0", "1", "2"}[from:to+1]
	if len(w.net.Reversing.Types) > 0 && w.IntN(2) == 0 {
		variable, domain, members = w.one("u", "v").short, fmt.Sprint("T", from), w.tokensOf(from)
		w.tokens = append(slices.Clip(w.tokens), variable)
	} else {
		w.numbers = append(slices.Clip(w.numbers), variable)
	}
	kind, least := w.one("forall", "exists", "count").short, 1+w.IntN(2)
	if kind == "count" {
		prefixes = nil
	}
	body := w.formula(depth-1, prefixes...)
	short := fmt.Sprintf("%s %s in %s: %s", kind, variable, domain, body.short)
	if kind == "count" {
		short = fmt.Sprintf("count(%s for %s in %s) >= %d", body.short, variable, domain, least)
	}
	return twin{short, func(outer map[string]string) string {
		var parts []string
		for _, member := range members {
			values := map[string]string{}
			maps.Copy(values, outer)
			values[variable] = member
			parts = append(parts, body.long(values))
		}
		return map[string]string{"forall": joined("and", "true", parts), "exists": joined("or", "false", parts), "count": atLeast(least, parts)}[kind]
	}}
}

func TestShortFormsHaveTheVerdictsOfTheirLongForms(t *testing.T) {
	t.Parallel()
	numbered, seen := regexp.MustCompile(`\b([pt])(\d+)\b`), trial.Tally{}
	write := func(seed uint64) string {
		text := randomnet.Net(seed, randomnet.Mixed(seed))
		if seed%4 == 3 {
			text = randomnet.PT(seed/4) + "\nplace p0\nplace p1\nplace p2"
		}
		return numbered.ReplaceAllString(text, "$1[$2]") + twinDefs
	}
	summaries := reduction{methods: []schedule.Method{maymust.Method{}}}
	molecules := reduction{methods: []schedule.Method{species.Method{}, onDerived{exhaustive.Method{}}}}
	nets := trial.ForNets(t, 200, write, func(seed uint64, net *petri.Net) {
		if !slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return t.Name == "t[1]" }) {
			return
		}
		w := twinWriter{Rand: rand.New(rand.NewPCG(seed, 7)), net: net}
		var short, long []string
		for _, f := range []twin{
			compose("reachable($1)", "reachable($1)", w.quantified(1, nil)),
			compose("reachable($1)", "reachable($1)", w.formula(2)),
			compose("invariant($1)", "invariant($1)", w.formula(3)),
			compose("ctl($1)", "ctl($1)", w.formula(3, "EF", "AG", "EX", "AF", "not")),
			compose("ltl($1)", "ltl($1)", w.formula(2, "G", "F", "X", "not")),
		} {
			short, long = append(short, f.short), append(long, f.long(nil))
		}
		opts := search.Options{MaxStates: 300, Workers: 1}
		if net.Class == petri.Reversing {
			opts.Strategy = strategies[seed/7%5]
		}
		want := trial.Must(trial.Verify(t.Context(), net, trial.Properties(net, long...), checker.Options{Options: opts, NoReduce: true}))
		properties := trial.Properties(net, short...)
		all := [][]checker.Result{trial.Must(trial.Verify(t.Context(), net, properties, checker.Options{Options: opts}))}
		for _, r := range []reduction{stubbornSets, symmetry, shrinking, linearAlgebra, overApproximation, summaries, molecules} {
			all = append(all, trial.Must(checker.VerifyBy(t.Context(), r.methods, net, properties[:3], checker.Options{Options: opts})))
		}
		for method, results := range all {
			for i, got := range results {
				known := got.Verdict != formula.Unknown && want[i].Verdict != formula.Unknown
				if known && got.Verdict != want[i].Verdict {
					t.Errorf("%v, method %d: %s %v (%s), but %s %v", opts.Strategy, method, short[i], got.Verdict, got.Reason, long[i], want[i].Verdict)
				}
				seen.Note(fmt.Sprint("holds ", i), method == 0 && known && got.Verdict == formula.Holds)
				seen.Note(fmt.Sprint("fails ", i), method == 0 && known && got.Verdict == formula.Fails)
			}
		}
	})
	seen.Require(t, nets/10)
}
