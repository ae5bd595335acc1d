// Package lts stores a state space as a graph, a labelled transition system, for the checks that need its
// edges.
//
// Each worker of a search records the edges of its states in a Piece. A Builder renumbers their targets and
// packs the pieces into chunks of consecutive states, with four bytes for the target of an edge and two more
// for its label if one is wanted. Chunks that do not fit in memory go to disk and are read back by the page.
package lts

import (
	"context"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A Graph numbers its states from 0, the initial one, in breadth-first order. The edges
// of a state are in the order in which its system lists the steps.
type Graph struct {
	// Open are the states with steps that the graph lacks. Anything may follow them.
	Open Set
	// Whole is the number of states, from 0 on, that lack no steps but those a bound on firings cuts.
	Whole uint32
	// Marks has, for each predicate that was asked for, the states that satisfy it.
	Marks []Set

	Memory Memory

	states uint32
	// chunks has nil for a chunk that is on disk, and offsets says where its pages are.
	chunks  []*chunk
	offsets []*[chunkPages + 1]int64
	spill   spill
	// room is what is left of the memory for chunks.
	room atomic.Int64
}

// Memory has the bytes for the edges, for what a check keeps about states, and for the buffer of each Reader and Stack.
type Memory struct{ Edges, Checks, Buffer int64 }

// abandoned unwinds a check, whose inner loops are spared from passing errors up.
type abandoned struct {
	needs int64
	err   error
}

// Require abandons the check at hand unless it may have so many bytes in all.
func (g *Graph) Require(bytes int64) {
	if bytes += int64(len(g.Marks)+1) * int64(g.states/8); bytes > g.Memory.Checks {
		panic(abandoned{needs: bytes})
	}
}

// Poll abandons the check at hand if ctx has ended.
func Poll(ctx context.Context) {
	if timeslice.Poll(ctx) != nil {
		panic(abandoned{})
	}
}

// Guard runs a check, which is abandoned if the disk fails, its context ends, or it needs more bytes than it may have.
// Readers, stacks and Require must be used only inside one, on its goroutine.
func (g *Graph) Guard(check func() error) (needs int64, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abandoned:
			needs, err = cause.needs, cause.err
		default:
			panic(cause)
		}
	}()
	return 0, check()
}

// Len returns the number of states.
func (g *Graph) Len() uint32 { return g.states }

// NewSet returns an empty set of this graph's states.
func (g *Graph) NewSet() Set { return make(Set, (int(g.states)+63)/64) }

// Close removes what is on disk.
func (g *Graph) Close() error { return g.spill.close() }

// A Label is the transition and the kind of a step.
type Label uint32

// LabelOf returns the label of a step. That of a delay has its length for a transition.
func LabelOf(step system.Step) Label {
	if step.Kind == system.Delay {
		return Label(step.Binding)<<kindBits | Label(step.Kind)
	}
	return Label(step.Transition)<<kindBits | Label(step.Kind)
}

const kindBits = 2

// Transition returns the index of the transition.
func (l Label) Transition() int { return int(l >> kindBits) }

// Kind returns the kind of step.
func (l Label) Kind() system.StepKind { return system.StepKind(l & (1<<kindBits - 1)) }

// Step returns the step that has this label, but for the binding of a transition.
func (l Label) Step() system.Step {
	if l.Kind() == system.Delay {
		return system.Step{Kind: system.Delay, Binding: uint64(l.Transition())}
	}
	return system.Step{Kind: l.Kind(), Transition: int32(l.Transition())}
}

func (g *Graph) keep(index int, c *chunk) error {
	if g.room.Add(-c.bytes()) >= 0 {
		g.chunks[index] = c
		return nil
	}
	g.room.Add(c.bytes())
	data, offsets := c.pages()
	start := g.spill.reserve(len(data))
	for i := range offsets {
		offsets[i] += start
	}
	g.offsets[index] = offsets
	return g.spill.write(data, start)
}
