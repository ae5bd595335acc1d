package lts

import "github.com/rpncheck/rpncheck/internal/volume"

// chunkStates is a multiple of 64, so chunks can be built side by side without sharing a word of a Set.
const chunkStates = 512

// On disk a chunk is cut into pages, small enough to be read for the sake of one state.
const (
	pageStates = 64
	pageHead   = pageStates + 1
	chunkPages = chunkStates / pageStates
)

// A chunk holds the edges of chunkStates consecutive states.
type chunk struct {
	starts  [chunkStates + 1]uint32
	targets []uint32
	// low and high are the halves of the labels. high is nil while it would be all zeros.
	low, high []uint16
}

func (c *chunk) bytes() int64 {
	return int64(4*len(c.starts) + 4*len(c.targets) + 2*len(c.low) + 2*len(c.high))
}

// addLabels needs room in low.
func (c *chunk) addLabels(labels []Label) {
	start := len(c.low)
	c.low = c.low[:start+len(labels)]
	var all Label
	for i, added := 0, c.low[start:]; i < len(added); i++ {
		added[i], all = uint16(labels[i]), all|labels[i]
	}
	if all>>16 == 0 && c.high == nil {
		return
	}
	c.high = append(c.high, make([]uint16, start-len(c.high))...)
	for _, label := range labels {
		c.high = append(c.high, uint16(label>>16))
	}
}

func (c *chunk) label(at int) Label {
	if c.high != nil {
		return Label(c.high[at])<<16 | Label(c.low[at])
	}
	return Label(c.low[at])
}

// pages returns the chunk as it is on disk, and where each page starts and the last ends.
func (c *chunk) pages() (data []byte, offsets *[chunkPages + 1]int64) {
	data, offsets = make([]byte, 0, 2*c.bytes()), &[chunkPages + 1]int64{}
	var words []uint32
	for i := range chunkPages {
		starts := c.starts[i*pageStates:][:pageHead]
		from, to := starts[0], starts[pageStates]
		words = words[:0]
		for _, start := range starts {
			words = append(words, start-from)
		}
		words = append(words, c.targets[from:to]...)
		for at := from; at < to && c.low != nil; at++ {
			words = append(words, uint32(c.label(int(at))))
		}
		data = volume.Seal(append(data, bytesOf(words)...), len(data))
		offsets[i+1] = int64(len(data))
	}
	return data, offsets
}
