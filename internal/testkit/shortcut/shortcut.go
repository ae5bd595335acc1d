// Package shortcut holds the quicker ways to expand a state, pruning and tracking, against Expand.
package shortcut

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/system"
)

// Tally is what a check met, so that a test can require that it was not idle.
type Tally struct{ States, Pruned, MostWords int }

// Add counts another check.
func (t *Tally) Add(other Tally) {
	t.States, t.Pruned, t.MostWords = t.States+other.States, t.Pruned+other.Pruned, max(t.MostWords, other.MostWords)
}

type successor struct {
	step   system.Step
	target system.State
}

type expansion struct {
	followed []successor
	skipped  []system.Step
	pruned   int
	cut      bool
	effort   int
	err      error
}

type expand func(s system.State, last system.Arrival) expansion

func collect(next *system.Successors, err error, target func(i int) system.State) expansion {
	e := expansion{skipped: slices.Clone(next.Skipped), pruned: next.Pruned, cut: next.Cut, effort: next.Effort, err: err}
	for i := 0; i < len(next.Steps) && err == nil; i++ {
		e.followed = append(e.followed, successor{next.Steps[i], target(i)})
	}
	return e
}

func flat(width int, into func(system.State, system.Arrival, *system.Successors) error) expand {
	var next system.Successors
	return func(s system.State, last system.Arrival) expansion {
		next.Reset()
		return collect(&next, into(s, last, &next), func(i int) system.State { return slices.Clone(system.Trim(next.State(i), width)) })
	}
}

func plain(sys system.System) expand {
	expander := sys.NewExpander()
	return flat(len(sys.Initial()), func(s system.State, _ system.Arrival, out *system.Successors) error { return expander.Expand(s, out) })
}

func tracking(sys system.System, tracker system.Tracker) expand {
	var before system.State
	var next system.Successors
	width := len(sys.Initial())
	return func(s system.State, last system.Arrival) expansion {
		next.Reset()
		err := tracker.Track(s, system.AppendChanges(nil, before, s), last, &next)
		before = s
		return collect(&next, err, func(i int) system.State { return system.Apply(slices.Clone(s), next.Changes(i), width) })
	}
}

func newTracker(sys system.System) system.Tracker {
	if tracked, ok := sys.(system.Tracked); ok {
		return tracked.NewTracker()
	}
	return nil
}

// Levels searches up to about so many states, with each shortcut that sys has, and requires the levels and the edges
// of a plain search. Each state gets a random one of its arrivals, and some get none.
func Levels(t *testing.T, sys system.System, mostStates int, random *rand.Rand) (tally Tally) {
	t.Helper()
	if pruner, ok := sys.NewExpander().(system.Pruner); ok {
		tally.Add(levels(t, sys, flat(len(sys.Initial()), pruner.ExpandAfter), mostStates, random))
	}
	if tracker := newTracker(sys); tracker != nil {
		tally.Add(levels(t, sys, tracking(sys, tracker), mostStates, random))
	}
	return tally
}

func levels(t *testing.T, sys system.System, quick expand, mostStates int, random *rand.Rand) (tally Tally) {
	t.Helper()
	type visit struct {
		state    system.State
		arrivals []system.Arrival
	}
	slow, known := plain(sys), map[string]bool{fmt.Sprint(sys.Initial()): true}
	for level := []*visit{{sys.Initial(), []system.Arrival{system.NoArrival}}}; len(level) > 0 && len(known) < mostStates; {
		want, got := map[string]*visit{}, map[string]bool{}
		for _, i := range random.Perm(len(level)) {
			v := level[i]
			last := v.arrivals[random.IntN(len(v.arrivals))]
			if random.IntN(16) == 0 {
				last = system.NoArrival
			}
			all := slow(v.state, last)
			if all.err != nil {
				return tally
			}
			some := quick(v.state, last)
			if err := all.allows(some, last); err != nil {
				t.Fatalf("in %x after %d: %v", v.state, last, err)
			}
			for _, s := range all.followed {
				if key := fmt.Sprint(s.target); !known[key] {
					if want[key] == nil {
						want[key] = &visit{state: s.target}
					}
					want[key].arrivals = append(want[key].arrivals, system.ArrivalBy(s.step))
				}
			}
			for _, s := range some.followed {
				got[fmt.Sprint(s.target)] = true
			}
			tally.Add(Tally{1, some.pruned, len(v.state)})
		}
		level = nil
		for _, key := range slices.Sorted(maps.Keys(want)) {
			if !got[key] {
				t.Fatalf("pruning lost the state %x", want[key].state)
			}
			known[key], level = true, append(level, want[key])
		}
	}
	return tally
}

