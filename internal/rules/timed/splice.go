package timed

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A splice writes over parts of a packed list, from left to right, and collects the bits that this would flip.
type splice struct {
	words   system.State
	changes []system.Change
	// The new list is written up to the bit at, and stands for the old one up to the bit read.
	at, read int
}

// replace returns the changes that give some places, in order, these groups in place of their own.
func (t *tracker) replace(places []int, groups []ageGroup) []system.Change {
	s := &t.splice
	*s = splice{words: t.words, changes: s.changes[:0]}
	for _, place := range places {
		from, to := t.holdings[place].from, t.holdings[place].to
		if from == to {
			from = t.firstGroup(place)
			to = from
		}
		s.keep(t.offsets[from])
		for s.read = t.offsets[to]; len(groups) > 0 && t.place(groups[0]) == place; groups = groups[1:] {
			s.writeGroup(groups[0], int(t.keyBits))
		}
	}
	for s.keep(t.offsets[len(t.marking)]); s.at < s.read; {
		s.write(0, min(64, s.read-s.at))
	}
	return s.changes
}

// keep takes over the old list up to a bit, which costs nothing unless it has to move.
func (s *splice) keep(end int) {
	if s.at == s.read {
		s.at, s.read = end, end
	}
	for s.read < end {
		width := min(64-s.at%64, end-s.read)
		s.write(bitfield.Read(s.words, s.read, width), width)
		s.read += width
	}
}

func (s *splice) writeGroup(h ageGroup, keyBits int) {
	if s.write((h.key+1)<<1|uint64(system.Truth(h.count > 1)), keyBits+1); h.count > 1 {
		length := bits.Len64(uint64(h.count))
		s.write(uint64(length), lengthBits)
		s.write(uint64(h.count), length)
	}
}

func (s *splice) write(value uint64, width int) {
	flip, word, shift := value^bitfield.Read(s.words, s.at, width), s.at/64, s.at%64
	s.flip(word, flip<<shift)
	s.flip(word+1, flip>>(64-shift))
	s.at += width
}

func (s *splice) flip(word int, flip uint64) {
	if last := len(s.changes) - 1; last >= 0 && s.changes[last].Word == word {
		s.changes[last].Flip |= flip
	} else if flip != 0 {
		s.changes = append(s.changes, system.Change{Word: word, Flip: flip})
	}
}
