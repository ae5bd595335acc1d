package pt

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A layout says where a packing puts the bits of each place.
type layout struct {
	packing system.Packing
	// fields is empty for a place that never changes.
	fields []bitfield.Field
	// extensions is nil if no place has any. Their bits begin at extensionsAt.
	extensions   [][]extension
	extensionsAt int
	// A state has at least firstWords, and more only as far as it has bits in extensions.
	firstWords, words int
}

// An extension holds the bits of a count from low on.
type extension struct {
	bitfield.Field
	low uint8
}

func (e extension) tokens(state system.State) int64 {
	if int(e.Word) >= len(state) {
		return 0
	}
	return int64(e.Get(state) << e.low)
}

func newLayout(packing system.Packing) layout {
	l := layout{packing: packing, fields: make([]bitfield.Field, len(packing.Bits))}
	var next bitfield.Layout
	for p, width := range packing.Bits {
		l.fields[p] = next.Add(1<<width - 1)
	}
	if l.firstWords, l.extensionsAt = next.Words(), next.Bits; len(packing.Extensions) > 0 {
		l.extensions = make([][]extension, len(l.fields))
	}
	for _, e := range packing.Extensions {
		l.extensions[e.Place] = append(l.extensions[e.Place], extension{next.Add(1<<e.Bits - 1), widthOf(l.room(e.Place))})
	}
	l.words = next.Words()
	return l
}

func widthOf(count int64) uint8 { return uint8(bits.Len64(uint64(count))) }

func (l *layout) extensionsOf(place int) []extension {
	if l.extensions == nil {
		return nil
	}
	return l.extensions[place]
}

// room is the largest count that the bits of a place can hold.
func (l *layout) room(place int) int64 {
	room := l.fields[place].Max
	for _, e := range l.extensionsOf(place) {
		room |= e.Max << e.low
	}
	return int64(room)
}

// get returns the count of a place that changes.
func (l *layout) get(state system.State, place int) int64 {
	count := int64(l.fields[place].Get(state))
	for _, e := range l.extensionsOf(place) {
		count |= e.tokens(state)
	}
	return count
}

// appendChanges appends what an enabled rule does to a state, and reports whether the result fits.
func (l *layout) appendChanges(changes []system.Change, state system.State, r *rule) (_ []system.Change, fits bool) {
	fits = true
	for _, e := range r.Effects {
		before, field := l.get(state, e.Place), l.fields[e.Place]
		after := uint64(e.Add)
		if !e.Reset {
			after += uint64(before)
		}
		fits = fits && after <= uint64(l.room(e.Place))
		flip := after ^ uint64(before)
		changes = append(changes, system.Change{Word: int(field.Word), Flip: flip & field.Max << field.Shift})
		for _, x := range l.extensionsOf(e.Place) {
			changes = append(changes, system.Change{Word: int(x.Word), Flip: flip >> x.low & x.Max << x.Shift})
		}
	}
	return changes, fits
}

// placesOfBits returns the place that each bit of a state belongs to.
func (l *layout) placesOfBits() []int32 {
	places := make([]int32, 64*l.words)
	own := func(place int, field bitfield.Field) {
		for bit := range bits.Len64(field.Max) {
			places[64*int(field.Word)+int(field.Shift)+bit] = int32(place)
		}
	}
	for p, field := range l.fields {
		own(p, field)
		for _, e := range l.extensionsOf(p) {
			own(p, e.Field)
		}
	}
	return places
}
