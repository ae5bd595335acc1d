// Package partitioned is the graph of a state space whose states are spread over the ranks of a cluster.
//
// A search sends each edge to the rank that owns its target, so that rank can keep it at no further cost,
// backwards. Fixpoints then spread from their targets in waves, with one message for each edge. Rank 0
// asks for one operation at a time, and all ranks carry it out.
package partitioned

import (
	"cmp"
	"errors"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A State names one throughout the cluster.
type State struct {
	Rank uint32
	ID   store.Target
}

type edge struct {
	from State
	to   store.Target
}

// A Builder takes the edges that lead to the states of one rank.
type Builder struct {
	memory lts.Memory
	// unsettled edges may have provisional targets. The others wait in a stack for each partition, which scratch lets move to disk.
	unsettled []edge
	stacks    [store.Partitions]*lts.Stack[edge]
	scratch   *lts.Graph
}

// NewBuilder returns a builder.
func NewBuilder(memory lts.Memory) *Builder {
	b := &Builder{memory: memory, scratch: lts.NewWriter(lts.Memory{Buffer: memory.Edges / store.Partitions}, "").Graph()}
	for p := range b.stacks {
		b.stacks[p] = lts.NewStack[edge](b.scratch)
	}
	return b
}

// Add takes an edge.
func (b *Builder) Add(from State, to store.Target) { b.unsettled = append(b.unsettled, edge{from, to}) }

// Settle gives the edges added since the last call their lasting targets.
func (b *Builder) Settle(final func(store.Target) store.Target) error {
	_, err := b.scratch.Guard(func() error {
		for _, e := range b.unsettled {
			e.to = final(e.to)
			b.stacks[e.to.ID().Partition()].Push(e)
		}
		return nil
	})
	b.unsettled = b.unsettled[:0]
	return err
}

// Close removes what the builder has on disk.
func (b *Builder) Close() error { return b.scratch.Close() }

// Local is what the search has found on one rank.
type Local struct {
	// Graph has the marks of the states that were visited, and perhaps the labels of their edges.
	Graph *lts.Graph
	// Numbers has their numbers there, and Counts how many states each partition has, visited or not.
	Numbers [store.Partitions][]uint32
	Counts  [store.Partitions]uint32
	// Initial is the initial state.
	Initial State
	// Steps, which every rank calls, returns those between some states.
	Steps func([]State) ([]system.Step, error)
}

// Graph, which every rank calls, returns the graph. It must be closed on rank 0, and attended to on the others.
func (b *Builder) Graph(group *cluster.Group, local Local) (*Graph, error) {
	w := lts.NewWriter(b.memory, "")
	g := &Graph{group: group, local: local, backwards: w.Graph()}
	_, err := b.scratch.Guard(func() error {
		for p, count := range local.Counts {
			if g.firsts[p+1] = g.firsts[p] + count; group.Failed() {
				break
			}
			group.Fail(b.write(w, b.stacks[p], count))
			b.stacks[p] = nil
		}
		return w.Flush()
	})
	if err = group.Agree(cmp.Or(err, b.Close())); err == nil {
		err = g.begin()
	}
	if err != nil {
		return nil, errors.Join(err, g.backwards.Close())
	}
	return g, nil
}

// write sorts the edges of a partition by their targets.
func (b *Builder) write(w *lts.Writer, stack *lts.Stack[edge], states uint32) error {
	var edges []edge
	ends := make([]int, states+1)
	for ; !stack.Empty(); stack.Pop() {
		edges = append(edges, *stack.Top())
		ends[stack.Top().to.ID().Number()+1]++
	}
	for number := range states {
		ends[number+1] += ends[number]
	}
	sources, ranks := make([]uint32, len(edges)), make([]lts.Label, len(edges))
	for _, e := range edges {
		at := &ends[e.to.ID().Number()]
		sources[*at], ranks[*at] = uint32(e.from.ID), lts.Label(e.from.Rank)
		*at++
	}
	start := 0
	for _, end := range ends[:states] {
		if err := w.Add(sources[start:end], ranks[start:end]); err != nil {
			return err
		}
		start = end
	}
	return nil
}
