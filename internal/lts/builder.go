package lts

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Piece is what one worker saw of a stretch of the frontier.
type Piece struct {
	// Targets has the store's name for each edge, once the store has given one.
	Targets []store.Target
	// Costs is filled only for a store. It has the work of expanding each state, or 0 if its edges are not all its steps.
	Costs  []int64
	first  uint32
	starts []uint32
	labels []Label
	// flags has a row of bits for each state: whether it is open, then its marks.
	flags []uint64
	row   int
}

// Visit adds a state, with the edges of these steps.
func (p *Piece) Visit(steps []system.Step, open, labelled bool) {
	p.starts = append(p.starts, p.starts[len(p.starts)-1]+uint32(len(steps)))
	if labelled {
		labels := p.labels
		for _, step := range steps {
			labels = append(labels, LabelOf(step))
		}
		p.labels = labels
	}
	p.flags = append(p.flags, uint64(system.Truth(open)))
	for range p.row - 1 {
		p.flags = append(p.flags, 0)
	}
}

// Mark says that the last state satisfies a predicate.
func (p *Piece) Mark(predicate int) {
	p.flags[len(p.flags)-p.row+(predicate+1)/64] |= 1 << ((predicate + 1) % 64)
}

// Out returns the edges of the i-th state of a labelled piece.
func (p *Piece) Out(i int) ([]Label, []store.Target) {
	return p.labels[p.starts[i]:p.starts[i+1]], p.Targets[p.starts[i]:p.starts[i+1]]
}

func (p *Piece) end() uint32 { return p.first + uint32(len(p.starts)-1) }

// A Builder turns pieces into chunks as soon as their targets have their numbers.
type Builder struct {
	graph    *Graph
	labelled bool
	// numbers maps the store's IDs to the graph's.
	numbers  [store.Partitions][]uint32
	numbered uint32
	// pieces follow each other without a gap; those from unsettled on may hold provisional IDs.
	pieces    []*Piece
	unsettled int
	visited   uint32
	spare     []*Piece
	// flagged has the set for each bit of a row of flags.
	flagged []Set
	// lastLevels is where the states begin that a limit may have left without edges.
	lastLevels uint32
}

// NewBuilder returns a builder of a graph with marks for so many predicates.
func NewBuilder(predicates int, labelled bool, memory Memory, scratchParent string) *Builder {
	g := &Graph{Marks: make([]Set, predicates), Memory: memory}
	g.spill.parent = scratchParent
	g.room.Store(memory.Edges)
	return &Builder{graph: g, labelled: labelled, lastLevels: math.MaxUint32}
}

// Number gives the next numbers to the next count states of a partition.
func (b *Builder) Number(partition int, count uint64) {
	for range count {
		b.numbers[partition] = append(b.numbers[partition], b.numbered)
		b.numbered++
	}
}

// StopShort says that the states from first on may lose their edges to a limit.
func (b *Builder) StopShort(first uint32) { b.lastLevels = first }

// NewPiece returns an empty piece.
func (b *Builder) NewPiece() *Piece {
	if len(b.spare) == 0 {
		return &Piece{starts: []uint32{0}, row: len(b.graph.Marks)/64 + 1}
	}
	p := b.spare[len(b.spare)-1]
	b.spare = b.spare[:len(b.spare)-1]
	p.Targets, p.Costs, p.starts, p.labels, p.flags = p.Targets[:0], p.Costs[:0], p.starts[:1], p.labels[:0], p.flags[:0]
	return p
}

// Add takes the piece that follows the last one.
func (b *Builder) Add(p *Piece) {
	p.first = b.visited
	b.visited, b.pieces = p.end(), append(b.pieces, p)
}

// Settle replaces the provisional IDs of the pieces added since the last call.
func (b *Builder) Settle(final func(store.Target) store.Target) {
	for _, p := range b.pieces[b.unsettled:] {
		for i, id := range p.Targets {
			p.Targets[i] = final(id)
		}
	}
	b.unsettled = len(b.pieces)
}

