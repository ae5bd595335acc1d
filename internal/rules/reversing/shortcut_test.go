package reversing_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/shortcut"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

var strategies = []petri.Strategy{petri.Forward, petri.Backtrack, petri.Causal, petri.OutOfCausal, petri.Collective}

func parse(text string) *petri.Net {
	return trial.Must(unboxed.Parse("test.rpn", []byte(text), lang.Options{}))
}

// withIdle adds transitions that are never enabled. They name some tokens of the net, which
// joins their clusters, and some new ones, which come first and push the others across words.
func withIdle(text string, joined, added, transitions int) string {
	tokens, names := parse(text).Reversing.Tokens, []string{fmt.Sprintf("z[0..%d]", added)}
	for _, token := range tokens[:min(joined, len(tokens))] {
		names = append(names, token.Name)
	}
	head, body, _ := strings.Cut(text, "\n")
	return fmt.Sprintf("%s\nplace store = %s\nplace never\n%sfor k in 1..%d { transition idle[k] { in never: %s; out never: %[5]s } }\n",
		head, names[0], body, transitions, strings.Join(names, ", "))
}

// varied gives a random net as it is, as one wide cluster, or as a wide one beside others.
func varied(seed uint64) string {
	text := randomnet.Net(seed, randomnet.Mixed(seed))
	if shape := seed / 16 % 3; shape > 0 {
		return withIdle(text, []int{1, 99}[shape-1], 50+int(seed%23), 1)
	}
	return text
}

// forms names the systems of a net that a search may run.
func forms(net *petri.Net, seed uint64, visit func(name string, sys system.System)) {
	for _, strategy := range strategies {
		whole := reversing.New(net, strategy)
		if bound := int(seed % 13 % 3); bound > 0 {
			visit(fmt.Sprint(strategy, " bounded"), whole.Bounded(bound))
		} else {
			visit(fmt.Sprint(strategy), whole)
		}
		if quotient, _ := whole.Quotient(true); quotient != nil {
			visit(fmt.Sprint(strategy, " quotient"), quotient)
		}
		if uncounted := whole.Uncounted(); uncounted != nil {
			visit("uncounted", uncounted)
		}
	}
}

func TestPruningKeepsEveryLevel(t *testing.T) {
	tally := trial.Tally{}
	trial.ForNets(t, 96, varied, func(seed uint64, net *petri.Net) {
		forms(net, seed, func(name string, sys system.System) {
			met := shortcut.Levels(t, sys, 60, rand.New(rand.NewPCG(seed, 1)))
			// The last occurrence tells any two orders apart.
			if name != "backtrack quotient" {
				tally.Note(name+" prunes", met.Pruned > 0)
				tally.Note(name+" prunes wide states", met.Pruned > 0 && met.MostWords > 1)
			}
		})
	})
	tally.Require(t, 2)
}

func TestTrackingFindsTheSameSteps(t *testing.T) {
	tally := trial.Tally{}
	trial.ForNets(t, 96, varied, func(seed uint64, net *petri.Net) {
		forms(net, seed, func(name string, sys system.System) {
			met := shortcut.Walks(t, sys, 80, rand.New(rand.NewPCG(seed, 2)))
			tally.Note(name+" is wide", met.MostWords > 1)
			tally.Note("a history grows by words", met.MostWords > len(sys.Initial())+1)
		})
	})
	tally.Require(t, 2)
}

// These have what random nets lack: many tables, large molecules, and steps that only a condition or an absence holds back.
func TestShortcutsOnLargerNets(t *testing.T) {
	const stations = "net stations\nplace q[0] = a[0]\nfor i in 1..70 {\nplace p[i] = a[i]\nplace q[i]\ntransition t[i] { in p[i]: a[i]; out q[i]: a[i]; %s }\n}\nplace p[0]\n"
	nets := []*petri.Net{
		trial.Model("lines.rpn", map[string]int64{"N": 4}), trial.Model("lines.rpn", map[string]int64{"N": 40}),
		trial.Model("polymer.rpn", map[string]int64{"N": 6}), trial.Model("polymer.rpn", map[string]int64{"N": 70}),
		trial.Model("water-scaled.rpn", map[string]int64{"N": 3}),
		// The later transitions enable the earlier ones from afar.
		parse("net afar\nplace p = a[0..5]\nplace q\nfor i in 0..2 { transition t[i] { in p: a[i], !a[3], !a[4], !a[5]; out q: a[i] } }\n" +
			"for i in 3..5 { transition t[i] { in p: a[i]; out q: a[i] } }\n"),
	}
	for _, guard := range []string{
		"in p[i-1]: !a[i-1]", "when a[i-1] in q[i-1]", "when a[i-1] in q[i-1] or a[(i+5)%70] in q[(i+5)%70]",
		"when a[i-1] in q[i-1]; irreversible", "when a[i-1] in q[i-1]; undo when a[70] in p[70]",
	} {
		nets = append(nets, parse(fmt.Sprintf(stations, guard)))
	}
	for i, net := range nets {
		forms(net, uint64(i), func(_ string, sys system.System) {
			random := rand.New(rand.NewPCG(uint64(i), 3))
			shortcut.Levels(t, sys, 40, random)
			shortcut.Walks(t, sys, 60, random)
		})
	}
}

