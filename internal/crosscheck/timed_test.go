package crosscheck

import (
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/bisim"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/labelled"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/similarity"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
)

func timedNet(seed uint64) string { return randomnet.Timed(seed, 1) }

// literalGraph numbers the transitions' labels as alphabet does.
func literalGraph(n reference.TimedNet, names []string) (g labelled.Graph, markings []reference.Ages) {
	numbers := map[string]uint32{}
	number := func(m reference.Ages) uint32 {
		if _, known := numbers[fmt.Sprint(m)]; !known {
			numbers[fmt.Sprint(m)], markings = uint32(len(markings)), append(markings, m)
		}
		return numbers[fmt.Sprint(m)]
	}
	for number(n.Start()); len(g) < len(markings); {
		var edges []labelled.Edge
		m := markings[len(g)]
		for _, t := range n.Transitions {
			for _, next := range n.Fire(m, t) {
				edges = append(edges, labelled.Edge{Label: labelled.Label(slices.Index(names, t.Label)), To: number(next)})
			}
		}
		if later := n.Tick(m); later != nil {
			edges = append(edges, labelled.Edge{Label: labelled.Tick, To: number(later)})
		}
		g = append(g, edges)
	}
	return g, markings
}

func observed(t *testing.T, net *petri.Net, reduced bool, alphabet *labelled.Alphabet) labelled.Graph {
	return trial.Must(alphabet.Observe(t.Context(), net, trial.Must(rules.NewTimed(net, reduced)), search.Options{}))
}

// earliest relaxes every edge until no state can be reached sooner.
func earliest(g labelled.Graph) []int64 {
	times := slices.Repeat([]int64{math.MaxInt32}, len(g))
	times[0] = 0
	for changed := true; changed; {
		changed = false
		for s, edges := range g {
			for _, edge := range edges {
				if at := times[s] - int64(min(edge.Label, 0)); at < times[edge.To] {
					times[edge.To], changed = at, true
				}
			}
		}
	}
	return times
}

func TestTimedNetsFollowTheLiteralRules(t *testing.T) {
	denseOrSparse := func(seed uint64) string {
		if seed%2 == 0 {
			return timedNet(seed / 2)
		}
		return randomnet.SparseTimed(seed)
	}
	trial.ForNets(t, 800, denseOrSparse, func(_ uint64, net *petri.Net) {
		var alphabet labelled.Alphabet
		rules, fast := reference.TimedNet{Net: net, Oldest: 5}, observed(t, net, false, &alphabet)
		literal, markings := literalGraph(rules, alphabet.Names)
		if !bisim.Refine(t.Context(), fast, literal).Bisimilar() {
			t.Error("the graph is not bisimilar to the literal one")
		}
		times := earliest(literal)
		for text, meets := range map[string]func(reference.Ages) bool{
			"reachable(deadlock)":                          rules.Dead,
			"reachable(count(p0) == 0 and count(p1) >= 2)": func(m reference.Ages) bool { return len(m[0]) == 0 && len(m[1]) >= 2 },
			"reachable(enabled(t1))":                       func(m reference.Ages) bool { return rules.Fire(m, net.Transitions[1]) != nil },
		} {
			want := int64(math.MaxInt32)
			for s, m := range markings {
				if meets(m) {
					want = min(want, times[s])
				}
			}
			got := trial.Must(trial.Verify(t.Context(), net, []formula.Property{trial.Must(unboxed.Property(net, text))}, checker.Options{Fastest: true}))[0]
			if want == math.MaxInt32 && got.Verdict != formula.Fails || want < math.MaxInt32 && (got.Verdict != formula.Holds || got.Trace.Time() != want) {
				t.Errorf("%s: %v, %s; the earliest time is %d", text, got.Verdict, got.Reason, want)
			}
		}
		text, _, err := unboxed.Write(net, lang.RPN)
		if err != nil || trial.Must(unboxed.Parse("written.rpn", text, lang.Options{})).Fingerprint() != net.Fingerprint() && !bisim.Refine(t.Context(),
			fast, observed(t, trial.Must(unboxed.Parse("written.rpn", text, lang.Options{})), false, &alphabet)).Bisimilar() {
			t.Errorf("it is written as another net: %v\n%s", err, text)
		}
	})
}

