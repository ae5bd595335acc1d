// Package bitfield packs small numbers into 64-bit words, which is how the rules keep states short. A Layout
// hands out fields that each lie within one word, so reading one is a shift and a mask. Read, Write and Copy
// work at any bit offset, for states whose length varies.
package bitfield

import "math/bits"

// A Field is a run of bits inside one word.
type Field struct {
	Word  int32
	Shift uint8
	// Max is the largest value, which is also the mask before shifting.
	Max uint64
}

// Get reads the field.
func (f Field) Get(words []uint64) uint64 { return words[f.Word] >> (f.Shift & 63) & f.Max }

// Set writes the field. The value must not exceed Max.
func (f Field) Set(words []uint64, value uint64) {
	words[f.Word] = words[f.Word]&^(f.Max<<(f.Shift&63)) | value<<(f.Shift&63)
}

// A Layout hands out fields one after another.
type Layout struct {
	// Bits is the offset of the first free bit.
	Bits int
}

// Add returns a field that can hold 0 to largest. For 0 it takes no room.
func (l *Layout) Add(largest uint64) Field {
	width := bits.Len64(largest)
	if width == 0 {
		return Field{}
	}
	if l.Bits%64+width > 64 {
		l.Bits += 64 - l.Bits%64
	}
	field := Field{Word: int32(l.Bits / 64), Shift: uint8(l.Bits % 64), Max: 1<<width - 1}
	l.Bits += width
	return field
}

// Words is the length of a state with this layout, at least 1.
func (l Layout) Words() int { return max(1, (l.Bits+63)/64) }

// Read returns width bits from offset at, where words goes on with zeros for ever.
func Read(words []uint64, at, width int) uint64 {
	word, shift := at>>6, at&63
	if word >= len(words) {
		return 0
	}
	value := words[word] >> shift
	if shift+width > 64 && word+1 < len(words) {
		value |= words[word+1] << (64 - shift)
	}
	return value & (1<<width - 1)
}

// Write puts a value at offset at, where all bits are still zero, and lengthens words if it must.
func Write(words []uint64, at int, value uint64) []uint64 {
	word, shift := at>>6, at&63
	for len(words) <= word {
		words = append(words, 0)
	}
	words[word] |= value << shift
	if high := value >> 1 >> (63 - shift); high != 0 {
		if len(words) == word+1 {
			return append(words, high)
		}
		words[word+1] |= high
	}
	return words
}

// Copy writes the bits of src from offset from up to end to offset at of dst.
func Copy(dst []uint64, at int, src []uint64, from, end int) []uint64 {
	for ; from < end; at, from = at+64, from+64 {
		dst = Write(dst, at, Read(src, from, min(64, end-from)))
	}
	return dst
}

// Has reports whether the bit at offset at is set.
func Has(words []uint64, at int32) bool { return words[at>>6]>>(at&63)&1 != 0 }

// Flip inverts the bit at offset at.
func Flip(words []uint64, at int32) { words[at>>6] ^= 1 << (at & 63) }
