package search

import (
	"context"
	"errors"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// tangle is a pseudo-random graph on size numbers, with edges far back and states of
// one to four words. Expanding the state failAt is an error.
type tangle struct{ size, failAt uint64 }

var errTangle = errors.New("tangled")

func (tangle) Initial() system.State             { return system.State{0} }
func (tangle) Probe(petri.Quantity) system.Probe { return nil }
func (g tangle) NewExpander() system.Expander    { return g }

func (g tangle) targets(n uint64) [3]uint64 {
	return [3]uint64{(n + 1) % g.size, (n*7 + 3) % g.size, n / 5}
}

func (g tangle) Expand(s system.State, out *system.Successors) error {
	if g.failAt != 0 && s[0] == g.failAt {
		return errTangle
	}
	for i, n := range g.targets(s[0]) {
		var words [4]uint64
		words[n%4], words[0] = n, n
		out.Add(system.Step{Transition: int32(i)}, words[:max(n%4+1, uint64(i+1))])
	}
	return nil
}

// distances is the literal breadth-first search.
func (g tangle) distances() map[uint64]int {
	distance := map[uint64]int{0: 0}
	for queue := []uint64{0}; len(queue) > 0; queue = queue[1:] {
		for _, n := range g.targets(queue[0]) {
			if _, seen := distance[n]; !seen {
				distance[n] = distance[queue[0]] + 1
				queue = append(queue, n)
			}
		}
	}
	return distance
}

func (g tangle) follow(steps []system.Step) (n uint64) {
	for _, step := range steps {
		n = g.targets(n)[step.Transition]
	}
	return n
}

func stateIs(n uint64) system.Goal {
	return func(system.System) system.Predicate {
		return func(s system.State, _ *system.Successors) (bool, error) { return s[0] == n, nil }
	}
}

var settings = []Options{{Workers: 1}, {Workers: 5}, {Workers: 1, Memory: 200_000}, {Workers: 3, Memory: 1}}

func TestSearchIsTheSameForAnyWorkersAndMemory(t *testing.T) {
	g := tangle{size: 40_000}
	distance := g.distances()
	targets := []uint64{0, 17, 23_456, g.size - 1, g.size}
	var query Query
	for _, n := range targets {
		query.Goals = append(query.Goals, stateIs(n))
	}
	var first Outcome
	for i, opts := range settings {
		out, err := Search(t.Context(), g, query, opts)
		if err != nil {
			t.Fatal(err)
		}
		if want := int64(len(distance)); !out.Complete || out.States != want || out.Edges != 3*want {
			t.Fatalf("%+v: got %+v, want %d states", opts, out, want)
		}
		for j, n := range targets {
			steps, reachable := distance[n]
			w := out.Witnesses[j]
			if reachable != (w != nil) || reachable && (len(w.Steps) != steps || g.follow(w.Steps) != n) {
				t.Errorf("%+v: witness for %d is %+v, want %d steps", opts, n, w, steps)
			}
		}
		if i == 0 {
			first = out
		} else if !reflect.DeepEqual(out, first) {
			t.Errorf("%+v differs from one worker in memory", opts)
		}
	}
}

func TestSpillingUsesTheDiskAndCleansUp(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, dir)
	}
	used := false
	look := func(system.System) system.Predicate {
		return func(s system.State, _ *system.Successors) (bool, error) {
			entries, err := os.ReadDir(dir)
			used = used || len(entries) > 0
			return false, err
		}
	}
	for _, memory := range []int64{0, 1} {
		if _, err := Search(t.Context(), tangle{size: 500}, Query{Goals: []system.Goal{look}}, Options{Workers: 1, Memory: memory}); err != nil {
			t.Fatal(err)
		}
		if left, _ := os.ReadDir(dir); used != (memory == 1) || len(left) > 0 {
			t.Errorf("memory %d: disk used %v, left behind %v", memory, used, left)
		}
	}
}

func TestMaxStatesIsExact(t *testing.T) {
	g := tangle{size: 5000}
	for _, limit := range []int64{1, 1234, 4999, 5000} {
		var edges []int64
		for _, opts := range settings {
			opts.MaxStates = limit
			out, err := Search(t.Context(), g, Query{}, opts)
			if err != nil || out.States != limit || out.Complete != (limit == 5000) {
				t.Fatalf("%+v: got %+v, %v", opts, out, err)
			}
			edges = append(edges, out.Edges)
		}
		if len(slices.Compact(edges)) != 1 {
			t.Errorf("limit %d: edges differ: %v", limit, edges)
		}
	}
}

func TestAnErrorComesWithItsRun(t *testing.T) {
	g := tangle{size: 5000, failAt: 4321}
	_, err := Search(t.Context(), g, Query{}, Options{})
	var run *system.RunError
	if !errors.As(err, &run) || !errors.Is(err, errTangle) || g.follow(run.Steps) != g.failAt {
		t.Fatalf("got %v", err)
	}
}

func TestACancelledSearchIsIncomplete(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errTangle)
	out, err := Search(ctx, tangle{size: 1 << 40}, Query{}, Options{})
	if err != nil || out.Complete || out.Limit != errTangle.Error() {
		t.Fatalf("got %+v, %v", out, err)
	}
}

func TestNothingIsAllocatedPerState(t *testing.T) {
	const states = 200_000
	allocations := testing.AllocsPerRun(1, func() {
		if _, err := Search(t.Context(), tangle{size: states}, Query{}, Options{Workers: 1}); err != nil {
			t.Error(err)
		}
	})
	if allocations > states/50 {
		t.Errorf("%v allocations for %d states", allocations, states)
	}
}
