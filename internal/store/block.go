package store

import (
	"encoding/binary"
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A block is sorted states, each as the words in which it differs from the one before.
//
// A difference is a tag and the low bytes of the exclusive or. The tag has the number of those bytes less one,
// a bit that says whether another difference of the same state follows, and the number of words skipped.
const (
	tagLength    = 7
	tagMore      = 8
	tagSkipShift = 4
	// longSkip says that the number of words skipped follows the tag, in four bytes.
	longSkip = 15
	// padding lets every difference and every number be read as a whole word.
	padding = 8
)

// appendDifferences appends how a state differs from the one before, which is then made equal to it.
func appendDifferences(data []byte, before, state system.State) []byte {
	tag, next := -1, 0
	for i := range before {
		differ := before[i] ^ wordOf(state, i)
		if differ == 0 && (tag >= 0 || i < len(before)-1) {
			continue
		}
		if tag >= 0 {
			data[tag] |= tagMore
		}
		length := (bits.Len64(differ|1) + 7) / 8
		if tag, data = len(data), append(data, byte((length-1)|min(i-next, longSkip)<<tagSkipShift)); i-next >= longSkip {
			data = binary.LittleEndian.AppendUint32(data, uint32(i-next))
		}
		data = binary.LittleEndian.AppendUint64(data, differ)[:len(data)+length]
		before[i], next = before[i]^differ, i+1
	}
	return data
}

// applyDifferences turns a state into the next one, and returns the data after that. Its checksum has been tested.
func applyDifferences(data []byte, state system.State) []byte {
	for i := 0; ; i++ {
		tag := data[0]
		skip, length := int(tag>>tagSkipShift), int(tag&tagLength)+1
		if data = data[1:]; skip == longSkip {
			skip, data = int(binary.LittleEndian.Uint32(data)), data[4:]
		}
		i += skip
		state[i] ^= binary.LittleEndian.Uint64(data) & (1<<(8*length) - 1)
		if data = data[length:]; tag&tagMore == 0 {
			return data
		}
	}
}
