package timed_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/timed"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/shortcut"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// wideNet has many places, and transitions with every kind of arc. Every third starts as a safe net.
func wideNet(seed uint64, places, transitions int) string {
	random := rand.New(rand.NewPCG(seed, 19))
	var text strings.Builder
	maybe := func(oneIn int, format string, args ...any) {
		if random.IntN(oneIn) == 0 {
			fmt.Fprintf(&text, format, args...)
		}
	}
	text.WriteString("net wide: timed\nplace lock = 1\n")
	for p := range places {
		tokens := []int{0, 1, 1, 1, 2, 7, 8, 1 << 40}[random.IntN(8)]
		if seed%3 == 0 {
			tokens = min(tokens, 1)
		}
		fmt.Fprintf(&text, "place p%d = %d", p, tokens)
		maybe(4, " capacity %d", tokens+1+random.IntN(2))
		maybe(places, " invariant <= %d", 1+random.IntN(6))
		text.WriteString("\n")
	}
	place := func() string { return fmt.Sprint("p", random.IntN(places)) }
	ages := func() string {
		low := []int{0, 0, 1, 4}[random.IntN(4)]
		return fmt.Sprintf("%d [%d,%s]", 1+random.IntN(6)/5, low, []string{"inf", fmt.Sprint(low + random.IntN(3))}[random.IntN(2)])
	}
	for t := range transitions {
		fmt.Fprintf(&text, "transition t%d {\n", t)
		if random.IntN(4) == 0 {
			fmt.Fprintf(&text, "transport %s -> %s: %s\n", place(), place(), ages())
		} else {
			fmt.Fprintf(&text, "in %s: %s\nout %s\n", place(), ages(), place())
		}
		maybe(5, "in %s: %s\n", place(), ages())
		maybe(4, "out %s\n", place())
		maybe(6, "inhibit %s: %d\n", place(), 1+random.IntN(2))
		maybe(6, "read %s\n", place())
		maybe(8, "reset %s\n", place())
		maybe(2*transitions, "urgent\n")
		if transitions > 64 {
			text.WriteString([]string{"in lock\n", "out lock\n", "read lock\n"}[min(random.IntN(8), 2)])
		}
		text.WriteString("}\n")
	}
	return text.String()
}

func TestShortcutsKeepTheLevels(t *testing.T) {
	var tally shortcut.Tally
	write := func(seed uint64) string {
		return []string{randomnet.Timed(seed, 1), randomnet.SparseTimed(seed), wideNet(seed/4, 6, 7), wideNet(seed/4, 24, 12)}[seed%4]
	}
	trial.ForNets(t, 160, write, func(seed uint64, net *petri.Net) {
		tally.Add(shortcut.Levels(t, timed.New(net, seed%5 == 0), 80, rand.New(rand.NewPCG(seed, 1))))
	})
	if tally.Pruned < 1000 || tally.MostWords < 4 {
		t.Errorf("met only %+v", tally)
	}
}

func TestTrackerFollowsLongRuns(t *testing.T) {
	var tally shortcut.Tally
	write := func(seed uint64) string {
		size := [][2]int{{5, 6}, {40, 8}, {120, 6}, {200, 12}, {60, 80}}[seed%5]
		return wideNet(seed, size[0], size[1])
	}
	trial.ForNets(t, 90, write, func(seed uint64, net *petri.Net) {
		tally.Add(shortcut.Walks(t, timed.New(net, seed%2 == 0), 80, rand.New(rand.NewPCG(seed, 2))))
	})
	if tally.MostWords <= 32 {
		t.Errorf("met only %+v", tally)
	}
}

func TestStepThatACapacityForbidsIsNotCountedAsPruned(t *testing.T) {
	sys := timed.New(parse(`net n: timed
place a = 1, b = 1, c = 1, full = 1 capacity 1
transition blocked { in a; out full }
transition one { in b }
transition two { in c }`), false)
	if tally := shortcut.Levels(t, sys, 100, rand.New(rand.NewPCG(1, 1))); tally.Pruned == 0 {
		t.Errorf("met only %+v", tally)
	}
}

