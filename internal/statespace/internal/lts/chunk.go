package lts

import (
	"encoding/binary"
	"errors"
)

// chunkStates is a multiple of 64, so chunks can be built side by side without sharing a word of a Set.
const chunkStates = 512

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

func (c *chunk) encode() []byte {
	data := make([]byte, 0, c.bytes())
	data, _ = binary.Append(data, binary.LittleEndian, c.starts[:]) // Slices of fixed-size numbers cannot fail.
	data, _ = binary.Append(data, binary.LittleEndian, c.targets)
	data, _ = binary.Append(data, binary.LittleEndian, c.low)
	data, _ = binary.Append(data, binary.LittleEndian, c.high)
	return data
}

func (c *chunk) decode(data []byte) error {
	var errs [4]error
	var n int
	n, errs[0] = binary.Decode(data, binary.LittleEndian, c.starts[:])
	data, c.targets = data[n:], make([]uint32, c.starts[chunkStates])
	n, errs[1] = binary.Decode(data, binary.LittleEndian, c.targets)
	for i, half := range []*[]uint16{&c.low, &c.high} {
		if data = data[n:]; len(data) > 0 {
			*half = make([]uint16, len(c.targets))
			n, errs[2+i] = binary.Decode(data, binary.LittleEndian, *half)
		} else {
			n = 0
		}
	}
	return errors.Join(errs[:]...)
}
