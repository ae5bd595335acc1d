package store

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A Batch carries states to their partitions. It belongs to one goroutine while it fills.
type Batch struct {
	// Each box is a row of records: the hash, the link, and then a state padded to stride words.
	// There is one for each partition, and in a cluster then one for each rank.
	boxes [][]uint64
	// HasKeys says that AddKey has been used since the last Reset.
	HasKeys       bool
	rank, ranks   int
	width, stride int
	filled        uint64
	// route has the partition of each state, if the batch is tracked.
	route   []uint8
	tracked bool
}

const headerWords = 2

// NewBatch returns an empty batch for this set.
func (s *Set) NewBatch() *Batch {
	return &Batch{boxes: make([][]uint64, Partitions), ranks: 1, width: s.width, stride: s.width}
}

// boxOf has no branch, which would be as hard to foresee as the hash.
func (b *Batch) boxOf(hash uint64) int {
	box, owner := partitionOf(hash), ownerOf(hash, b.ranks)
	if owner != b.rank {
		box = Partitions + owner
	}
	return box
}

// EachEdge passes on the link and the ID of each state of a tracked batch that has been inserted.
func (b *Batch) EachEdge(visit func(Link, Target)) {
	for partition, records := range b.boxes[:Partitions] {
		for step := headerWords + b.stride; len(records) > 0; records = records[step:] {
			visit(Link(records[1]), Target(NewID(partition, records[0])))
		}
	}
}

// Add copies a state into the batch.
func (b *Batch) Add(state system.State, link Link) {
	state = system.Trim(state, b.width)
	hash := hashOf(state)
	b.put(b.boxOf(hash), hash, state, link)
}

// AddKey copies a key into the batch.
func (b *Batch) AddKey(key Key, link Link) {
	words := system.Trim(key.Words, b.width)
	b.HasKeys = true
	b.put(b.boxOf(key.Hash), hashOf(words), words, link)
}

// AddAll copies the successors of a state into the batch.
func (b *Batch) AddAll(next *system.Successors, parent ID) {
	words, stride := next.Rows()
	if stride > 1 || b.stride > 1 {
		for i, step := range next.Steps {
			b.Add(words[i*stride:][:stride], NewLink(parent, system.ArrivalBy(step)))
		}
		return
	}
	filled := b.filled
	for i, step := range next.Steps {
		hash := hashOfWord(words[i])
		box := b.boxOf(hash)
		b.boxes[box] = append(b.boxes[box], hash, uint64(NewLink(parent, system.ArrivalBy(step))), words[i])
		filled |= 1 << uint(box)
		b.track(box)
	}
	b.filled = filled
}

func (b *Batch) put(index int, hash uint64, state system.State, link Link) {
	if len(state) > b.stride {
		b.widen(len(state))
	}
	box := &b.boxes[index]
	start, end := len(*box), len(*box)+headerWords+b.stride
	if end > cap(*box) {
		*box = slices.Grow(*box, end-start)
	}
	*box = (*box)[:end]
	record := (*box)[start:]
	record[0], record[1] = hash, uint64(link)
	system.SetRow(record[headerWords:], state)
	b.filled |= 1 << uint(index)
	b.track(index)
}

// Track makes Insert give the ID of each state, for AppendTargets or, if the batch is spread, for EachEdge.
func (b *Batch) Track() { b.tracked = true }

func (b *Batch) track(partition int) {
	if b.tracked && len(b.boxes) == Partitions {
		b.route = append(b.route, uint8(partition))
	}
}

// AppendTargets appends the IDs of the states, which have been inserted, in the order they
// were added. Those of unsettled states are provisional; see Set.Final.
func (b *Batch) AppendTargets(targets []Target) []Target {
	var next [Partitions]int
	targets = slices.Grow(targets, len(b.route))
	for _, partition := range b.route {
		partition %= Partitions
		targets = append(targets, Target(NewID(int(partition), b.boxes[partition][next[partition]])))
		next[partition] += b.stride + headerWords
	}
	return targets
}

func (b *Batch) widen(stride int) {
	for i, box := range b.boxes {
		wider := make([]uint64, len(box)/(b.stride+headerWords)*(stride+headerWords))
		system.CopyRows(wider, stride+headerWords, box, b.stride+headerWords)
		b.boxes[i] = wider
	}
	b.stride = stride
}

// Filled has a bit set for each partition that the batch holds states for.
func (b *Batch) Filled() uint64 { return b.filled }

// Reset empties the batch and keeps its buffers.
func (b *Batch) Reset() {
	b.route, b.HasKeys = b.route[:0], false
	for i := Partitions; i < len(b.boxes); i++ {
		b.boxes[i] = b.boxes[i][:0]
	}
	for ; b.filled != 0; b.filled &= b.filled - 1 {
		box := &b.boxes[bits.TrailingZeros64(b.filled)]
		// Clearing takes the lines back from the worker that read them all at once,
		// which is much faster than one by one as they are filled.
		clear(*box)
		*box = (*box)[:0]
	}
}
