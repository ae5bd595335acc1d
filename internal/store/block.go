package store

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// A block is what is read at once: rows of a header word and a padded state. On disk
// it is the stride and the rows, as little-endian words.
type block struct {
	stride int
	rows   []uint64
}

func (b *block) len() int { return len(b.rows) / (b.stride + 1) }

func (b *block) row(i int) (header uint64, state system.State) {
	row := b.rows[i*(b.stride+1):]
	return row[0], row[1 : b.stride+1]
}

// fill makes b the rows from start to end.
func (b *block) fill(start, end int, row func(i int) (header uint64, state system.State)) {
	b.stride = 0
	for i := start; i < end; i++ {
		_, state := row(i)
		b.stride = max(b.stride, len(state))
	}
	b.rows = b.rows[:0]
	for i := start; i < end; i++ {
		header, state := row(i)
		b.rows = append(append(b.rows, header), state...)
		for range b.stride - len(state) {
			b.rows = append(b.rows, 0)
		}
	}
}

func (b *block) appendTo(data []byte) []byte {
	data = binary.LittleEndian.AppendUint64(data, uint64(b.stride))
	for _, word := range b.rows {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	return data
}

func (b *block) decode(data []byte) error {
	end := len(data)
	if end < 8 || end%8 != 0 {
		return volume.ErrDamaged
	}
	b.stride = int(binary.LittleEndian.Uint64(data))
	b.rows = slices.Grow(b.rows[:0], end/8-1)[:end/8-1]
	for i := range b.rows {
		b.rows[i] = binary.LittleEndian.Uint64(data[8+8*i:])
	}
	return nil
}
