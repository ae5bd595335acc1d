package volume

import (
	"encoding/binary"
	"errors"

	"github.com/cespare/xxhash/v2"
)

// ChecksumBytes is what Seal adds.
const ChecksumBytes = 8

// ErrDamaged says that a block is not as it was written.
var ErrDamaged = errors.New("a block is damaged")

// Seal appends the xxhash, little-endian, of what data holds from start on. Stores have it, so it never changes.
func Seal(data []byte, start int) []byte {
	return binary.LittleEndian.AppendUint64(data, xxhash.Sum64(data[start:]))
}

// Unseal returns a block without its checksum, or ErrDamaged.
func Unseal(block []byte) ([]byte, error) {
	end := len(block) - ChecksumBytes
	if end < 0 || xxhash.Sum64(block[:end]) != binary.LittleEndian.Uint64(block[end:]) {
		return nil, ErrDamaged
	}
	return block[:end], nil
}