// allows returns an error unless some is all with some steps pruned.
func (all expansion) allows(some expansion, last system.Arrival) error {
	if some.err != nil || some.cut != all.cut {
		return fmt.Errorf("got the error %v and the cut %t, want none and %t", some.err, some.cut, all.cut) //nolint:errorlint // It may be nil.
	}
	rest, skipped := some.followed, slices.Clone(all.skipped)
	for _, s := range all.followed {
		if len(rest) == 0 || rest[0].step != s.step {
			skipped = append(skipped, s.step)
			continue
		} else if !slices.Equal(rest[0].target, s.target) {
			return fmt.Errorf("%v leads to %x, want %x", s.step, rest[0].target, s.target)
		}
		rest = rest[1:]
	}
	spell := func(steps []system.Step) (names []string) {
		for _, step := range steps {
			names = append(names, fmt.Sprint(step))
		}
		return slices.Sorted(slices.Values(names))
	}
	switch {
	case len(rest) > 0:
		return fmt.Errorf("%v is not enabled, or out of order", rest[0].step)
	case !slices.Equal(spell(skipped), spell(some.skipped)) || some.pruned != len(skipped)-len(all.skipped):
		return fmt.Errorf("%v are skipped and %d of them pruned, want %v and %d", some.skipped, some.pruned, skipped, len(skipped)-len(all.skipped))
	case last == system.NoArrival && some.pruned > 0:
		return errors.New("steps are pruned after no arrival")
	}
	return nil
}

// Walks holds the tracker of sys, if it has one, against Expand along random runs of so many steps in all.
// It often jumps to an earlier state, and requires the same effort each time that a state is met.
func Walks(t *testing.T, sys system.System, steps int, random *rand.Rand) (tally Tally) {
	t.Helper()
	tracker := newTracker(sys)
	if tracker == nil {
		return tally
	}
	slow, quick, efforts := plain(sys), tracking(sys, tracker), map[string]int{}
	met := []system.State{sys.Initial()}
	for state := met[0]; tally.States < steps; {
		all, some := slow(state, system.NoArrival), quick(state, system.NoArrival)
		if err := all.allows(some, system.NoArrival); all.err == nil && err != nil {
			t.Fatalf("in %x: %v", state, err)
		} else if all.err != nil && some.err == nil {
			t.Fatalf("in %x: got no error, want %v", state, all.err)
		}
		key := fmt.Sprint(state)
		if effort, known := efforts[key]; known && effort != some.effort {
			t.Fatalf("in %x: the effort was %d and is now %d", state, effort, some.effort)
		}
		efforts[key] = some.effort
		tally.Add(Tally{1, 0, len(state)})
		switch {
		case random.IntN(16) == 0:
			state = met[random.IntN(len(met))]
		case len(all.followed) == 0:
			state = met[len(met)-1-random.IntN(min(len(met), 8))]
		default:
			// Steps are listed before undos, so the lesser of two choices lets histories grow.
			state = all.followed[min(random.IntN(len(all.followed)), random.IntN(len(all.followed)))].target
			met = append(met, state)
		}
	}
	return tally
}
