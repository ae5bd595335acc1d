package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/explain"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// A record is a structured occurrence net as sets of pairs, beside its text.
type record struct {
	*rand.Rand
	text       string
	conditions []string
	pre, post  map[string][]string
	// kappa has all that makes one event no later than another, and before the pairs that Definition 7 adds.
	kappa, before [][2]string
}

// addNet returns the events of a new net, and the cut before each and after the last.
func (r *record) addNet(name string, size int, lineLike bool) (events []string, cuts [][]string) {
	fresh := func() string {
		r.conditions = append(r.conditions, fmt.Sprint(name, "c", len(r.conditions)))
		return r.conditions[len(r.conditions)-1]
	}
	cuts = [][]string{{fresh()}}
	r.text += "occurrence " + name + " {\n" + cuts[0][0] + "\n"
	for i := range size {
		e, cut := fmt.Sprint(name, "e", i), slices.Clone(cuts[i])
		r.Shuffle(len(cut), func(a, b int) { cut[a], cut[b] = cut[b], cut[a] })
		r.pre[e], r.post[e] = slices.Clone(cut[:1+r.IntN(len(cut))/2]), []string{fresh()}
		if !lineLike && r.IntN(2) == 0 {
			r.post[e] = append(r.post[e], fresh())
		}
		r.text += fmt.Sprintf("%s -> %s -> %s\n", strings.Join(r.pre[e], ", "), e, strings.Join(r.post[e], ", "))
		events, cuts = append(events, e), append(cuts, slices.Concat(cut[len(r.pre[e]):], r.post[e]))
	}
	r.text += "}\n"
	return events, cuts
}

func (r *record) communicate(these, those []string) {
	e, f := these[r.IntN(len(these))], those[r.IntN(len(those))]
	if r.kappa = append(r.kappa, [2]string{e, f}); r.IntN(3) == 0 {
		r.kappa, r.text = append(r.kappa, [2]string{f, e}), r.text+"sync "+e+", "+f+"\n"
	} else {
		r.text += "async " + e + " -> " + f + "\n"
	}
}

// around is Pre of some events, or with side 1 their Post.
func (r *record) around(side int, events ...string) (conditions []string) {
	events = slices.Clone(events)
	for i := 0; i < len(events); i++ {
		conditions = append(conditions, []map[string][]string{r.pre, r.post}[side][events[i]]...)
		for _, pair := range r.kappa {
			if pair[1-side] == events[i] && !slices.Contains(events, pair[side]) {
				events = append(events, pair[side])
			}
		}
	}
	return conditions
}

func (r *record) touching(arcs map[string][]string, cut []string) (events []string) {
	for e, conditions := range arcs {
		if slices.ContainsFunc(conditions, func(c string) bool { return slices.Contains(cut, c) }) {
			events = append(events, e)
		}
	}
	return events
}

func pairs(these, those []string) (all [][2]string) {
	for _, a := range these {
		for _, b := range those {
			all = append(all, [2]string{a, b})
		}
	}
	return all
}

func newRecord(seed uint64) *record {
	r := &record{Rand: rand.New(rand.NewPCG(seed, 10)), text: "net n: son\n", pre: map[string][]string{}, post: map[string][]string{}}
	x, xCuts := r.addNet("x", 3, seed%4 == 2)
	y, yCuts := r.addNet("y", 2, false)
	switch seed % 4 {
	case 0:
		r.communicate(x, y)
		r.communicate(y, x)
	case 1:
		// x is modified online, and then replaced by y.
		u, versions := r.addNet("u", 2, true)
		at := r.IntN(len(xCuts))
		for i, phase := range [][][]string{xCuts[:at+1], xCuts[at:], yCuts} {
			r.text += "behaviour " + strings.Join(slices.Concat(phase...), ", ") + " -> " + versions[i][0] + "\n"
		}
		earlier, later := r.around(0, r.touching(r.post, xCuts[at])...), r.around(1, r.touching(r.pre, xCuts[at])...)
		r.before = slices.Concat(pairs(earlier, later), pairs(r.pre[u[0]], later), pairs(earlier, r.post[u[0]]),
			pairs(xCuts[3], yCuts[0]), pairs(r.pre[u[1]], yCuts[0]), pairs(xCuts[3], r.post[u[1]]))
	case 2:
		whole, wholeCuts := r.addNet("w", 3, true)
		for i, cut := range wholeCuts {
			if r.text += "spatial " + xCuts[i][0] + " -> " + cut[0] + "\n"; i < len(x) {
				r.text, r.kappa = r.text+"spatial "+x[i]+" -> "+whole[i]+"\n", append(r.kappa, [2]string{x[i], whole[i]}, [2]string{whole[i], x[i]})
			}
		}
		r.communicate(whole, y)
		r.communicate(y, x)
	default:
		for _, ends := range [][2][]string{{x, y}, {y, x}} {
			e, f := ends[0][r.IntN(len(ends[0]))], ends[1][r.IntN(len(ends[1]))]
			r.kappa, r.text = append(r.kappa, [2]string{e, f}), r.text+"retain "+f+": "+[]string{e, r.post[e][0]}[r.IntN(2)]+"\n"
		}
	}
	return r
}

