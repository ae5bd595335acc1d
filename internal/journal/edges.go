package journal

import (
	"encoding/binary"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// AddEdges appends a row for each state of a labelled piece: its cost and its number of edges,
// and for each edge its label and its target. Targets take 4 bytes, and the rest are varints.
func (j *Journal) AddEdges(p *lts.Piece) error {
	for i, cost := range p.Costs {
		labels, targets := p.Out(i)
		row := binary.AppendUvarint(binary.AppendUvarint(j.row[:0], uint64(cost)), uint64(len(targets)))
		for edge, target := range targets {
			row = binary.LittleEndian.AppendUint32(binary.AppendUvarint(row, uint64(labels[edge])), uint32(target))
		}
		j.row = row
		if err := j.edges.add(row); err != nil {
			return err
		}
	}
	return nil
}

// Edges are the rows of some consecutive states, which any one goroutine can decode.
type Edges struct {
	rows []byte
	at   int
}

// ReadEdges fills e with the rows of the next states.
func (j *Journal) ReadEdges(e *Edges, states int64) error {
	e.rows, e.at = e.rows[:0], 0
	for range states {
		row, err := j.edges.next()
		if err != nil {
			return err
		}
		e.rows = append(e.rows, row...)
	}
	return nil
}

// Next adds the targets of a state to a piece, and its steps to out, without their bindings
// or the states that they lead to. It returns the state's entry of Piece.Costs.
func (e *Edges) Next(p *lts.Piece, out *system.Successors) (cost int64) {
	cost = int64(e.varint())
	steps, _, _ := out.Extend(int(e.varint()), 0)
	for i := range steps {
		steps[i] = lts.Label(e.varint()).Step()
		p.Targets = append(p.Targets, store.Target(binary.LittleEndian.Uint32(e.rows[e.at:])))
		e.at += 4
	}
	return cost
}

func (e *Edges) varint() uint64 {
	value, n := binary.Uvarint(e.rows[e.at:])
	e.at += n
	return value
}
