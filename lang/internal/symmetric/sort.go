package symmetric

import (
	"slices"
	"strconv"
	"strings"
)

// A sort is a finite set of colours, numbered from 0. A product numbers its tuples in lexical order,
// so how it is nested makes no difference.
type sort struct {
	name string
	size int64
	// constants name the colours of an enumeration or a partition.
	constants []string
	cyclic    bool
	// A range starts at first.
	isRange bool
	first   int64
	// parts are those of a product.
	parts []*sort
	// A partition divides base, and elementOf has the element of each colour of that.
	base      *sort
	elementOf map[int64]int64
}

var (
	dots     = &sort{name: "dot", size: 1, constants: []string{"dot"}}
	booleans = &sort{name: "bool", size: 2, constants: []string{"false", "true"}}
)

const (
	maxColours = 1 << 62
	maxWidth   = 1000
)

// product returns nil if there would be more than maxColours tuples, or more than maxWidth colours in one.
func product(parts []*sort) *sort {
	if len(parts) == 1 {
		return parts[0]
	}
	s, width := &sort{size: 1}, 0
	var names []string
	for _, part := range parts {
		if width += len(part.leaves()); s.size > maxColours/part.size || width > maxWidth {
			return nil
		}
		s.size, names = s.size*part.size, append(names, part.name)
	}
	s.name, s.parts = "("+strings.Join(names, ", ")+")", parts
	return s
}

// leaves returns the sorts that are no products, from left to right.
func (s *sort) leaves() (leaves []*sort) {
	if s.parts == nil {
		return []*sort{s}
	}
	for _, part := range s.parts {
		leaves = append(leaves, part.leaves()...)
	}
	return leaves
}

func (s *sort) is(other *sort) bool {
	return s == other || slices.EqualFunc(s.leaves(), other.leaves(), func(a, b *sort) bool {
		return a == b || a.isRange && b.isRange && a.first == b.first && a.size == b.size
	})
}

// spell appends the names of the parts of a colour. Dots say nothing, and are left out.
func (s *sort) spell(names []string, colour int64) []string {
	switch {
	case s == dots:
		return names
	case s.isRange:
		return append(names, strconv.FormatInt(s.first+colour, 10))
	case s.parts == nil:
		return append(names, s.constants[colour])
	}
	stride := s.size
	for _, part := range s.parts {
		stride /= part.size
		names = part.spell(names, colour/stride%part.size)
	}
	return names
}

// has reports whether a sort that is no product has a colour of this name.
func (s *sort) has(name string) bool {
	if !s.isRange {
		return slices.Contains(s.constants, name)
	}
	value, err := strconv.ParseInt(name, 10, 64)
	return err == nil && strconv.FormatInt(value, 10) == name && s.holds(value)
}

// holds reports whether s is a range with this number in it.
func (s *sort) holds(value int64) bool {
	return s.isRange && value >= s.first && value <= s.first+(s.size-1)
}
