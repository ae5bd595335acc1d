package pt_test

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/algebra"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/shortcut"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// narrowest returns the system with the fewest bits that the initial marking and single steps allow.
func narrowest(t *testing.T, net *petri.Net) *pt.System {
	t.Helper()
	sys := pt.New(net)
	widths := make([]uint8, len(net.Places))
	for _, rule := range sys.Vectors().Rules {
		for _, e := range rule.Effects {
			widths[e.Place] = max(widths[e.Place], uint8(bits.Len64(uint64(max(e.Add, net.Places[e.Place].Tokens, 1)))))
		}
	}
	narrow, ok := sys.Packed(system.Packing{Bits: widths})
	if !ok {
		t.Fatalf("the widths %v are refused", widths)
	}
	return narrow.(*pt.System)
}

func countsOf(sys *pt.System, state system.State, places int) (counts reference.Counts) {
	for p := range places {
		counts = append(counts, sys.Probe(petri.Quantity{Kind: petri.TokenCount, Place: p})(state))
	}
	return counts
}

// explore holds the first states against the reference, and returns the system with the fields that they need.
func explore(t *testing.T, net *petri.Net, sys *pt.System, most int) *pt.System {
	t.Helper()
	rules, width := reference.PT{Net: net}, len(sys.Initial())
	states, markings := []system.State{sys.Initial()}, []reference.Counts{rules.Initial()}
	numbers, all := map[string]int{fmt.Sprint(markings[0]): 0}, make([]int, len(net.Places))
	for p := range all {
		all[p] = p
	}
	var next system.Successors
	for i := 0; i < min(len(states), most); i++ {
		next.Reset()
		if err := sys.NewExpander().Expand(states[i], &next); errors.Is(err, system.ErrOutgrown) {
			sys, i = trial.Must(sys.Widen(states[i], false)).(*pt.System), i-1
			continue
		}
		var sum int64
		for _, count := range markings[i] {
			sum += count
		}
		inPlace, inMarking := sys.ProbeExtremes()(states[i])
		if probe := sys.ProbeSum(all); !slices.Equal(countsOf(sys, states[i], len(all)), markings[i]) || probe != nil && probe(states[i]) != sum ||
			inPlace != slices.Max(markings[i]) || inMarking != sum || len(next.Steps) != len(rules.Enabled(markings[i])) {
			t.Fatalf("%v is read as %v, with the steps %v", markings[i], countsOf(sys, states[i], len(all)), next.Steps)
		}
		for j, step := range next.Steps {
			state := slices.Clone(system.Trim(next.State(j), width))
			marking, enabled := rules.Fire(markings[i], net.Transitions[step.Transition])
			number, known := numbers[fmt.Sprint(marking)]
			if !enabled || known && !slices.Equal(states[number], state) {
				t.Fatalf("%v in %v: enabled is %t, and the state %x", step, markings[i], enabled, state)
			} else if !known {
				numbers[fmt.Sprint(marking)], states, markings = len(states), append(states, state), append(markings, marking)
			}
		}
	}
	return sys
}

func TestWidenedSystemsFirePruneAndTrackAsTheReference(t *testing.T) {
	seen := trial.Tally{}
	nets := trial.ForNets(t, 240, randomnet.PT, func(seed uint64, net *petri.Net) {
		random, sys := rand.New(rand.NewPCG(seed, 9)), explore(t, net, narrowest(t, net), 150)
		restored, ok := pt.New(net).Packed(sys.Packing())
		if !ok {
			t.Fatalf("%+v is refused", sys.Packing())
		}
		tally := shortcut.Levels(t, restored, 150, random)
		tally.Add(shortcut.Walks(t, restored, 60, random))
		seen.Note("pruned", tally.Pruned > 10)
		seen.Note("widened twice", sys.Packing().Widenings > 1)
		seen.Note("grown by a word", tally.MostWords > len(sys.Initial()))
	})
	seen.Require(t, nets/60)
}

func TestBoundsOfInvariantsSpareWidening(t *testing.T) {
	bounded := 0
	nets := trial.ForNets(t, 200, randomnet.PT, func(_ uint64, net *petri.Net) {
		ceilings := algebra.Ceilings(pt.New(net).Vectors(), 1<<20)
		for _, marking := range (reference.PT{Net: net}).Explore(300).Markings {
			for p, count := range marking {
				if count > ceilings[p] {
					t.Fatalf("%v passes the ceilings %v", marking, ceilings)
				}
			}
		}
		bounded += int(system.Truth(!slices.Contains(ceilings, system.Unlimited)))
	})
	if bounded < nets/10 {
		t.Errorf("only %d of %d nets have a ceiling for every place", bounded, nets)
	}
	// No short random run gets all the tokens to the end, but 1000 * a + b is 1,000,000 in every marking.
	net := trial.Must(unboxed.Parse("drip.rpn", []byte("net drip: pt\nplace a = 1000\nplace b\ntransition t { in a; out b: 1000 }\ntransition u { in b: 1000; out a }"), lang.Options{}))
	if got := pt.New(net).Packing().Bits; !slices.Equal(got, []uint8{10, 20}) {
		t.Errorf("the widths are %v", got)
	}
}

func TestJunctionsOfCountsEqualTheReference(t *testing.T) {
	truths := map[bool]int{}
	nets := trial.ForNets(t, 80, randomnet.PT, func(seed uint64, net *petri.Net) {
		random, sys := rand.New(rand.NewPCG(seed, 3)), explore(t, net, narrowest(t, net), 40)
		state := sys.Initial()
		for range 20 {
			counts := countsOf(sys, state, len(net.Places))
			for range 10 {
				f := formula.Make([]formula.Op{formula.And, formula.Or}[random.IntN(2)])
				for range 2 + random.IntN(2) {
					p, op := random.IntN(len(counts)), formula.Equal+formula.Op(random.IntN(int(formula.GreaterOrEqual-formula.Equal)+1))
					f.Args = append(f.Args, formula.Make(op, formula.Tokens(p), formula.Constant(counts[p]+random.Int64N(3)-1)))
				}
				got, err := eval.Predicate(sys, f, "")(state, nil)
				if truths[got]++; err != nil || got != (reference.PT{Net: net}).Holds(f, counts) {
					t.Fatalf("%v in %v: got %t, %v", f, counts, got, err)
				}
			}
			var next system.Successors
			if sys.NewExpander().Expand(state, &next) == nil && len(next.Steps) > 0 {
				state = next.State(random.IntN(len(next.Steps)))
			}
		}
	})
	if min(truths[false], truths[true]) < 20*nets {
		t.Errorf("the truths are %v", truths)
	}
}

// These have several groups of blocks, and the second more transitions than get a row of those that commute.
func TestManyTransitions(t *testing.T) {
	for _, size := range []int{100, 1400} {
		text := fmt.Sprintf(`net rings: pt
place lock = 2
for r in 1..3 { place p[r][0] = 1
  for i in 0..%[1]d-1 { place p[r][i]
    transition t[r][i] { in p[r][i], lock; out p[r][(i+37)%%%[1]d], lock } } }`, size)
		net := trial.Must(unboxed.Parse("rings.rpn", []byte(text), lang.Options{}))
		if tally := shortcut.Levels(t, explore(t, net, pt.New(net), 3000/size), 100, rand.New(rand.NewPCG(1, 1))); tally.Pruned < 50 {
			t.Errorf("size %d: %+v", size, tally)
		}
	}
}
