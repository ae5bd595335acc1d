package pt

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A placeSum is some places, sorted by how they are counted.
type placeSum struct {
	// constant is the sum, and largest the most, of those that never change.
	constant, largest int64
	// flags has the fields of one bit, a word at a time.
	flags    []flagWord
	counters []bitfield.Field
	// extended are the places that have more than one field.
	extended []int
	// ceiling bounds the whole sum.
	ceiling int64
}

type flagWord struct {
	word int32
	mask uint64
}

func (s *System) newTally(places []int) (t placeSum) {
	for _, place := range places {
		field, tokens := s.fields[place], s.net.Places[place].Tokens
		t.ceiling = saturatingAdd(t.ceiling, max(s.room(place), tokens))
		bit, last := uint64(1)<<field.Shift, len(t.flags)-1
		switch {
		case field.Max == 0:
			t.constant, t.largest = saturatingAdd(t.constant, tokens), max(t.largest, tokens)
		case s.extensionsOf(place) != nil:
			t.extended = append(t.extended, place)
		case field.Max > 1:
			t.counters = append(t.counters, field)
		case last >= 0 && t.flags[last].word == field.Word && t.flags[last].mask&bit == 0:
			t.flags[last].mask |= bit
		default:
			t.flags = append(t.flags, flagWord{field.Word, bit})
		}
	}
	return t
}

func (t *placeSum) countFlags(state system.State) (sum int64) {
	for _, f := range t.flags {
		sum += int64(bits.OnesCount64(state[f.word] & f.mask))
	}
	return sum
}

// ProbeSum implements system.Vectorial.
func (s *System) ProbeSum(places []int) system.Probe {
	t := s.newTally(places)
	if t.ceiling == unlimited {
		return nil
	}
	if len(t.flags)+len(t.extended) == 0 && len(t.counters) == 1 {
		field := t.counters[0]
		return func(state system.State) int64 { return t.constant + int64(field.Get(state)) }
	}
	return func(state system.State) int64 {
		sum := t.constant + t.countFlags(state)
		for i := range t.counters {
			sum += int64(t.counters[i].Get(state))
		}
		for _, place := range t.extended {
			sum += s.get(state, place)
		}
		return sum
	}
}

// ProbeExtremes implements system.Vectorial.
func (s *System) ProbeExtremes() func(system.State) (inPlace, inMarking int64) {
	places := make([]int, len(s.fields))
	for place := range places {
		places[place] = place
	}
	t := s.newTally(places)
	return func(state system.State) (most, sum int64) {
		sum = t.countFlags(state)
		most, sum = max(t.largest, min(sum, 1)), saturatingAdd(sum, t.constant)
		for _, field := range t.counters {
			count := int64(field.Get(state))
			most, sum = max(most, count), saturatingAdd(sum, count)
		}
		for _, place := range t.extended {
			count := s.get(state, place)
			most, sum = max(most, count), saturatingAdd(sum, count)
		}
		return most, sum
	}
}

// ProbeNeeds implements system.Vectorial. It leaves out the needs that whatever fits in a place meets, and
// tests fields of one bit a word at a time.
func (s *System) ProbeNeeds(needs []need) system.Probe {
	var marked, empty []int
	var others []need
	for _, n := range needs {
		switch room := s.room(n.Place); {
		case room == 0 && n.Met(s.net.Places[n.Place].Tokens), room > 0 && n.Met(0) && n.Met(room):
		case room == 1 && n.Met(1):
			marked = append(marked, n.Place)
		case room == 1 && n.Met(0):
			empty = append(empty, n.Place)
		default:
			others = append(others, n)
		}
	}
	ones, zeros := s.newTally(marked).flags, s.newTally(empty).flags
	return func(state system.State) int64 {
		return system.Truth(!slices.ContainsFunc(ones, func(f flagWord) bool { return f.mask&^state[f.word] != 0 }) &&
			!slices.ContainsFunc(zeros, func(f flagWord) bool { return f.mask&state[f.word] != 0 }) &&
			!slices.ContainsFunc(others, func(n need) bool { return !n.Met(s.count(state, n.Place)) }))
	}
}