func TestUnlistedStepsAreCounted(t *testing.T) {
	sys := reversing.New(trial.Model("lines.rpn", map[string]int64{"N": 5}), petri.Causal)
	pruner, next := sys.NewExpander().(system.Pruner), system.Successors{Unlisted: true}
	states, edges, last := []system.State{sys.Initial()}, 0, system.NoArrival
	for i := 0; i < len(states) && i < 1000; i++ {
		next.Reset()
		if err := pruner.ExpandAfter(states[i], last, &next); err != nil {
			t.Fatal(err)
		}
		for j := range next.Steps {
			states = append(states, slices.Clone(next.State(j)))
		}
		edges, last = edges+len(next.Steps)+next.Pruned, system.OtherArrival
	}
	// Each of the five lines has three states and four edges, and no state is met twice.
	if len(states) != 243 || edges != 4*5*81 {
		t.Errorf("got %d states and %d edges", len(states), edges)
	}
}

// A run is a narrator in some state.
type run struct {
	system.Narrator
	expander system.Expander
	state    system.State
	next     system.Successors
}

func newRun(net *petri.Net, strategy petri.Strategy) *run {
	n := reversing.NewNarrator(net, strategy)
	return &run{Narrator: n, expander: n.NewExpander(), state: n.Initial()}
}

func (r *run) expand(t *testing.T) []system.Step {
	r.next.Reset()
	if err := r.expander.Expand(r.state, &r.next); err != nil {
		t.Fatal(err)
	}
	return r.next.Steps
}

// So many idle transitions make Expand use an index, and must change nothing.
func TestIndexedRulesFindTheSameSteps(t *testing.T) {
	tally := trial.Tally{}
	write := func(seed uint64) string { return randomnet.Net(seed, randomnet.Mixed(seed)) }
	trial.ForNets(t, 32, write, func(seed uint64, _ *petri.Net) {
		small, large := parse(withIdle(write(seed), 0, 1, 1)), parse(withIdle(write(seed), 0, 1, 520))
		random := rand.New(rand.NewPCG(seed, 4))
		for _, strategy := range strategies {
			plain, indexed := newRun(small, strategy), newRun(large, strategy)
			for range 40 {
				want, got := plain.expand(t), indexed.expand(t)
				if !slices.Equal(got, want) || !reflect.DeepEqual(plain.Describe(plain.state), indexed.Describe(indexed.state)) {
					t.Fatalf("%v: got %v in %v, want %v in %v", strategy, got, indexed.Describe(indexed.state), want, plain.Describe(plain.state))
				}
				if tally.Note("steps", len(want) > 0); len(want) == 0 {
					plain.state, indexed.state = plain.Initial(), indexed.Initial()
					continue
				}
				i := random.IntN(len(want))
				plain.state, indexed.state = slices.Clone(plain.next.State(i)), slices.Clone(indexed.next.State(i))
			}
		}
	})
	tally.Require(t, 500)
}

func TestSteppingTakesJustTheEnabledSteps(t *testing.T) {
	tally := trial.Tally{}
	trial.ForNets(t, 96, varied, func(seed uint64, net *petri.Net) {
		random := rand.New(rand.NewPCG(seed, 5))
		for _, strategy := range strategies {
			r := newRun(net, strategy)
			stepper, locator := r.Narrator.(system.Stepper), r.Narrator.(system.Locator)
			for range 60 {
				if random.IntN(20) == 0 {
					r.state = r.Initial()
				}
				enabled := r.expand(t)
				var listed system.Successors
				if err := stepper.List(r.state, &listed); err != nil || !slices.Equal(listed.Skipped, enabled) {
					t.Fatalf("%v: listed %v and %v, want %v", strategy, listed.Skipped, err, enabled)
				}
				step := system.Step{Transition: random.Int32N(int32(len(net.Transitions))), Kind: system.StepKind(random.IntN(2)), Binding: random.Uint64N(8) * random.Uint64N(2)}
				if len(enabled) > 0 && random.IntN(2) == 0 {
					step = enabled[random.IntN(len(enabled))]
				}
				i := slices.Index(enabled, step)
				affected, before := locator.Affected(r.state, step), slices.Clone(r.state)
				after, taken, err := stepper.Apply(r.state, step)
				if err != nil || taken != (i >= 0) || taken && !system.Equal(after, r.next.State(i)) {
					t.Fatalf("%v: %v gave %x, %t and %v where %v are enabled", strategy, step, after, taken, err, enabled)
				}
				var others []int
				for token := range net.Reversing.Tokens {
					if !slices.Contains(affected, token) {
						others = append(others, token)
					}
				}
				if was, is := locator.DescribeOnly(before, others), locator.DescribeOnly(after, others); !reflect.DeepEqual(was, is) {
					t.Fatalf("%v: %v should not affect %v, but gave %v", strategy, step, was, is)
				}
				r.state = after
				tally.Note("undone", taken && step.Kind == system.Undo)
				tally.Note("bound", taken && step.Binding > 0)
				tally.Note("refused", !taken)
			}
		}
	})
	tally.Require(t, 100)
}
