package search

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/system"
)

func odd(system.System) system.Predicate {
	return func(s system.State, _ *system.Successors) (bool, error) { return s[0]%2 == 1, nil }
}

func TestGraphsHaveTheEdgesOfTheSystem(t *testing.T) {
	sys := tangle{size: 6000}
	for _, opts := range settings {
		for _, opts.MaxStates = range []int64{0, 2000} {
			calls := 0
			_, err := WithGraphs(t.Context(), sys, GraphQuery{Marks: []system.Goal{odd}, Labels: true}, opts, func(g *Graph) (bool, error) {
				calls++
				checkGraph(t, sys, g, opts.MaxStates)
				return false, nil
			})
			if err != nil || calls != 1 {
				t.Fatalf("%+v: %d graphs, %v", opts, calls, err)
			}
		}
	}
}

func checkGraph(t *testing.T, sys tangle, g *Graph, limit int64) {
	t.Helper()
	values, numbers := map[uint32]uint64{0: 0}, map[uint64]uint32{0: 0}
	reader := g.NewReader()
	for s := range g.Len() {
		value, known := values[s]
		if g.Open.Has(s) || !known {
			if limit == 0 {
				t.Fatalf("state %d is open or has no way in", s)
			}
		} else if len(reader.Out(s)) != 3 || g.Marks[0].Has(s) != (value%2 == 1) {
			t.Fatalf("state %d, the number %d, has edges %v and mark %v", s, value, reader.Out(s), g.Marks[0].Has(s))
		}
		for i, target := range reader.Out(s) {
			if !known {
				continue
			}
			want := sys.targets(value)[i]
			old, hasValue := values[target]
			number, hasNumber := numbers[want]
			if hasValue && old != want || hasNumber && number != target || reader.Label(s, i).Transition() != i {
				t.Fatalf("edge %d of state %d is wrong", i, s)
			}
			values[target], numbers[want] = want, target
		}
	}
	if want := min(int64(sys.size), limit); limit > 0 && int64(g.Len()) != want {
		t.Errorf("%d states, want %d", g.Len(), want)
	}
}

func TestAStackOnDiskEqualsASlice(t *testing.T) {
	_, err := WithGraphs(t.Context(), tangle{size: 10}, GraphQuery{}, Options{Memory: 1}, func(g *Graph) (bool, error) {
		random, stack, want := rand.New(rand.NewPCG(5, 6)), NewStack[[3]uint32](g), [][3]uint32{}
		for step := range uint32(200_000) {
			// It rises and falls in waves, several parts deep.
			if len(want) == 0 || random.IntN(10) < 7-4*int(step/3000%2) {
				stack.Push([3]uint32{step, 0, ^step})
				want = append(want, [3]uint32{step, 0, ^step})
			} else {
				stack.Pop()
				want = want[:len(want)-1]
			}
			if stack.Empty() != (len(want) == 0) || len(want) > 0 && *stack.Top() != want[len(want)-1] {
				t.Fatalf("wrong top at step %d, with %d values", step, len(want))
			}
			if len(want) > 0 {
				stack.Top()[1]++
				want[len(want)-1][1]++
			}
		}
		return true, nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestAGraphTooLargeForMemoryNamesWhatItNeeds(t *testing.T) {
	const memory = 64 << 20
	var limit string
	out, err := WithGraphs(t.Context(), tangle{size: 1 << 40}, GraphQuery{}, Options{Memory: memory}, func(g *Graph) (_ bool, err error) {
		limit, err = g.Examine(func() error {
			g.Require(memory)
			return errTangle
		})
		return false, err
	})
	for _, reason := range []string{out.Limit, limit} {
		var megabytes int64
		_, flag, _ := strings.Cut(reason, "needs --memory ")
		if _, unread := fmt.Sscanf(flag, "%dMB", &megabytes); err != nil || unread != nil || out.Complete || megabytes<<20 <= memory {
			t.Errorf("%q and %v", reason, err)
		}
	}
}
