package store

import (
	"math"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/internal/system"
)

// An archive is the part of a partition that is on disk. Each spill adds a run.
type archive struct {
	disk  *Disk
	width int
	count uint32
	runs  []*run
	// numbered says that finding a state must give its number.
	numbered bool
}

const notFound = math.MaxUint32

// indexBytes is what stays in memory: the filters, and the first state and the position of each block.
func (a *archive) indexBytes() (filters, blocks int64) {
	for _, r := range a.runs {
		filters, blocks = filters+int64(8*len(r.filter)), blocks+int64(8*len(r.firsts)+4*r.blocks())
	}
	return filters, blocks
}

// shrinkFilters halves their memory, at the price of more reads from disk.
func (a *archive) shrinkFilters() {
	for _, r := range a.runs {
		r.filter = r.filter.folded()
	}
}

// append writes the states of a table as a new run.
func (a *archive) append(t *table) error {
	r, err := a.writeRun(t)
	if err == nil {
		a.runs, a.count = append(a.runs, r), a.count+r.count
	}
	return err
}

func (a *archive) runOf(number uint32) *run {
	return a.runs[sort.Search(len(a.runs), func(i int) bool { return a.runs[i].first > number })-1]
}

func (a *archive) contains(hash uint32, state system.State) (bool, error) {
	if a.count == 0 {
		return false, nil
	}
	numbers, err := a.find([]uint32{hash}, func(uint32) system.State { return state })
	return err == nil && numbers[0] != notFound, err
}

// find returns notFound for each state that is new, and for the others their number if the archive is numbered.
// Those that pass some filter are sorted once and merged with each run, so a block is read once however many ask.
func (a *archive) find(hashes []uint32, state func(i uint32) system.State) ([]uint32, error) {
	numbers := slices.Repeat([]uint32{notFound}, len(hashes))
	sorter := sorters.Get().(*sorter)
	defer sorters.Put(sorter)
	sorted := sorter.sort(a.suspects(sorter.entries[:0], hashes), state)
	suspects := make([]suspect, len(sorted))
	for i, e := range sorted {
		suspects[i] = suspect{maskOf(hashes[e.index]), hashes[e.index], uint32(i)}
	}
	for _, r := range slices.Backward(a.runs) {
		wanted := sorter.spare[:0]
		for _, s := range suspects {
			if r.filter.mayHold(s.hash, s.mask) {
				wanted = append(wanted, sorted[s.at])
			}
		}
		found, err := r.merge(wanted, state, numbers)
		if err != nil {
			return nil, err
		} else if 8*found > len(suspects) {
			suspects = slices.DeleteFunc(suspects, func(s suspect) bool { return numbers[sorted[s.at].index] != notFound })
		}
	}
	return numbers, nil
}

// A suspect is what a filter asks of the state at some position.
type suspect struct {
	mask     uint64
	hash, at uint32
}

// suspects appends the hashes that pass some filter. It takes one filter at a time, which then stays in the cache.
func (a *archive) suspects(entries []entry, hashes []uint32) []entry {
	rest := make([]suspect, len(hashes))
	for i, hash := range hashes {
		rest[i] = suspect{maskOf(hash), hash, uint32(i)}
	}
	for _, r := range slices.Backward(a.runs) {
		kept := 0
		for _, s := range rest {
			if r.filter.mayHold(s.hash, s.mask) {
				entries = append(entries, entry{index: s.at})
			} else {
				rest[kept], kept = s, kept+1
			}
		}
		rest = rest[:kept]
	}
	return entries
}
