// Package lts stores a state space as a graph: four bytes for the target of an edge, and
// two more for its label if one is wanted. Chunks that do not fit in memory go to disk.
package lts

import (
	"sync"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/statespace/internal/store"
	"github.com/rpncheck/rpncheck/internal/statespace/internal/system"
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

	states uint32
	// chunks has nil for a chunk that is on disk.
	chunks []*chunk
	disk   store.Disk
	shelf  store.Shelf
	// room is what is left of the memory for chunks, and cache what a reader may use for those on disk.
	room  atomic.Int64
	cache int64
	mu    sync.Mutex
	err   error
}

func (g *Graph) fail(err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.err == nil {
		g.err = err
	}
}

// Len returns the number of states.
func (g *Graph) Len() uint32 { return g.states }

// NewSet returns an empty set of this graph's states.
func (g *Graph) NewSet() Set { return make(Set, (int(g.states)+63)/64) }

// Close removes what is on disk. If it returns an error, edges may have been read as
// missing, and nothing that was worked out from the graph can be trusted.
func (g *Graph) Close() error {
	g.fail(g.disk.Close())
	return g.err
}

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

func (g *Graph) keep(index int, c *chunk) {
	if g.room.Add(-c.bytes()) >= 0 {
		g.chunks[index] = c
		return
	}
	g.room.Add(c.bytes())
	if err := g.shelf.Put(uint32(index), c.encode()); err != nil {
		g.fail(err)
	}
}

// A Reader gives the edges of a graph to one goroutine.
type Reader struct {
	graph *Graph
	// chunks starts as the graph's own, and is copied when one must be fetched.
	chunks  []*chunk
	fetched []int
	used    int64
}

// NewReader returns a reader of the graph.
func (g *Graph) NewReader() *Reader { return &Reader{graph: g, chunks: g.chunks} }

// Out returns the targets of a state's edges.
func (r *Reader) Out(s uint32) []uint32 {
	c := r.chunk(s)
	return c.targets[c.starts[s%chunkStates]:c.starts[s%chunkStates+1]]
}

// Label returns the label of a state's edge. The graph must have been built with labels.
func (r *Reader) Label(s uint32, edge int) Label {
	c := r.chunk(s)
	at := int(c.starts[s%chunkStates]) + edge
	if c.high != nil {
		return Label(c.high[at])<<16 | Label(c.low[at])
	}
	return Label(c.low[at])
}

func (r *Reader) chunk(s uint32) *chunk {
	if c := r.chunks[s/chunkStates]; c != nil {
		return c
	}
	return r.fetch(int(s / chunkStates))
}

func (r *Reader) fetch(index int) *chunk {
	if r.used == 0 {
		r.chunks = append([]*chunk(nil), r.graph.chunks...)
	}
	for r.used > r.graph.cache && len(r.fetched) > 1 {
		r.used -= r.chunks[r.fetched[0]].bytes()
		r.chunks[r.fetched[0]], r.fetched = nil, r.fetched[1:]
	}
	c := &chunk{}
	if err := r.graph.shelf.Get(uint32(index), c.decode); err != nil {
		r.graph.fail(err)
		c = &chunk{}
	}
	r.chunks[index], r.fetched, r.used = c, append(r.fetched, index), r.used+c.bytes()
	return c
}
