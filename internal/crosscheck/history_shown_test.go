package crosscheck

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/explain"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

// historyBag counts tokens by their place and the steps in their history.
func historyBag(histories []system.TokenHistory) map[string]int64 {
	bag := map[string]int64{}
	for _, h := range histories {
		bag[fmt.Sprint(h.Place, eventNumbers(h))] += h.Count
	}
	return bag
}

func eventNumbers(h system.TokenHistory) (numbers []int) {
	for _, e := range h.Events() {
		numbers = append(numbers, e.Number)
	}
	return numbers
}

func TestShownHistoriesFollowTheFiringRule(t *testing.T) {
	trial.ForNets(t, 60, func(seed uint64) string {
		random := rand.New(rand.NewPCG(seed, 3))
		text := "net n: token-history\nplace p0 = 3, p1 = 2, p2 = 1\n"
		for i := range 4 {
			text += fmt.Sprintf("transition t%d { in p%d: %d; out p%d: %d; when fired(t0) < 3 }\n", i, i%3, 1+random.IntN(2), random.IntN(3), 1+random.IntN(2))
		}
		return text
	}, func(seed uint64, net *petri.Net) {
		random, player := rand.New(rand.NewPCG(seed, 4)), trial.Must(play.NewPlayer(net, petri.Forward))
		bag, trace := map[string]int64{"p0[]": 3, "p1[]": 2, "p2[]": 1}, &play.Trace{}
		var union []int
		for enabled := trial.Must(player.Enabled()); len(enabled) > 0 && len(trace.Moves) < 7; enabled = trial.Must(player.Enabled()) {
			step := enabled[random.IntN(len(enabled))]
			offered := historyBag(trial.Must(play.WouldTake(player))[step])
			move := trial.Must(player.Play(step))
			trace.Moves = append(trace.Moves, move)
			if !maps.Equal(offered, historyBag(move.Taken)) {
				t.Fatalf("%v: offered %v, took %v", trace.Steps(), offered, move.Taken)
			}
			union = []int{len(trace.Moves)}
			for _, h := range move.Taken {
				union = append(union, eventNumbers(h)...)
			}
			union = slices.Compact(slices.Sorted(slices.Values(union)))
			for token, count := range offered {
				bag[token] -= count
			}
			out := net.Transitions[step[1]-'0'].Out[0]
			bag[fmt.Sprint(net.Places[out.Place].Name, union)] += out.Weight
			if maps.DeleteFunc(bag, func(_ string, count int64) bool { return count == 0 }); !maps.Equal(bag, historyBag(system.HistoriesOf(move.After))) {
				t.Fatalf("%v: %v, want %v", trace.Steps(), system.HistoriesOf(move.After), bag)
			}
		}
		// With plain arcs, the last step rests on its history and nothing else.
		for i, needed := range trial.Must(explain.Run(t.Context(), net, petri.Forward, trace)).Needed {
			if needed != slices.Contains(union, i+1) {
				t.Errorf("%v: step %d is needed: %v, but the history is %v", trace.Steps(), i+1, needed, union)
			}
		}
	})
}

// greatestLead tries every run of up to some steps.
func greatestLead(sys system.System, s system.State, weights []int64, steps int) (most int64) {
	var next system.Successors
	if steps > 0 {
		trial.Must(0, sys.NewExpander().Expand(s, &next))
	}
	for i, step := range next.Steps {
		most = max(most, weights[step.Transition]+greatestLead(sys, next.State(i), weights, steps-1))
	}
	return most
}

func TestDistancesAgreeWithEveryRun(t *testing.T) {
	// With fuel, no run has more than 5 steps.
	text := func(seed uint64) string {
		return randomnet.Guarded(seed, []string{"pt", "pt", "pt", "token-history"}[seed%4], []string{"", "in fuel", "out log", "in fuel"}[seed%4], false)
	}
	verdicts := map[props.Verdict]int{}
	for seed := range uint64(48) {
		net, random := parsed(text(seed)), rand.New(rand.NewPCG(seed, 5))
		weights, sum := make([]int64, 4), "0"
		for i := range weights {
			weights[i] = random.Int64N(5) - 2
			sum += fmt.Sprintf(" + (%d) * fired(t%d)", weights[i], i)
		}
		public := trial.Must(lang.Parse("random.rpn", []byte(text(seed)), lang.Options{}))
		var opts checker.Options
		opts.MaxStates = 2000
		got := trial.Must(checker.Verify(t.Context(), public, []props.Property{trial.Must(props.Parse(public, "bound("+sum+")"))}, opts))[0]
		sys := trial.Must(rules.NewNarrator(net, petri.Forward))
		player, most := trial.Must(play.NewPlayer(net, petri.Forward)), greatestLead(sys, sys.Initial(), weights, 7)
		gain := func(steps []string) (value int64) {
			for _, step := range steps {
				trial.Must(player.Play(step))
				value += weights[step[1]-'0']
			}
			return value
		}
		var run []string
		if verdicts[got.Verdict]++; got.Trace != nil {
			run = got.Trace.Steps()
		}
		switch {
		case got.Verdict == props.Holds:
			if *got.Value < most || seed%2 == 1 && *got.Value != most || gain(run) != *got.Value {
				t.Errorf("seed %d: %s is %d after %v, and short runs reach %d", seed, sum, *got.Value, run, most)
			}
		case seed%2 == 1:
			t.Errorf("seed %d: %s in a net with short runs: %+v", seed, sum, got)
		case got.Verdict == props.Fails:
			if gain(run); gain(slices.Repeat(run[got.Trace.Loop:], 50)) < 50 {
				t.Errorf("seed %d: the loop of %v does not raise %s", seed, run, sum)
			}
		}
	}
	if verdicts[props.Holds] < 24 || verdicts[props.Fails] < 3 {
		t.Errorf("too few verdicts: %v", verdicts)
	}
}
