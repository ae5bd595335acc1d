package store

import (
	"math/bits"
	"unsafe"

	"github.com/cespare/xxhash/v2"

	"github.com/rpncheck/rpncheck/internal/system"
)

func hashOf(trimmed system.State) uint64 {
	if len(trimmed) == 1 {
		return hashOfWord(trimmed[0])
	}
	return xxhash.Sum64(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(trimmed))), 8*len(trimmed)))
}

// hashOfWord is XXH64 of eight bytes. Most states are that short, and for them the
// call into the library costs more than the hash.
func hashOfWord(word uint64) uint64 {
	const (
		prime1 = 0x9E3779B185EBCA87
		prime2 = 0xC2B2AE3D27D4EB4F
		prime3 = 0x165667B19E3779F9
		prime4 = 0x85EBCA77C2B2AE63
		prime5 = 0x27D4EB2F165667C5
	)
	h := bits.RotateLeft64((prime5+8)^bits.RotateLeft64(word*prime2, 31)*prime1, 27)*prime1 + prime4
	h = (h ^ h>>33) * prime2
	h = (h ^ h>>29) * prime3
	return h ^ h>>32
}

func partitionOf(hash uint64) int { return int(hash >> (64 - partitionBits)) }

// A Key is what a set keeps for a state, with a hash of that state. The hash picks the partition.
type Key struct {
	Words system.State
	Hash  uint64
}

// KeyOf returns the key of a state, with no meaningless zero words, that is kept as it is.
func KeyOf(state system.State) Key { return Key{state, hashOf(state)} }

// Partition returns where the key belongs.
func (k Key) Partition() int { return partitionOf(k.Hash) }

// Owner returns which of so many ranks has the key.
func (k Key) Owner(ranks int) int { return ownerOf(k.Hash, ranks) }

// ownerOf mixes the hash again, since each of its bits has a use within a rank.
func ownerOf(hash uint64, ranks int) int {
	return int(hash * 0x9E3779B97F4A7C15 >> 32 * uint64(ranks) >> 32)
}
