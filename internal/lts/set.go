package lts

import (
	"iter"
	"math/bits"
)

// A Set of states has a bit for each. Bits past the last state mean nothing.
type Set []uint64

// Has reports whether s is in the set.
func (set Set) Has(s uint32) bool { return set[s/64]>>(s%64)&1 != 0 }

// Add puts s in the set.
func (set Set) Add(s uint32) { set[s/64] |= 1 << (s % 64) }

// Remove takes s out of the set.
func (set Set) Remove(s uint32) { set[s/64] &^= 1 << (s % 64) }

// Not returns the complement.
func (set Set) Not() Set { return set.with(set, func(a, _ uint64) uint64 { return ^a }) }

// And returns the intersection.
func (set Set) And(other Set) Set { return set.with(other, func(a, b uint64) uint64 { return a & b }) }

// Or returns the union.
func (set Set) Or(other Set) Set { return set.with(other, func(a, b uint64) uint64 { return a | b }) }

// Minus returns the difference.
func (set Set) Minus(other Set) Set {
	return set.with(other, func(a, b uint64) uint64 { return a &^ b })
}

func (set Set) with(other Set, combine func(a, b uint64) uint64) Set {
	result := make(Set, len(set))
	for i, word := range set {
		result[i] = combine(word, other[i])
	}
	return result
}

// Below yields the members less than n, in ascending order.
func (set Set) Below(n uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i, word := range set {
			for ; word != 0; word &= word - 1 {
				if s := uint32(64*i + bits.TrailingZeros64(word)); s >= n || !yield(s) {
					return
				}
			}
		}
	}
}

// First returns the least member below n.
func (set Set) First(n uint32) (s uint32, found bool) {
	for s := range set.Below(n) {
		return s, true
	}
	return 0, false
}
