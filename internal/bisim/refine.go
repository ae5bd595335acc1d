// Package bisim decides strong bisimilarity of two labelled graphs by partition refinement. All states start
// in one block, and each round splits the blocks by where the edges of their states lead. If the initial
// states come apart, the rounds give a formula that holds of only one of them, in the logic of Hennessy and
// Milner (1985).
package bisim

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/labelled"
)

// A Partition sorts the states of two graphs into blocks. After round k, two states
// share a block just if no k steps tell them apart.
type Partition struct {
	graph labelled.Graph
	// second is the initial state of the second graph.
	second uint32
	of     []uint32
	blocks []block
}

type block struct{ parent, round, size uint32 }

// Refine splits blocks until none can be, or until the initial states are apart. In each
// round it looks only at the states with a successor that has just moved. It returns nil if the context ends.
func Refine(ctx context.Context, a, b labelled.Graph) *Partition {
	p := &Partition{graph: slices.Clone(a), second: uint32(len(a))}
	for _, edges := range b {
		edges = slices.Clone(edges)
		for i := range edges {
			edges[i].To += p.second
		}
		p.graph = append(p.graph, edges)
	}
	n := len(p.graph)
	p.of, p.blocks = make([]uint32, n), []block{{size: uint32(n)}}
	before, dirty, dirtyIn := make([][]uint32, n), make([]uint32, n), make([]uint32, n)
	for s, edges := range p.graph {
		dirty[s] = uint32(s)
		for _, edge := range edges {
			before[edge.To] = append(before[edge.To], uint32(s))
		}
	}
	for round := uint32(1); len(dirty) > 0 && p.Bisimilar(); round++ {
		if ctx.Err() != nil {
			return nil
		}
		moved := p.split(dirty, round)
		dirty = dirty[:0]
		for _, s := range moved {
			for _, earlier := range before[s] {
				if dirtyIn[earlier] != round {
					dirtyIn[earlier], dirty = round, append(dirty, earlier)
				}
			}
		}
	}
	return p
}

// Bisimilar reports whether the initial states share a block.
func (p *Partition) Bisimilar() bool { return p.of[0] == p.of[p.second] }

// split groups the dirty states by where their edges lead. Within a block the others all
// still lead to the same blocks, and to other ones than any dirty state.
func (p *Partition) split(dirty []uint32, round uint32) (moved []uint32) {
	var groups [][]uint32
	bySignature, dirtyCount := map[string]int{}, map[uint32]uint32{}
	var moves []uint64
	var signature []byte
	for _, s := range dirty {
		moves = moves[:0]
		for _, edge := range p.graph[s] {
			moves = append(moves, uint64(uint32(edge.Label))<<32|uint64(p.of[edge.To]))
		}
		slices.Sort(moves)
		signature = binary.LittleEndian.AppendUint32(signature[:0], p.of[s])
		for _, move := range slices.Compact(moves) {
			signature = binary.LittleEndian.AppendUint64(signature, move)
		}
		group, known := bySignature[string(signature)]
		if !known {
			group, groups = len(groups), append(groups, nil)
			bySignature[string(signature)] = group
		}
		groups[group] = append(groups[group], s)
		dirtyCount[p.of[s]]++
	}
	slices.SortStableFunc(groups, func(a, b []uint32) int { return len(b) - len(a) })
	for _, group := range groups {
		old := p.of[group[0]]
		// Of a block that is dirty throughout, the largest group stays.
		stays := dirtyCount[old] == p.blocks[old].size
		if delete(dirtyCount, old); stays {
			continue
		}
		p.blocks[old].size -= uint32(len(group))
		for _, s := range group {
			p.of[s] = uint32(len(p.blocks))
		}
		p.blocks, moved = append(p.blocks, block{old, round, uint32(len(group))}), append(moved, group...)
	}
	return moved
}

// parting returns the round in which two states were put apart, or 0 if they never were.
func (p *Partition) parting(s, t uint32) (round uint32) {
	for a, b := p.of[s], p.of[t]; a != b; {
		if a < b {
			a, b = b, a
		}
		round, a = p.blocks[a].round, p.blocks[a].parent
	}
	return round
}
