package history

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An eventGraph is the union of the histories of all tokens. A token's own history is the event that made it, with its past.
type eventGraph []event

type event struct {
	label int
	// past has a bit for each earlier event.
	past eventSet
	// tokens has, in the order of the places, how many of those that it made are still there.
	tokens []tokenCount
	// occurrence is set only in a Run. It is no part of a state.
	occurrence *system.Event
}

type tokenCount struct {
	place int
	count int64
}

// An eventSet has a bit for each event, and goes on with zeros for ever.
type eventSet []uint64

func (s eventSet) has(event int) bool { return event/64 < len(s) && s[event/64]>>(event%64)&1 != 0 }

// addHistory adds an event and its past. The set must have room for them.
func (s eventSet) addHistory(w eventGraph, event int) {
	for i, word := range w[event].past {
		s[i] |= word
	}
	s[event/64] |= 1 << (event % 64)
}

// newSet has room for one more event.
func (w eventGraph) newSet() eventSet { return make(eventSet, len(w)/64+1) }

// held points to the number of its tokens in a place, or is nil if it never had any.
func (e event) held(place int) *int64 {
	if i, found := slices.BinarySearchFunc(e.tokens, place, func(a tokenCount, place int) int { return a.place - place }); found {
		return &e.tokens[i].count
	}
	return nil
}

func (w eventGraph) count(label int) (count int) {
	for _, e := range w {
		count += int(system.Truth(e.label == label))
	}
	return count
}

// with returns a copy with some places emptied and then an event added, and without the events that no token remembers.
func (w eventGraph) with(added event, emptied []int) (next eventGraph) {
	all, remembered := append(slices.Clip(w), added), w.newSet()
	for i := range all {
		e := &all[i]
		e.tokens = slices.DeleteFunc(slices.Clone(e.tokens), func(t tokenCount) bool { return t.count == 0 || i < len(w) && slices.Contains(emptied, t.place) })
		if len(e.tokens) > 0 {
			remembered.addHistory(all, i)
		}
	}
	kept := make([]int, 0, len(all))
	for i := range all {
		if remembered.has(i) {
			kept = append(kept, i)
		}
	}
	if len(kept) == len(all) {
		return all
	}
	return all.reordered(kept)
}

// reordered moves the bits of neighbouring events together, since a step leaves most events in their order.
func (w eventGraph) reordered(order []int) eventGraph {
	type run struct{ to, from, end int }
	var runs []run
	for i, old := range order {
		if i == 0 || old != order[i-1]+1 {
			runs = append(runs, run{i, old, old})
		}
		runs[len(runs)-1].end++
	}
	width := (len(order) + 63) / 64
	moved, words := make(eventGraph, len(order)), make([]uint64, len(order)*width)
	for i, old := range order {
		moved[i] = event{w[old].label, words[i*width:][:width], w[old].tokens, w[old].occurrence}
		for _, r := range runs {
			bitfield.Copy(moved[i].past, r.to, w[old].past, r.from, min(r.end, 64*len(w[old].past)))
		}
	}
	return moved
}

// appendOwn writes what an event is apart from the others.
func (e event) appendOwn(code []byte) []byte {
	code = binary.AppendUvarint(binary.AppendUvarint(code, uint64(e.label+1)), uint64(len(e.tokens)))
	for _, t := range e.tokens {
		code = binary.AppendUvarint(binary.AppendUvarint(code, uint64(t.place)), uint64(t.count))
	}
	return code
}

// appendTo writes the length of the set in bytes, and then those, from the highest that is not zero.
func (s eventSet) appendTo(code []byte) []byte {
	if s = system.Trim(s, 0); len(s) == 0 {
		return append(code, 0)
	}
	top := s[len(s)-1]
	spare := bits.LeadingZeros64(top) / 8
	code = binary.BigEndian.AppendUint64(binary.AppendUvarint(code, uint64(8*len(s)-spare)), top<<(8*spare))
	code = code[:len(code)-spare]
	for _, word := range slices.Backward(s[:len(s)-1]) {
		code = binary.BigEndian.AppendUint64(code, word)
	}
	return code
}

func decodeEventSet(code []byte) eventSet {
	s := make(eventSet, (len(code)+7)/8)
	for i := 0; len(code) >= 8; i, code = i+1, code[:len(code)-8] {
		s[i] = binary.BigEndian.Uint64(code[len(code)-8:])
	}
	for _, b := range code {
		s[len(s)-1] = s[len(s)-1]<<8 | uint64(b)
	}
	return s
}

func (w eventGraph) encode() system.State {
	code := make([]byte, 0, len(w)*(len(w)/8+8)+16)
	for _, e := range w {
		code = e.past.appendTo(e.appendOwn(code))
	}
	code = append(code, make([]byte, 7)...)
	words := make(system.State, len(code)/8)
	for i := range words {
		words[i] = binary.LittleEndian.Uint64(code[8*i:])
	}
	return words
}

func decodeEventGraph(words system.State) (w eventGraph) {
	// A state may have lost the zero bytes at the end of its last set, which has a bit for each event of at least 3 bytes.
	code := make([]byte, 8*len(words)+len(words)/3+8)
	for i, word := range words {
		binary.LittleEndian.PutUint64(code[8*i:], word)
	}
	number := func() int {
		value, length := binary.Uvarint(code)
		code = code[length:]
		return int(value)
	}
	for label := number(); label > 0; label = number() {
		e := event{label: label - 1}
		for range number() {
			e.tokens = append(e.tokens, tokenCount{number(), int64(number())})
		}
		length := number()
		e.past, code = decodeEventSet(code[:length]), code[length:]
		w = append(w, e)
	}
	return w
}
