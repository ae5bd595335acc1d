package store

import (
	"math"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/internal/system"
)

// An archive is the part of a partition that is on disk. Each spill adds a run, and each run has consecutive numbers.
type archive struct {
	disk  *Disk
	width int
	// end is the number that follows those of the runs.
	end  uint64
	runs []*run
	// The runs that reach scannedFrom are not merged, since a Reader unpacks a run whole.
	scannedFrom uint64
}

const notFound = math.MaxUint64

// indexBytes is what stays in memory: the filters, and the first state and the position of each block.
func (a *archive) indexBytes() (bytes int64) {
	for _, r := range a.runs {
		bytes += int64(8*len(r.filter) + 8*len(r.firsts) + 4*r.blocks())
	}
	return bytes
}

// limitIndex folds filters until the index fits, or they have about a bit for each state. A false alarm costs
// the same in any run, so the largest filter goes first.
func (a *archive) limitIndex(most int64) {
	for a.indexBytes() > most {
		var largest *run
		for _, r := range a.runs {
			if len(r.filter) > 1 && 32*uint64(len(r.filter)) > r.count && (largest == nil || len(r.filter) > len(largest.filter)) {
				largest = r
			}
		}
		if largest == nil {
			return
		}
		largest.filter = largest.filter.folded()
	}
}

// append writes so many states from the start of some rows as a new run.
func (a *archive) append(from *rows, count uint32) error {
	sorter := a.disk.sorters.take(mostSorters)
	defer a.disk.sorters.giveBack(sorter)
	entries, stride := sorter.entries[:0], a.width
	for number := range count {
		entries = append(entries, entry{index: number})
	}
	for _, page := range from.pages[:(count-1)>>from.pageBits+1] {
		stride = max(stride, len(page)>>from.pageBits)
	}
	entries = sorter.sort(entries, from.state)
	r := &run{archive: a, first: a.end, count: uint64(count), stride: stride, filter: newFilter(int(count) * filterBytes / 8)}
	var word [1]uint64
	err := r.write(func() (system.State, uint64) {
		e := &entries[0]
		if entries = entries[1:]; e.whole {
			word[0] = e.key
			return word[:], r.first + uint64(e.index)
		}
		return from.state(e.index), r.first + uint64(e.index)
	})
	if err == nil {
		a.runs, a.end = append(a.runs, r), r.end()
	}
	return err
}

func (a *archive) runOf(number uint64) *run {
	return a.runs[sort.Search(len(a.runs), func(i int) bool { return a.runs[i].first > number })-1]
}

func (a *archive) contains(key Key) (bool, error) {
	if len(a.runs) == 0 {
		return false, nil
	}
	buffers := a.disk.sorters.take(mostSorters)
	defer a.disk.sorters.giveBack(buffers)
	numbers, err := a.find([]uint64{key.Hash}, func(uint32) system.State { return key.Words }, buffers)
	return err == nil && numbers[0] != notFound, err
}

// find returns, in the sorter, the number of each state, or notFound. Those that pass some filter are
// sorted once and looked for in each run in that order, so a block is read once however many ask.
func (a *archive) find(hashes []uint64, state func(i uint32) system.State, sorter *sorter) ([]uint64, error) {
	masks, numbers := slices.Grow(sorter.masks[:0], len(hashes))[:len(hashes)], slices.Grow(sorter.numbers[:0], len(hashes))[:len(hashes)]
	sorter.masks, sorter.numbers = masks, numbers
	for i, hash := range hashes {
		masks[i] = maskOf(hash)
	}
	// A word has a bit for each of these runs.
	const runsAtOnce = 64
	passed := slices.Grow(sorter.passed[:0], len(hashes))[:len(hashes)]
	sorter.passed = passed
	for i := range numbers {
		numbers[i] = notFound
	}
	// Most duplicates are of recent states.
	for end := len(a.runs); end > 0; end -= runsAtOnce {
		runs := a.runs[max(end-runsAtOnce, 0):end]
		clear(passed)
		for _, r := range runs {
			r.filter.test(hashes, masks, passed)
		}
		suspects := sorter.entries[:0]
		for i, bits := range passed {
			if bits != 0 && numbers[i] == notFound {
				suspects = append(suspects, entry{index: uint32(i)})
			}
		}
		suspects = sorter.sort(suspects, state)
		for age := range runs {
			wanted, count := sorter.spare[:len(suspects)], 0
			for _, e := range suspects {
				wanted[count] = e
				count += int(passed[e.index] >> age & uint64(system.Truth(numbers[e.index] == notFound)))
			}
			if err := runs[len(runs)-1-age].find(wanted[:count], state, numbers); err != nil {
				return nil, err
			}
		}
	}
	return numbers, nil
}
