package bitfield

import (
	"iter"
	"math/bits"
)

// A Set holds numbers below some size, and lists them in order at a cost that follows its members, not that size.
type Set struct {
	// The first level has a bit for each number, and each other a bit for each word of the one before that is not zero.
	levels [][]uint64
}

// NewSet returns an empty set.
func NewSet(size int) Set {
	var s Set
	for len(s.levels) == 0 || size > 1 {
		size = max((size+63)/64, 1)
		s.levels = append(s.levels, make([]uint64, size))
	}
	return s
}

// Put adds a number or removes it.
func (s Set) Put(number int, member bool) {
	for _, level := range s.levels {
		word, bit := &level[number/64], uint64(1)<<(number%64)
		if *word &^= bit; member {
			*word |= bit
		}
		number, member = number/64, *word != 0
	}
}

// Has reports whether a number is a member.
func (s Set) Has(number int) bool { return s.levels[0][number/64]>>(number%64)&1 != 0 }

// Next returns the least member from a number on, or -1.
func (s Set) Next(from int) int {
	for depth, level := range s.levels {
		if from/64 >= len(level) {
			break
		}
		rest := level[from/64] >> (from % 64)
		if rest == 0 {
			from = from/64 + 1
			continue
		}
		for from += bits.TrailingZeros64(rest); depth > 0; depth-- {
			from = 64*from + bits.TrailingZeros64(s.levels[depth-1][from])
		}
		return from
	}
	return -1
}

// All lists the members in order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for number := s.Next(0); number >= 0 && yield(number); {
			number = s.Next(number + 1)
		}
	}
}
