package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/rpncheck/rpncheck/internal/system"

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
			if !f.mayHold(hash, maskOf(hash)) {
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

// The set is held against a map, with spills at random moments and states that share words and differ in length.
func TestSpilledStatesAreFoundAndRead(t *testing.T) {
	for seed, width := range []int{1, 2, 3, 40} {
		random, disk := rand.New(rand.NewPCG(uint64(seed), 5)), &Disk{}
		set, ids, parents := NewSet(width, true, disk), map[string]ID{}, map[ID]ID{}
		set.KeepNumbers()
		for round := range 8 {
			batch, states := set.NewBatch(), make([]string, 12_000)
			batch.Track()
			for i := range states {
				state := make([]uint64, width+random.IntN(1+seed%3))
				for range 1 + width/20 {
					state[random.IntN(len(state))] = random.Uint64N(1<<(4+12/width)) << (random.IntN(4) * 16)
				}
				states[i] = fmt.Sprint(system.Trim(state, width))
				batch.Add(state, ID(round*len(states)+i))
			}
			for partition := range Partitions {
				check(t, errors.Join(set.Insert(partition, batch), set.Settle(partition)))
			}
			for i, id := range batch.AppendIDs(nil) {
				if known, met := ids[states[i]]; !met {
					ids[states[i]], parents[set.Final(id)] = set.Final(id), ID(round*len(states)+i)
				} else if set.Final(id) != known {
					t.Fatalf("width %d: %s was %d and is now %d", width, states[i], known, set.Final(id))
				}
			}
			set.ForgetSettled()
			for partition := range Partitions {
				if random.IntN(2) == 0 {
					check(t, set.parts[partition].spill())
				}
			}
		}
		if set.Len() != int64(len(ids)) || len(parents) != len(ids) {
			t.Errorf("width %d: %d states with %d IDs, want %d", width, set.Len(), len(parents), len(ids))
		}
		readers := []*Reader{set.NewScanner(), set.NewReader()}
		for partition := range Partitions {
			for number := range set.Count(partition) {
				id := NewID(partition, number)
				state, parent, err := readers[system.Truth(number%50 == 7)].Read(id)
				if check(t, err); ids[fmt.Sprint(state)] != id || parent != parents[id] {
					t.Fatalf("width %d: %d reads as %v from %d, want parent %d", width, id, state, parent, parents[id])
				}
			}
		}
		check(t, disk.Close())
	}
}