// The lock is not followed, so only firing finds out that it is taken.
func TestSharedLockIsStillTested(t *testing.T) {
	sys := timed.New(parse(`net n: timed
place lock = 1
for i in 1..70 { place idle[i] = 1, busy[i]
  transition enter[i] { in lock, idle[i]; out busy[i] }
  transition leave[i] { in busy[i]; out lock } }`), false)
	var first, second system.Successors
	start, expander := sys.Initial(), sys.NewExpander()
	if err := expander.Expand(start, &first); err != nil || len(first.Steps) != 71 {
		t.Fatalf("got %v and %v, want 70 firings and a delay", first.Steps, err)
	}
	want := []system.Step{{Transition: 139}, {Kind: system.Delay, Binding: 1}}
	if err := expander.Expand(first.State(69), &second); err != nil || !slices.Equal(second.Steps, want) {
		t.Errorf("got %v and %v, want %v", second.Steps, err, want)
	}
}

func parse(text string) *petri.Net {
	return trial.Must(unboxed.Parse("test.rpn", []byte(text), lang.Options{}))
}

// Tokens that no arc touches make the states long, and must change nothing else.
func TestLongStatesAreNarratedLikeShortOnes(t *testing.T) {
	cases := trial.Tally{}
	write := func(seed uint64) string { return wideNet(seed, 4, 3) }
	trial.ForNets(t, 30, write, func(seed uint64, net *petri.Net) {
		random := rand.New(rand.NewPCG(seed, 3))
		short := timed.NewNarrator(net)
		long := timed.NewNarrator(parse(write(seed) + "for i in 1..60 { place idle[i] = 1000000000 }\n"))
		a, b := short.Initial(), long.Initial()
		deadA, deadB := short.Probe(petri.Quantity{Kind: petri.Dead}), long.Probe(petri.Quantity{Kind: petri.Dead})
		for range 40 {
			step := system.Step{Transition: random.Int32N(3)}
			if random.IntN(4) == 0 {
				step = system.Step{Kind: system.Delay, Binding: 1 + random.Uint64N(3)}
			}
			nextA, inA, _ := short.(system.Stepper).Apply(a, step)
			nextB, inB, _ := long.(system.Stepper).Apply(b, step)
			if inA && inB {
				a, b = nextA, nextB
			}
			want, got := short.Describe(a), long.Describe(b)
			if inA != inB || len(got) != len(want)+60 || len(want) > 0 && !reflect.DeepEqual(want, got[:len(want)]) || deadA(a) != deadB(b) {
				t.Fatalf("%v is enabled: %t, want %t; dead: %d, want %d; got %v, want %v", step, inB, inA, deadB(b), deadA(a), got, want)
			}
			cases.Note("a firing", inA && step.Kind == system.Fire && len(b) > 32)
			cases.Note("a delay", inA && step.Kind == system.Delay)
			cases.Note("a refused delay", !inA && step.Kind == system.Delay)
			cases.Note("a dead state", deadA(a) != 0)
		}
	})
	cases.Require(t, 3)
}

func TestPumpIsFoundAtTheEndOfALongRun(t *testing.T) {
	const round = `net n: timed
place p = 1, q, pile, fuel = 600
transition burn { in fuel }
transition there { in p; out q }
transition back { in q; out p, pile }
`
	run := append(make([]system.Step, 600), system.Step{Transition: 1}, system.Step{Transition: 2})
	for text, proved := range map[string]bool{round: true, round + "transition look { read pile: 9 }\n": false} {
		sys := timed.New(parse(text), false)
		want := &system.Pump{From: 600, To: 602, Places: []int{2}, Proved: proved}
		if got := sys.FindPump(sys.Initial(), run); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
