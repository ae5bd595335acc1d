package coverability

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/karpmiller"
	"github.com/rpncheck/rpncheck/internal/system"
)

// omega stands for as many tokens as wished.
const omega = karpmiller.Omega

// A marking has a count, or omega, for each place.
type marking []int64

// visitAll passes markings to visit for as long as it returns true, and reports whether they
// covered all the reachable ones. Each is the limit of reachable markings.
func visitAll(ctx context.Context, v system.Vectors, budget int64, visit func(marking) bool) bool {
	exact, controls := v.NonMonotonic(), map[string]int{}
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
	return !slices.Contains(v.Initial, omega) && karpmiller.Cover(ctx, node(v.Initial), func(from karpmiller.Node, step func(karpmiller.Node)) bool {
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
		if next[e.Place] == omega {
			continue
		}
		if next[e.Place] += e.Add; next[e.Place] < 0 || next[e.Place] == omega {
			return nil, false
		}
	}
	return next, true
}

// An extent says whether some places are bounded.
type extent int

// The extents.
const (
	undecided extent = iota
	bounded
	unbounded
)

// maximum returns the most tokens that some places hold together, which is omega if that does not fit in a number.
func maximum(ctx context.Context, v system.Vectors, budget int64, places []int) (most int64, known extent) {
	complete := visitAll(ctx, v, budget, func(m marking) bool {
		var sum int64
		for _, place := range places {
			if m[place] == omega {
				known = unbounded
				return false
			}
			sum = add(sum, m[place])
		}
		most = max(most, sum)
		return true
	})
	if complete && known == undecided {
		known = bounded
	}
	return most, known
}

func add(a, b int64) int64 { return a + min(b, omega-a) }
