package store

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// Spread makes the batch keep the states of other ranks apart.
func (b *Batch) Spread(rank, ranks int) {
	b.boxes, b.rank, b.ranks = make([][]uint64, Partitions+ranks), rank, ranks
}

// TakeForeign passes the states of another rank to send, and drops them.
func (b *Batch) TakeForeign(rank int, send func(key system.State, link Link)) {
	box := &b.boxes[Partitions+rank]
	for records, step := *box, headerWords+b.stride; len(records) > 0; records = records[step:] {
		send(system.Trim(records[headerWords:step], b.width), Link(records[1]))
	}
	*box = (*box)[:0]
}

// AppendForeign is TakeForeign for a batch that AddKey has not been used on, and much quicker. It appends
// the length of a state, and then each with its link, in words.
func (b *Batch) AppendForeign(data []byte, rank int) []byte {
	box, step := &b.boxes[Partitions+rank], headerWords+b.stride
	data = binary.AppendUvarint(data, uint64(b.stride))
	start, size := len(data), 8*len(*box)/step*(step-1)
	data = slices.Grow(data, size)[:start+size]
	for records, out := *box, data[start:]; len(records) > 0; records = records[step:] {
		for _, word := range records[1:step] {
			binary.LittleEndian.PutUint64(out, word)
			out = out[8:]
		}
	}
	*box = (*box)[:0]
	return data
}

// AddForeign adds what AppendForeign gave on another rank.
func (b *Batch) AddForeign(data []byte) {
	stride, n := binary.Uvarint(data)
	if data = data[n:]; stride == 1 && b.stride == 1 {
		for ; len(data) >= 16; data = data[16:] {
			word := binary.LittleEndian.Uint64(data[8:])
			hash := hashOfWord(word)
			partition := partitionOf(hash)
			b.boxes[partition] = append(b.boxes[partition], hash, binary.LittleEndian.Uint64(data), word)
			b.filled |= 1 << partition
		}
	}
	for state := make(system.State, stride); len(data) > 0; data = data[8+8*stride:] {
		for i := range state {
			state[i] = binary.LittleEndian.Uint64(data[8+8*i:])
		}
		b.Add(state, Link(binary.LittleEndian.Uint64(data)))
	}
}