func TestScalingKeepsTheReachableCounts(t *testing.T) {
	counts := func(n reference.TimedNet) (all []string) {
		_, markings := literalGraph(n, nil)
		for _, m := range markings {
			all = append(all, fmt.Sprint(len(m[0]), len(m[1]), len(m[len(m)-1])))
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	trial.ForNets(t, 24, func(seed uint64) string { return randomnet.Timed(seed, 2) }, func(_ uint64, net *petri.Net) {
		scaled, divisor := petri.Scale(net)
		if !slices.Equal(counts(reference.TimedNet{Net: net, Oldest: 7}), counts(reference.TimedNet{Net: scaled, Oldest: 4})) {
			t.Errorf("dividing by %d changes the counts", divisor)
		}
	})
}

// literallyBisimilar strikes pairs out until every step of those left can be matched.
func literallyBisimilar(a, b labelled.Graph) bool {
	apart := map[[2]uint32]bool{}
	unmatched := func(these, those []labelled.Edge, flip int) bool {
		return slices.ContainsFunc(these, func(e labelled.Edge) bool {
			return !slices.ContainsFunc(those, func(f labelled.Edge) bool {
				return e.Label == f.Label && !apart[[][2]uint32{{e.To, f.To}, {f.To, e.To}}[flip]]
			})
		})
	}
	for before := -1; before < len(apart); {
		before = len(apart)
		for s := range a {
			for u := range b {
				if unmatched(a[s], b[u], 0) || unmatched(b[u], a[s], 1) {
					apart[[2]uint32{uint32(s), uint32(u)}] = true
				}
			}
		}
	}
	return !apart[[2]uint32{}]
}

func literalSequences(g labelled.Graph, s []int, path []uint32, loops int) (all [][]int) {
	for _, edge := range g[path[len(path)-1]] {
		if len(slices.DeleteFunc(slices.Clone(path), func(state uint32) bool { return state != edge.To })) >= loops {
			continue
		}
		longer := append(slices.Clone(s), int(edge.Label), 0)
		if edge.Label < 0 {
			longer = longer[:len(s)]
			longer[len(s)-1] -= int(edge.Label)
		}
		all = append(all, literalSequences(g, longer, append(slices.Clone(path), edge.To), loops)...)
	}
	if all == nil {
		return [][]int{s}
	}
	return all
}

func strongSimilarity(a, b []int) float64 {
	common := 0
	for common < min(len(a), len(b)) && a[common] == b[common] {
		common++
	}
	if len(a) == len(b) && common == len(a)-1 {
		return 1
	}
	return float64(common) / float64(max(len(a), len(b)))
}

// followed is the number of elements of s that some path from a state can follow.
func followed(g labelled.Graph, state uint32, s []int, at, waited int) (most int) {
	if at == len(s)-1 {
		return len(s)
	}
	if at%2 == 0 && waited == s[at] {
		return followed(g, state, s, at+1, 0)
	}
	most = at
	for _, edge := range g[state] {
		if at%2 == 0 && edge.Label == labelled.Tick {
			most = max(most, followed(g, edge.To, s, at, waited+1))
		} else if at%2 == 1 && int(edge.Label) == s[at] {
			most = max(most, followed(g, edge.To, s, at+1, 0))
		}
	}
	return most
}

func TestComparisonsFollowTheDefinitions(t *testing.T) {
	verdicts, measured := map[formula.Verdict]int{}, 0
	trial.ForNets(t, 400, timedNet, func(seed uint64, net *petri.Net) {
		// The same net without its last transition is often bisimilar, and otherwise differs late.
		other := *net
		other.Transitions = net.Transitions[:len(net.Transitions)-1]
		nets, loops := [2]*petri.Net{net, &other}, 1+int(seed%2)
		var alphabet labelled.Alphabet
		whole := [2]labelled.Graph{observed(t, net, false, &alphabet), observed(t, &other, false, &alphabet)}
		if len(whole[0]) > 40 {
			return
		}
		got := trial.Must(similarity.Compare(t.Context(), nets, loops, 0, 20_000, search.Options{}))
		verdicts[got.Bisimilar.Verdict]++
		if want := literallyBisimilar(whole[0], whole[1]); (got.Bisimilar.Verdict == formula.Holds) != want || !want && got.Bisimilar.Formula == "" {
			t.Errorf("%+v, but bisimilar is %v", got.Bisimilar, want)
		}
		if got.Limit != "" || got.Sizes[0] > 300 {
			return
		}
		var sequences [2][][]int
		for i, net := range nets {
			sequences[i] = literalSequences(observed(t, net, true, &alphabet), []int{0}, []uint32{0}, loops)
		}
		var btts, lcp float64
		total := float64(len(sequences[0]) + len(sequences[1]))
		for i := range nets {
			for _, s := range sequences[i] {
				best := 0.0
				for _, theirs := range sequences[1-i] {
					best = max(best, strongSimilarity(s, theirs))
				}
				btts, lcp = btts+best/total, lcp+float64(followed(whole[1-i], 0, s, 0, 0))/float64(len(s))/total
			}
		}
		if measured++; got.Sizes != [2]int64{int64(len(sequences[0])), int64(len(sequences[1]))} || math.Abs(got.BTTS-btts)+math.Abs(got.LCP-lcp) > 1e-9 {
			t.Errorf("%+v, want %d and %d sequences, btts %v and lcp %v", got, len(sequences[0]), len(sequences[1]), btts, lcp)
		}
	})
	if min(verdicts[formula.Holds], verdicts[formula.Fails], measured) < 10 {
		t.Errorf("too few cases: %v, %d measured", verdicts, measured)
	}
}

// The sizes are those of Valero's Table 1; the measures come from a separate program.
func TestSimilaritiesOfThePaper(t *testing.T) {
	load := func(name string) *petri.Net {
		return trial.Must(unboxed.Parse(name, trial.Must(fs.ReadFile(models.FS, name+".rpn")), lang.Options{}))
	}
	for _, row := range []struct {
		a, b  string
		loops int
		want  string
	}{
		{"n11", "n12", 1, "[1 2] 0.6667 1.0000"}, {"n11", "n12", 2, "[2 4] 0.7810 1.0000"}, {"n11", "n12", 4, "[4 8] 0.8395 1.0000"},
		{"n21", "n22", 1, "[56 5] 0.3179 0.8010"}, {"n21", "n22", 2, "[2786 44] 0.2962 0.5746"},
		{"n41", "n42", 2, "[15 5] 0.5276 0.9333"}, {"n41", "n42", 4, "[255 85] 0.4726 0.8583"},
		{"n41", "n51", 2, "[15 35] 0.8533 0.8969"}, {"n41", "n51", 4, "[255 595] 0.9248 0.9469"},
	} {
		s := trial.Must(similarity.Compare(t.Context(), [2]*petri.Net{load(row.a), load(row.b)}, row.loops, 0, 0, search.Options{}))
		if got := fmt.Sprintf("%v %.4f %.4f", s.Sizes, s.BTTS, s.LCP); got != row.want {
			t.Errorf("%+v: got %s", row, got)
		}
	}
	if s := trial.Must(similarity.Compare(t.Context(), [2]*petri.Net{load("n21"), load("n22")}, 4, 0, 0, search.Options{})); fmt.Sprintf("%v %.2f %.2f", s.Sizes, s.BTTS, s.LCP) != "[5749802 3224] 0.26 0.35" {
		t.Errorf("n21 and n22 with 4 loops: %+v", s)
	}
	if got := trial.Must(trial.ExploreReduced(t.Context(), load("producer-consumer"), search.Options{})).States; got != 364 {
		t.Errorf("the reduced graph has %d states, and the paper's 364", got)
	}
}

// The name of each of TAPAAL's queries gives its verdict. The alternating bit protocols may grow without end.
func TestQueriesOfTAPAAL(t *testing.T) {
	files := trial.Must(filepath.Glob("../../../shared/timed/tapaal/*.q"))
	if len(files) == 0 {
		t.Skip("the shared models are not beside the checkout")
	}
	for _, file := range files {
		model, refuted := strings.CutSuffix(strings.TrimSuffix(file, "-satisfied.q"), "-not")
		net, opts := trial.Must(unboxed.Load(model+".xml", lang.Options{})), checker.Options{}
		opts.MaxStates = 20_000
		got := trial.Must(trial.Verify(t.Context(), net, trial.Must(unboxed.Queries(net, file)), opts))[0].Verdict
		if want := map[bool]formula.Verdict{true: formula.Fails, false: formula.Holds}[refuted]; got != want && (got != formula.Unknown || !refuted || !strings.Contains(file, "abp")) {
			t.Errorf("%s: %v", file, got)
		}
	}
}
