package lts

import "slices"

// A Writer makes a labelled graph from edges that come in the order of their states. Their targets and labels mean what the caller likes.
type Writer struct {
	graph *Graph
	open  *chunk
	// labels are those of the open chunk.
	labels []Label
}

// NewWriter returns the writer of a graph with no states yet.
func NewWriter(memory Memory, scratchParent string) *Writer {
	g := &Graph{Memory: memory}
	g.spill.parent = scratchParent
	g.room.Store(memory.Edges)
	return &Writer{graph: g, open: &chunk{}}
}

// Graph returns the graph, which is whole after Flush.
func (w *Writer) Graph() *Graph { return w.graph }

// Add adds a state.
func (w *Writer) Add(targets []uint32, labels []Label) error {
	w.open.targets, w.labels = append(w.open.targets, targets...), append(w.labels, labels...)
	w.open.starts[w.graph.states%chunkStates+1] = uint32(len(w.labels))
	if w.graph.states++; w.graph.states%chunkStates == 0 {
		return w.keep()
	}
	return nil
}

// Flush must follow the last Add.
func (w *Writer) Flush() error {
	filled := w.graph.states % chunkStates
	if filled == 0 {
		return nil
	}
	for i := filled; i < chunkStates; i++ {
		w.open.starts[i+1] = w.open.starts[i]
	}
	return w.keep()
}

func (w *Writer) keep() error {
	g, c := w.graph, &chunk{starts: w.open.starts, targets: slices.Clone(w.open.targets), low: make([]uint16, 0, len(w.labels))}
	c.addLabels(w.labels)
	w.open.targets, w.labels = w.open.targets[:0], w.labels[:0]
	g.chunks, g.offsets = append(g.chunks, nil), append(g.offsets, nil)
	return g.keep(len(g.chunks)-1, c)
}
