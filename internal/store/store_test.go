package store

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"github.com/cespare/xxhash/v2"
)

func TestHashOfWordIsXXHash(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		word := random.Uint64() >> random.IntN(64)
		if got, want := hashOfWord(word), xxhash.Sum64(binary.LittleEndian.AppendUint64(nil, word)); got != want {
			t.Fatalf("%#x: got %#x, want %#x", word, got, want)
		}
	}
}

func TestStatesWithOneHashStayApart(t *testing.T) {
	// Two words whose hashes agree in all the bits that the store keeps.
	var twins [2]uint64
	for word, seen := uint64(1), map[uint64]uint64{}; twins[0] == 0; word++ {
		hash := hashOfWord(word)
		kept := uint64(partitionOf(hash))<<32 | uint64(uint32(hash))
		twins, seen[kept] = [2]uint64{seen[kept], word}, word
	}
	for _, spill := range []bool{false, true} {
		disk := &Disk{}
		set := NewSet(1, true, disk)
		partition := partitionOf(hashOfWord(twins[0]))
		for i, word := range []uint64{twins[0], twins[1], twins[0], twins[1]} {
			batch := set.NewBatch()
			batch.Add([]uint64{word}, NoParent)
			check(t, set.Insert(partition, batch))
			check(t, set.Settle(partition))
			if spill {
				check(t, set.parts[partition].spill())
			}
			if want := int64(min(i+1, 2)); set.Len() != want {
				t.Errorf("spill %v: %d states after %d insertions, want %d", spill, set.Len(), i+1, want)
			}
		}
		check(t, disk.Close())
	}
}

func TestAFoldedFilterForgetsNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	hashes := make([]uint32, 5000)
	f := newFilter(len(hashes))
	for i := range hashes {
		hashes[i] = random.Uint32()
		f.add(hashes[i])
	}
	for ; ; f = f.folded() {
		for _, hash := range hashes {
			if !f.mayHold(hash) {
				t.Fatalf("a filter of %d words lost %#x", len(f), hash)
			}
		}
		if len(f) == 1 {
			return
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