// Seal makes chunks of the pieces, whose targets must all be numbered or never will be.
// Unless last, it leaves a chunk that is not full for later.
func (b *Builder) Seal(last bool, inParallel func(n int, task func(int))) error {
	g := b.graph
	done, ready := len(g.chunks), int(b.visited/chunkStates)
	if last {
		ready, g.states = (int(b.visited)+chunkStates-1)/chunkStates, b.visited
	}
	if b.unsettled = len(b.pieces); ready == done {
		return nil
	}
	g.chunks = append(g.chunks, make([]*chunk, ready-done)...)
	g.offsets = append(g.offsets, make([]*[chunkPages + 1]int64, ready-done)...)
	more := make(Set, (ready-done)*chunkStates/64)
	g.Open = append(g.Open, more...)
	for i := range g.Marks {
		g.Marks[i] = append(g.Marks[i], more...)
	}
	b.flagged = append(append(b.flagged[:0], g.Open), g.Marks...)
	errs := make([]error, ready-done)
	inParallel(ready-done, func(i int) { errs[i] = g.keep(done+i, b.chunk(uint32((done+i)*chunkStates))) })
	used := b.pieceAt(uint32(min(ready*chunkStates, math.MaxUint32)))
	b.spare = append(b.spare, b.pieces[:used]...)
	b.pieces = slices.Delete(b.pieces, 0, used)
	b.unsettled = len(b.pieces)
	return cmp.Or(errs...)
}

func (b *Builder) pieceAt(s uint32) int {
	return sort.Search(len(b.pieces), func(i int) bool { return b.pieces[i].end() > s })
}

func (b *Builder) chunk(first uint32) *chunk {
	end := min(first+chunkStates, b.visited)
	pieces := b.pieces[b.pieceAt(first) : b.pieceAt(end-1)+1]
	edges := uint32(0)
	for _, p := range pieces {
		edges += p.starts[min(end, p.end())-p.first] - p.starts[max(first, p.first)-p.first]
	}
	c := &chunk{targets: make([]uint32, 0, edges)}
	if b.labelled {
		c.low = make([]uint16, 0, edges)
	}
	for _, p := range pieces {
		for s := max(first, p.first); s < min(end, p.end()); s++ {
			b.addState(c, p, s)
			c.starts[s-first+1] = uint32(len(c.targets))
		}
	}
	for i := end - first; i < chunkStates; i++ {
		c.starts[i+1] = c.starts[i]
	}
	return c
}

func (b *Builder) addState(c *chunk, p *Piece, s uint32) {
	i := int(s - p.first)
	for word, flags := range p.flags[i*p.row : (i+1)*p.row] {
		for ; flags != 0; flags &= flags - 1 {
			b.flagged[64*word+bits.TrailingZeros64(flags)].Add(s)
		}
	}
	ids := p.Targets[p.starts[i]:p.starts[i+1]]
	targets := c.targets[:len(c.targets)+len(ids)]
	added := targets[len(c.targets):]
	for edge, target := range ids {
		id := target.ID()
		numbers := b.numbers[id.Partition()]
		if int(id.Number()) >= len(numbers) {
			// A limit left the target out. Keeping the other edges would shift their positions.
			b.graph.Open.Add(s)
			return
		}
		added[edge] = numbers[id.Number()]
	}
	c.targets = targets
	if b.labelled {
		c.addLabels(p.labels[p.starts[i]:p.starts[i+1]])
	}
}

// Graph returns the graph, which is whole after the last Seal.
func (b *Builder) Graph() *Graph {
	g := b.graph
	words := len(g.NewSet())
	g.Whole = min(g.states, b.lastLevels)
	g.Open = g.Open[:words]
	for i := range g.Marks {
		g.Marks[i] = g.Marks[i][:words]
	}
	return g
}

// Numbers returns the graph's number for each state of a partition that it has.
func (b *Builder) Numbers(partition int) []uint32 { return b.numbers[partition] }
