// Package cover builds the coverability graph of a place/transition net.
//
// Acceleration is sound only for places where more tokens never disable a step and none
// are thrown away. The others, with an inhibitor or reset arc or a capacity, are counted exactly.
package cover

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/karpmiller"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Omega stands for as many tokens as wished.
const Omega = karpmiller.Omega

// A Marking has a count, or Omega, for each place.
type Marking []int64

// Exact marks the places that cannot be accelerated.
func Exact(v system.Vectors) []bool {
	exact := make([]bool, len(v.Initial))
	for _, r := range v.Rules {
		for _, n := range r.Needs {
			exact[n.Place] = exact[n.Place] || n.Most < system.Unlimited
		}
		for _, e := range r.Effects {
			exact[e.Place] = exact[e.Place] || e.Reset
		}
	}
	return exact
}

// Visit passes markings to visit for as long as it returns true, and reports whether they
// covered all the reachable ones. Each is the limit of reachable markings.
func Visit(ctx context.Context, v system.Vectors, budget int64, visit func(Marking) bool) bool {
	exact, controls := Exact(v), map[string]int{}
	var key []byte
	node := func(counts []int64) karpmiller.Node {
		key = key[:0]
		for place, count := range counts {
			if exact[place] {
				key = binary.AppendVarint(key, count)
			}
		}
		if _, known := controls[string(key)]; !known {
			controls[string(key)] = len(controls)
		}
		return karpmiller.Node{Control: controls[string(key)], Counts: counts}
	}
	return !slices.Contains(v.Initial, Omega) && karpmiller.Cover(ctx, node(v.Initial), func(from karpmiller.Node, step func(karpmiller.Node)) bool {
		for _, r := range v.Rules {
			if !r.Enabled(from.Counts) {
				continue
			}
			next, fits := fire(r, from.Counts)
			if !fits {
				return false
			}
			step(node(next))
		}
		return visit(from.Counts)
	}, budget)
}

func fire(r system.Rule, counts []int64) (next []int64, fits bool) {
	next = slices.Clone(counts)
	for _, e := range r.Effects {
		if e.Reset {
			next[e.Place] = 0
		}
		if next[e.Place] == Omega {
			continue
		}
		if next[e.Place] += e.Add; next[e.Place] < 0 || next[e.Place] == Omega {
			return nil, false
		}
	}
	return next, true
}

// An Extent says whether some places are bounded.
type Extent int

// The extents.
const (
	Undecided Extent = iota
	Bounded
	Unbounded
)

// Maximum returns the most tokens that some places hold together, which is Omega if that does not fit in a number.
func Maximum(ctx context.Context, v system.Vectors, budget int64, places []int) (most int64, extent Extent) {
	complete := Visit(ctx, v, budget, func(m Marking) bool {
		var sum int64
		for _, place := range places {
			if m[place] == Omega {
				extent = Unbounded
				return false
			}
			sum = add(sum, m[place])
		}
		most = max(most, sum)
		return true
	})
	if complete && extent == Undecided {
		extent = Bounded
	}
	return most, extent
}

func add(a, b int64) int64 { return a + min(b, Omega-a) }
