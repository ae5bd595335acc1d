// Package karpmiller builds the coverability set of a vector addition system with states.
package karpmiller

import (
	"context"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// Omega stands for a count that can be made as large as wished.
const Omega = math.MaxInt64

// A Node is a control state with a vector of counts.
type Node struct {
	Control int
	Counts  []int64
}

// Successors calls step for each node that one step leads to, and reports whether the
// search is to go on. It must leave Omega as it is, and more tokens must never disable
// a step. step keeps the counts it is given.
type Successors func(from Node, step func(Node)) bool

type entry struct {
	Node
	parent int
}

// Cover visits nodes such that every reachable one has the same control state as one of
// them and no larger counts, and each visited node is a limit of reachable ones. It
// reports whether it got through; it gives up when successors says so, ctx ends, or it
// has done more than budget comparisons of counts.
func Cover(ctx context.Context, start Node, successors Successors, budget int64) bool {
	tree := []entry{{start, -1}}
	// maximal lists, for each control state, the entries that no other covers.
	maximal := map[int][]int{start.Control: {0}}
	// Depth first finds the accelerations early.
	for open := []int{0}; len(open) > 0; {
		from := open[len(open)-1]
		open = open[:len(open)-1]
		more := successors(tree[from].Node, func(n Node) {
			rivals := maximal[n.Control]
			budget -= int64((len(rivals) + nodeCost) * len(n.Counts))
			if slices.ContainsFunc(rivals, func(i int) bool { return covers(tree[i].Counts, n.Counts) }) {
				return
			}
			for i := from; i >= 0; i = tree[i].parent {
				if budget--; tree[i].Control == n.Control && covers(n.Counts, tree[i].Counts) {
					accelerate(n.Counts, tree[i].Counts)
				}
			}
			// A covered entry stays open: dropping it is where pruned variants of this algorithm go wrong.
			rivals = slices.DeleteFunc(rivals, func(i int) bool { return covers(n.Counts, tree[i].Counts) })
			maximal[n.Control], open = append(rivals, len(tree)), append(open, len(tree))
			tree = append(tree, entry{n, from})
		})
		if !more || budget < 0 || timeslice.Poll(ctx) != nil {
			return false
		}
	}
	return true
}

// nodeCost weighs making and keeping a node against comparing two.
const nodeCost = 16

func covers(larger, smaller []int64) bool {
	for i, count := range smaller {
		if count > larger[i] {
			return false
		}
	}
	return true
}

func accelerate(counts, earlier []int64) {
	for i, count := range earlier {
		if count < counts[i] {
			counts[i] = Omega
		}
	}
}

// Budget is the work for Cover: some seconds, or less under a tight limit on memory or states. A unit takes half a byte at most.
func Budget(memory, maxStates int64) int64 {
	const most, least, perState = 2_000_000_000, 20_000_000, 10_000
	budget := min(most, memory)
	if maxStates > 0 {
		budget = min(budget, min(maxStates, most)*perState)
	}
	return max(budget, least)
}
