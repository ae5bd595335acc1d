package history

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// canonical returns a code that two event graphs share just if they differ only in the numbers of their events.
// It colours events by what they are and by the colours around them, and breaks ties in every way that could matter.
func (w eventGraph) canonical() (code system.State, effort int) {
	own := make([]string, len(w))
	for i, e := range w {
		own[i] = string(e.appendOwn(nil))
	}
	c := colouring{eventGraph: w}
	return c.least(c.refined(ranks(own)), false), c.effort
}

// A colouring gives each event the number of events with a smaller colour.
type colouring struct {
	eventGraph eventGraph
	effort     int
}

func ranks(keys []string) []int {
	sorted, colours := slices.Sorted(slices.Values(keys)), make([]int, len(keys))
	for i, key := range keys {
		colours[i], _ = slices.BinarySearch(sorted, key)
	}
	return colours
}

func (c *colouring) refined(colours []int) []int {
	for {
		keys := make([]string, len(colours))
		for i, e := range c.eventGraph {
			var around []int
			for j, other := range c.eventGraph {
				if e.past.Bit(j) == 1 {
					around = append(around, 2*colours[j])
				} else if other.past.Bit(i) == 1 {
					around = append(around, 2*colours[j]+1)
				}
			}
			slices.Sort(around)
			key := binary.BigEndian.AppendUint32(nil, uint32(colours[i]))
			for _, colour := range around {
				key = binary.AppendUvarint(key, uint64(colour))
			}
			keys[i] = string(key)
		}
		c.effort += 4 * len(colours) * (len(colours) + 32)
		finer := ranks(keys)
		if slices.Equal(finer, colours) {
			return colours
		}
		colours = finer
	}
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
