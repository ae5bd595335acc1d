package timed

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// cells pack a marking with at most one token in each place. A place's field is 0 if it is
// empty, and otherwise a mark in the lowest bit with the age above it.
type cells struct {
	fields []bitfield.Field
	// marks has the lowest bit of each field, and byBit the cell for each such bit.
	marks []uint64
	byBit [][64]*cell
}

// A cell is a copy of a place, so that one load finds all of it.
type cell struct {
	place
	number  int
	ageMask uint64
}

// newCells returns nil if they would take more than so many words.
func newCells(places []place, mostWords int) *cells {
	layout, c := bitfield.Layout{Bits: 1}, &cells{fields: make([]bitfield.Field, len(places))}
	for i, p := range places {
		c.fields[i] = layout.Add(uint64(p.frozen)<<1 | 1)
	}
	if layout.Words() > mostWords {
		return nil
	}
	c.marks, c.byBit = make([]uint64, layout.Words()), make([][64]*cell, layout.Words())
	for i, f := range c.fields {
		c.marks[f.Word] |= 1 << f.Shift
		c.byBit[f.Word][f.Shift] = &cell{places[i], i, f.Max >> 1}
	}
	return c
}

func (c *cells) count(s system.State, place int) int64 { return int64(c.fields[place].Get(s) & 1) }
func (c *cells) age(s system.State, place int) int64   { return int64(c.fields[place].Get(s) >> 1) }
func (c *cells) put(s system.State, place int, age int64) {
	c.fields[place].Set(s, uint64(age)<<1|1)
}

func (p *packing) fitsCells(marking []ageGroup) bool {
	last := -1
	for _, h := range marking {
		if h.count > 1 || h.count == 1 && p.place(h) == last {
			return false
		} else if h.count == 1 {
			last = p.place(h)
		}
	}
	return true
}

func (p *packing) packCells(dst system.State, marking []ageGroup) system.State {
	dst = append(dst[:0], make(system.State, p.width)...)
	for _, h := range marking {
		if h.count > 0 {
			p.cells.put(dst, p.place(h), p.age(h))
		}
	}
	return dst
}

func (p *packing) unpackCells(dst []ageGroup, s system.State) []ageGroup {
	for word, marks := range p.cells.marks {
		for marks &= s[word]; marks != 0; marks &= marks - 1 {
			place := p.cells.byBit[word][bits.TrailingZeros64(marks)].number
			dst = append(dst, ageGroup{p.key(place, p.cells.age(s, place)), 1})
		}
	}
	return dst
}
