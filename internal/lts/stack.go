package lts

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// A Stack of values without pointers keeps only its top in memory, and the rest in the scratch file of a graph.
type Stack[T any] struct {
	graph *Graph
	top   []T
	// half is the number of values that go to the file, or come back, at once.
	half int
	// offsets has a place in the file for each such part, of which the first spilled are in use.
	offsets []int64
	spilled int
	block   []byte
}

// NewStack returns an empty stack for a check on g.
func NewStack[T any](g *Graph) *Stack[T] {
	const leastHalf = 64
	return &Stack[T]{graph: g, half: max(int(min(g.Memory.Buffer, 1<<30))/4/len(bytesOf(make([]T, 1))), leastHalf)}
}

// Empty reports whether there is no value.
func (s *Stack[T]) Empty() bool { return len(s.top) == 0 }

// Top returns the last value, valid until the next Push or Pop.
func (s *Stack[T]) Top() *T { return &s.top[len(s.top)-1] }

// Push adds a value.
func (s *Stack[T]) Push(value T) {
	if len(s.top) == 2*s.half {
		s.spill()
	}
	s.top = append(s.top, value)
}

// Pop removes the last value.
func (s *Stack[T]) Pop() {
	if s.top = s.top[:len(s.top)-1]; len(s.top) == 0 && s.spilled > 0 {
		s.refill()
	}
}

// Clear removes every value.
func (s *Stack[T]) Clear() { s.top, s.spilled = s.top[:0], 0 }

func (s *Stack[T]) spill() {
	s.block = volume.Seal(append(s.block[:0], bytesOf(s.top[:s.half])...), 0)
	if s.spilled == len(s.offsets) {
		s.offsets = append(s.offsets, s.graph.spill.reserve(len(s.block)))
	}
	if err := s.graph.spill.write(s.block, s.offsets[s.spilled]); err != nil {
		panic(abandoned{err: err})
	}
	s.top, s.spilled = slices.Delete(s.top, 0, s.half), s.spilled+1
}

func (s *Stack[T]) refill() {
	s.top, s.spilled = s.top[:s.half], s.spilled-1
	s.graph.spill.read(s.block, s.offsets[s.spilled])
	copy(bytesOf(s.top), s.block)
}
