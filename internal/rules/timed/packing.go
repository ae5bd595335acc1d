package timed

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An ageGroup is the tokens of one age in one place. A marking is a list of them, sorted by key.
type ageGroup struct {
	key   uint64
	count int64
}

func byKey(a, b ageGroup) int { return cmp.Compare(a.key, b.key) }

// A packing writes a marking as cells if it can, and otherwise as a list, which starts with a set bit.
// There each group is its key plus one and a flag. The flag is set if there are several tokens,
// and then the length of their number and the number follow.
type packing struct {
	// cells may be nil.
	cells            *cells
	ageBits, keyBits uint
	// width is the least length of a state.
	width int
}

const lengthBits, listStart = 6, 1

func isList(s system.State) bool { return s[0]&1 != 0 }

func (p *packing) key(place int, age int64) uint64 { return uint64(place)<<p.ageBits | uint64(age) }
func (p *packing) place(h ageGroup) int            { return int(h.key >> (p.ageBits & 63)) }
func (p *packing) age(h ageGroup) int64            { return int64(h.key & (1<<(p.ageBits&63) - 1)) }

type bitWriter struct {
	words []uint64
	last  uint64
	used  uint
}

func (w *bitWriter) write(value uint64, width uint) {
	w.last |= value << (w.used & 63)
	if w.used += width; w.used >= 64 {
		w.used -= 64
		w.words, w.last = append(w.words, w.last), value>>(width-w.used)
	}
}

// pack overwrites dst, and leaves out empty groups.
func (p *packing) pack(dst system.State, marking []ageGroup) system.State {
	if p.cells != nil && p.fitsCells(marking) {
		return p.packCells(dst, marking)
	}
	w := bitWriter{words: dst[:0], last: 1, used: listStart}
	for _, h := range marking {
		if h.count == 1 {
			w.write((h.key+1)<<1, p.keyBits+1)
		} else if h.count > 1 {
			length := uint(bits.Len64(uint64(h.count)))
			w.write((h.key+1)<<1|1, p.keyBits+1)
			w.write(uint64(length), lengthBits)
			w.write(uint64(h.count), length)
		}
	}
	if w.last != 0 {
		w.words = append(w.words, w.last)
	}
	for len(w.words) < p.width {
		w.words = append(w.words, 0)
	}
	return w.words
}

// groupAt reads the group at a bit offset, and returns the offset of the next. Past the end the count is 0.
func (p *packing) groupAt(s system.State, at int) (h ageGroup, next int) {
	code := bitfield.Read(s, at, int(p.keyBits+1))
	if at += int(p.keyBits + 1); code&1 == 0 {
		return ageGroup{code>>1 - 1, int64(min(code, 1))}, at
	}
	length := int(bitfield.Read(s, at, lengthBits))
	return ageGroup{code>>1 - 1, int64(bitfield.Read(s, at+lengthBits, length))}, at + lengthBits + length
}

func (p *packing) unpack(dst []ageGroup, s system.State) []ageGroup {
	if !isList(s) {
		return p.unpackCells(dst, s)
	}
	width := int(p.keyBits + 1)
	for at := listStart; ; {
		var h ageGroup
		if code := bitfield.Read(s, at, width); code == 0 {
			return dst
		} else if code&1 == 0 {
			h, at = ageGroup{code>>1 - 1, 1}, at+width
		} else {
			h, at = p.groupAt(s, at)
		}
		dst = append(dst, h)
	}
}

func (p *packing) countIn(s system.State, place int) (count int64) {
	if !isList(s) {
		return p.cells.count(s, place)
	}
	for h, at := p.groupAt(s, listStart); h.count > 0 && p.place(h) <= place; h, at = p.groupAt(s, at) {
		if p.place(h) == place {
			count += h.count
		}
	}
	return count
}

// countAll stops at the largest int64.
func (p *packing) countAll(s system.State) (count int64) {
	var few [32]ageGroup
	for _, h := range p.unpack(few[:0], s) {
		count += min(h.count, math.MaxInt64-count)
	}
	return count
}
