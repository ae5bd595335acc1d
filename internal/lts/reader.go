package lts

import (
	"context"
	"slices"
)

// A Reader gives the edges of a graph to one goroutine.
type Reader struct {
	graph  *Graph
	chunks []*chunk
	// cache has a slot for each remainder of a page's number.
	cache []page
	ctx   context.Context
	reads uint16
}

// A page is the edges of pageStates consecutive states, as read from disk: where those of
// each start, their targets, and perhaps their labels.
type page struct {
	// number counts from 1.
	number uint32
	words  []uint32
}

// NewReader returns a reader of the graph, which polls ctx now and then.
func (g *Graph) NewReader(ctx context.Context) *Reader {
	return &Reader{graph: g, chunks: g.chunks, ctx: ctx}
}

// Out returns the targets of a state's edges, valid until the reader is asked about another state.
func (r *Reader) Out(s uint32) []uint32 {
	if r.reads++; r.reads%(1<<12) == 0 {
		Poll(r.ctx)
	}
	if c := r.chunks[s/chunkStates]; c != nil {
		return c.targets[c.starts[s%chunkStates]:c.starts[s%chunkStates+1]]
	}
	words := r.page(s)
	return words[pageHead:][words[s%pageStates]:words[s%pageStates+1]]
}

// Label returns the label of a state's edge. The graph must have been built with labels.
func (r *Reader) Label(s uint32, edge int) Label {
	if c := r.chunks[s/chunkStates]; c != nil {
		return c.label(int(c.starts[s%chunkStates]) + edge)
	}
	words := r.page(s)
	return Label(words[pageHead+int(words[pageStates]+words[s%pageStates])+edge])
}

func (r *Reader) page(s uint32) []uint32 {
	g, number := r.graph, s/pageStates
	if r.cache == nil {
		averageBytes := g.spill.size.Load()/int64(g.states/pageStates+1) + 4*pageHead
		r.cache = make([]page, max(min(g.Memory.Buffer/(2*averageBytes), int64(g.states/pageStates)), 16))
	}
	p := &r.cache[number%uint32(len(r.cache))]
	if p.number != number+1 {
		offsets := g.offsets[s/chunkStates][number%chunkPages:]
		words := int(offsets[1]-offsets[0]) / 4
		p.number, p.words = number+1, slices.Grow(p.words[:0], words)[:words]
		g.spill.read(bytesOf(p.words), offsets[0])
	}
	return p.words
}