// precedence is the transitive closure of Prec.
func (r *record) precedence() map[[2]string]bool {
	related, all := map[[2]string]bool{}, slices.Clone(r.before)
	for e := range r.pre {
		all = append(all, pairs(r.around(0, e), r.around(1, e))...)
	}
	for _, pair := range all {
		related[pair] = true
	}
	for _, via := range r.conditions {
		for _, pair := range pairs(r.conditions, r.conditions) {
			related[pair] = related[pair] || related[[2]string{pair[0], via}] && related[[2]string{via, pair[1]}]
		}
	}
	return related
}

// cuts tries every set of conditions in which no two are related.
func (r *record) cuts(related map[[2]string]bool, chosen, rest []string) []string {
	fits := func(c string) bool {
		return !slices.ContainsFunc(chosen, func(d string) bool { return c == d || related[[2]string{c, d}] || related[[2]string{d, c}] })
	}
	if len(rest) == 0 && !slices.ContainsFunc(r.conditions, fits) {
		return []string{fmt.Sprint(slices.Sorted(slices.Values(chosen)))}
	} else if len(rest) == 0 {
		return nil
	}
	all := r.cuts(related, chosen, rest[1:])
	if fits(rest[0]) {
		all = append(all, r.cuts(related, append(slices.Clone(chosen), rest[0]), rest[1:])...)
	}
	return all
}

func TestStatesAreTheCuts(t *testing.T) {
	cyclic := 0
	for seed := range uint64(400) {
		r := newRecord(seed)
		related := r.precedence()
		net, err := unboxed.Parse("random.rpn", []byte(r.text), lang.Options{})
		if hasCycle := slices.ContainsFunc(r.conditions, func(c string) bool { return related[[2]string{c, c}] }); hasCycle || err != nil {
			if cyclic++; !hasCycle || err == nil || !strings.Contains(err.Error(), "causal cycle") {
				t.Fatalf("a cycle: %v, but the error is %v\n%s", hasCycle, err, r.text)
			}
			continue
		}
		states, _, err := search.MarkedPlaces(t.Context(), rewritten(net), search.Options{})
		var got []string
		for _, state := range trial.Must(states, err) {
			got = append(got, fmt.Sprint(slices.Sorted(slices.Values(state))))
		}
		want := r.cuts(related, nil, r.conditions)
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Fatalf("states %v, but cuts %v\n%s", got, want, r.text)
		}
		for _, pair := range pairs(r.conditions, r.conditions) {
			a, _ := net.Occurrences.Find(pair[0])
			b, _ := net.Occurrences.Find(pair[1])
			if order, _, _ := net.Occurrences.Compare(a, b); (order == occurrence.Before) != related[pair] {
				t.Fatalf("%s is %s %s\n%s", pair[0], order, pair[1], r.text)
			}
		}
	}
	if cyclic < 20 || cyclic > 200 {
		t.Errorf("%d nets had a cycle", cyclic)
	}
}

// Every order of a run's events that its occurrence net allows must be a run too.
func TestOccurrenceNetsOfRunsAllowOnlyRuns(t *testing.T) {
	concurrent := 0
	check := func(seed uint64, net *petri.Net, strategy petri.Strategy) {
		random, trace, player := rand.New(rand.NewPCG(seed, 3)), &checker.Trace{}, trial.Must(play.NewPlayer(net, strategy))
		for enabled := trial.Must(player.Enabled()); len(enabled) > 0 && len(trace.Moves) < 8; enabled = trial.Must(player.Enabled()) {
			trace.Moves = append(trace.Moves, trial.Must(player.Play(enabled[random.IntN(len(enabled))])))
		}
		end, run := player.Marking().String(), rewritten(trial.Must(explain.Run(t.Context(), net, strategy, trace)).Net)
		if trial.Must(trial.Verify(t.Context(), run, []formula.Property{trial.Must(unboxed.Property(run, "no-dead-end"))}, checker.Options{}))[0].Verdict != formula.Holds {
			t.Error("the occurrence net cannot be played to its end")
		}
		player.Restart()
		for events := trial.Must(play.NewPlayer(run, petri.Forward)); len(trial.Must(events.Enabled())) > 0; {
			enabled := trial.Must(events.Enabled())
			concurrent += len(enabled) - 1
			_, step, _ := strings.Cut(trial.Must(events.Play(enabled[len(enabled)-1])).Step, ". ")
			if _, err := player.Play(step); err != nil {
				t.Fatalf("%v under %v, reordered: %v", trace.Steps(), strategy, err)
			}
		}
		if got := player.Marking().String(); got != end {
			t.Errorf("%v under %v, reordered, ends in %s and not %s", trace.Steps(), strategy, got, end)
		}
	}
	forRandomNets(t, 300, func(s sample) {
		for _, strategy := range strategies {
			check(s.seed, s.net, strategy)
		}
	})
	trial.ForNets(t, 300, randomnet.PT, func(seed uint64, net *petri.Net) { check(seed, net, petri.Forward) })
	if concurrent < 20 {
		t.Errorf("only %d choices of order", concurrent)
	}
}
