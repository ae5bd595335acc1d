package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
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
		set := NewSet(Shape{Width: 1, Links: true}, disk)
		partition := partitionOf(hashOfWord(twins[0]))
		for i, word := range []uint64{twins[0], twins[1], twins[0], twins[1]} {
			batch := set.NewBatch()
			batch.Add([]uint64{word}, NoLink)
			check(t, set.Insert(partition, batch))
			check(t, set.Settle(partition))
			if spill {
				check(t, set.parts[partition].spill(0))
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
	hashes := make([]uint64, 5000)
	f := newFilter(len(hashes) / 4)
	for i := range hashes {
		hashes[i] = random.Uint64()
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

// A model is what a set should hold: the ID of each state, and the link of each ID.
type model struct {
	ids   map[string]ID
	links map[ID]Link
}

// fill adds rounds of states that share words and differ in length, and spills at random moments.
func (m model) fill(t *testing.T, set *Set, random *rand.Rand, extraWords int, tracked bool) {
	t.Helper()
	size := 5000 / (1 + set.width/20)
	reader, read := set.NewReader(), slices.Repeat([]uint64{set.End(0)}, Partitions)
	for round := range 24 {
		batch, states, links := set.NewBatch(), make([]system.State, size), make([]Link, size)
		if tracked {
			batch.Track()
		}
		for i := range states {
			state := make([]uint64, set.width+random.IntN(1+extraWords))
			for range 1 + set.width/20 {
				state[random.IntN(len(state))] = random.Uint64N(1<<(4+12/set.width)) << (random.IntN(4) * 16)
			}
			states[i], links[i] = system.Trim(state, set.width), NewLink(NewID(i/500, uint64(round)<<36|uint64(i)), system.Arrival(random.IntN(1<<(1+round%16))))
			batch.Add(state, links[i])
		}
		var next [Partitions]uint64
		for partition := range Partitions {
			next[partition] = set.End(partition)
			check(t, set.Insert(partition, batch))
			// A search reads its frontier while later states are unsettled.
			for number := read[partition]; number < next[partition]; number++ {
				if link, err := reader.Link(NewID(partition, number)); err != nil || link != m.links[NewID(partition, number)] {
					t.Fatalf("state %d of partition %d has the link %x, %v", number, partition, link, err)
				}
			}
			read[partition] = next[partition]
			check(t, set.Settle(partition))
		}
		targets := batch.AppendTargets(nil)
		for i, state := range states {
			key, partition := fmt.Sprint(state), KeyOf(state).Partition()
			if _, met := m.ids[key]; !met {
				m.ids[key] = NewID(partition, next[partition])
				m.links[m.ids[key]] = links[i]
				next[partition]++
			}
			if tracked && set.Final(targets[i]).ID() != m.ids[key] {
				t.Fatalf("%s is %d, want %d", key, set.Final(targets[i]), m.ids[key])
			}
		}
		set.ForgetSettled()
		for partition := range Partitions {
			if p := &set.parts[partition]; random.IntN(8) < partition%8 {
				set.WillScan(partition, p.end())
				check(t, p.spill(p.recent.count*uint32(random.IntN(2))/4))
				p.recent.index()
				p.archive.limitIndex(int64(partition) * 100)
			}
		}
	}
}

func TestSpilledStatesAreFoundAndRead(t *testing.T) {
	for seed, shape := range []Shape{{Width: 1}, {Width: 2, FirstNumber: 1<<32 - 500}, {Width: 3}, {Width: 40, FirstNumber: 1 << 40}} {
		shape.Links = true
		random, disk := rand.New(rand.NewPCG(uint64(seed), 5)), &Disk{}
		set, m := NewSet(shape, disk), model{map[string]ID{}, map[ID]Link{}}
		m.fill(t, set, random, seed%3, shape.FirstNumber == 0)
		if set.Len() != int64(len(m.ids)) {
			t.Errorf("%+v: %d states, want %d", shape, set.Len(), len(m.ids))
		}
		reader, some, mostRuns := set.NewReader(), []ID{}, 0
		for partition := range Partitions {
			mostRuns = max(mostRuns, len(set.parts[partition].archive.runs))
			for number := shape.FirstNumber; number < set.End(partition); number++ {
				id := NewID(partition, number)
				state, err := reader.State(id)
				link, linkErr := reader.Link(id)
				if check(t, errors.Join(err, linkErr)); m.ids[fmt.Sprint(state)] != id || link != m.links[id] {
					t.Fatalf("%+v: %d reads as %v by %x, want the link %x", shape, id, state, link, m.links[id])
				}
				if random.IntN(50) == 0 {
					some = append(some, id)
				}
			}
		}
		states, err := set.Fetch(some, func() error { return nil })
		check(t, err)
		for i, state := range states {
			if has, err := set.Contains(state); m.ids[fmt.Sprint(state)] != some[i] || !has || err != nil {
				t.Fatalf("%+v: %d is fetched as %v, which is there: %t, %v", shape, some[i], state, has, err)
			}
		}
		// Some partitions spill after about 21 of the rounds.
		if mostRuns < 2 || mostRuns > 16 {
			t.Errorf("%+v: up to %d runs in a partition", shape, mostRuns)
		}
		check(t, disk.Close())
	}
}

func TestATargetNeverWraps(t *testing.T) {
	set := NewSet(Shape{Width: 1, FirstNumber: mostTargets}, &Disk{})
	batch, state := set.NewBatch(), system.State{7}
	batch.Track()
	batch.Add(state, NoLink)
	if err := set.Insert(KeyOf(state).Partition(), batch); !errors.Is(err, ErrTooManyTargets) {
		t.Errorf("got %v", err)
	}
}
