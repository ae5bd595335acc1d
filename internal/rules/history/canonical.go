package history

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// canonical returns a code that two event graphs share just if they differ only in the numbers of their events.
// It colours events by what they are and by the colours around them, and breaks ties in every way that could matter.
func (w eventGraph) canonical() (code system.State, effort int) {
	own := make([][]byte, len(w))
	var codes []byte
	for i, e := range w {
		start := len(codes)
		codes = e.appendOwn(codes)
		own[i] = codes[start:]
	}
	c := colouring{eventGraph: w, effort: len(w) * (len(w)/16 + 64)}
	return c.least(c.refined(ranks(own)), false), c.effort
}

// A colouring gives each event the number of events with a smaller colour.
type colouring struct {
	eventGraph eventGraph
	effort     int
}

func ranks(keys [][]byte) []int {
	order, colours := make([]int, len(keys)), make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return bytes.Compare(keys[a], keys[b]) })
	for rank, i := range order {
		if colours[i] = rank; rank > 0 && bytes.Equal(keys[i], keys[order[rank-1]]) {
			colours[i] = colours[order[rank-1]]
		}
	}
	return colours
}

// refined tells events of one colour apart by the colours before and after them, for as long as that helps.
func (c *colouring) refined(colours []int) []int {
	for {
		sizes := make([]int, len(colours))
		for _, colour := range colours {
			sizes[colour]++
		}
		if !slices.Contains(sizes, 0) {
			return colours
		}
		keys, around := make([][]byte, len(colours)), make([]int, 2*len(colours))
		for i, colour := range colours {
			if keys[i] = binary.BigEndian.AppendUint32(nil, uint32(colour)); sizes[colour] > 1 {
				keys[i] = c.appendAround(keys[i], i, colours, around)
			}
		}
		finer := ranks(keys)
		if slices.Equal(finer, colours) {
			return colours
		}
		colours = finer
	}
}

// appendAround writes in order twice the colour of each event before this one, and one more for each after it.
// It counts them in a buffer of zeros.
func (c *colouring) appendAround(key []byte, event int, colours, counts []int) []byte {
	for i, other := range c.eventGraph {
		if c.eventGraph[event].past.has(i) {
			counts[2*colours[i]]++
		} else if other.past.has(event) {
			counts[2*colours[i]+1]++
		}
	}
	for number := range counts {
		for ; counts[number] > 0; counts[number]-- {
			key = binary.AppendUvarint(key, uint64(number))
		}
	}
	c.effort += 4 * (len(colours) + 32)
	return key
}

// least returns the least code that breaking the ties can give, or if hasty just one of them.
func (c *colouring) least(colours []int, hasty bool) (best system.State) {
	order := slices.Repeat([]int{-1}, len(colours))
	for i, colour := range colours {
		order[colour] = i
	}
	tied := slices.Index(order, -1) - 1
	if tied < 0 {
		return c.eventGraph.reordered(order).encode()
	}
	var samples []system.State
	for chosen, colour := range colours {
		if colour != tied {
			continue
		}
		split := slices.Clone(colours)
		for i := range split {
			split[i] += int(system.Truth(split[i] == tied && i != chosen))
		}
		split = c.refined(split)
		sample := c.least(split, true)
		if hasty {
			return sample
		}
		// Equal codes show a symmetry that takes an event already tried to this one.
		if slices.ContainsFunc(samples, func(other system.State) bool { return slices.Equal(other, sample) }) {
			continue
		}
		if code := c.least(split, false); best == nil || slices.Compare(code, best) < 0 {
			best = code
		}
		samples = append(samples, sample)
	}
	return best
}
