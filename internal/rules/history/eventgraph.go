package history

import (
	"encoding/binary"
	"maps"
	"math/big"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// An eventGraph is the union of the histories of all tokens. A token's own history is the event that made it, with its past.
type eventGraph []event

type event struct {
	label int
	// past has a bit for each earlier event.
	past *big.Int
	// tokens has, by place, how many of those that it made are still there.
	tokens map[int]int64
}

func (w eventGraph) count(label int) (count int) {
	for _, e := range w {
		count += int(system.Truth(e.label == label))
	}
	return count
}

// with returns a copy with some places emptied and then an event added, and without the events that no token remembers.
func (w eventGraph) with(added event, emptied []int) (next eventGraph) {
	all, remembered := append(slices.Clone(w), added), new(big.Int)
	for i := range all {
		e := &all[i]
		e.tokens = maps.Clone(e.tokens)
		maps.DeleteFunc(e.tokens, func(place int, count int64) bool { return count == 0 || i < len(w) && slices.Contains(emptied, place) })
		if len(e.tokens) > 0 {
			remembered.Or(remembered, e.past).SetBit(remembered, i, 1)
		}
	}
	var kept []int
	for i := range all {
		if remembered.Bit(i) == 1 {
			kept = append(kept, i)
		}
	}
	return all.reordered(kept)
}

func (w eventGraph) reordered(order []int) eventGraph {
	moved := make(eventGraph, len(order))
	for i, old := range order {
		moved[i] = event{w[old].label, new(big.Int), w[old].tokens}
		for j, other := range order {
			if w[old].past.Bit(other) == 1 {
				moved[i].past.SetBit(moved[i].past, j, 1)
			}
		}
	}
	return moved
}

// appendOwn writes what an event is apart from the others.
func (e event) appendOwn(code []byte) []byte {
	code = binary.AppendUvarint(binary.AppendUvarint(code, uint64(e.label+1)), uint64(len(e.tokens)))
	for _, place := range slices.Sorted(maps.Keys(e.tokens)) {
		code = binary.AppendUvarint(binary.AppendUvarint(code, uint64(place)), uint64(e.tokens[place]))
	}
	return code
}

func (w eventGraph) encode() (words system.State) {
	var code []byte
	for _, e := range w {
		past := e.past.Bytes()
		code = append(binary.AppendUvarint(e.appendOwn(code), uint64(len(past))), past...)
	}
	for code = append(code, make([]byte, 7)...); len(code) >= 8; code = code[8:] {
		words = append(words, binary.LittleEndian.Uint64(code))
	}
	return words
}

func decodeEventGraph(words system.State) (w eventGraph) {
	var code []byte
	for _, word := range words {
		code = binary.LittleEndian.AppendUint64(code, word)
	}
	// Past the end every number is 0.
	number := func() int {
		value, length := binary.Uvarint(code)
		code = code[length:]
		return int(value)
	}
	for label := number(); label > 0; label = number() {
		e := event{label - 1, new(big.Int), map[int]int64{}}
		for range number() {
			place := number()
			e.tokens[place] = int64(number())
		}
		past := make([]byte, number())
		code = code[copy(past, code):]
		e.past.SetBytes(past)
		w = append(w, e)
	}
	return w
}
