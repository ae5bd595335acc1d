package store

import (
	"math"
	"math/bits"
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
}

// A run holds its states twice: in the order of their numbers, with their parents,
// for the frontier and for traces; and sorted by hash, with their numbers, to find
// duplicates.
type run struct {
	first, count uint32
	// lastHashes has the last hash of each sorted block.
	lastHashes []uint32
	filter     filter
	// inOrder and byHash are where its blocks are.
	inOrder, byHash extents
}

// blockWords is about the size of a block. A false alarm of a filter reads a whole
// one, so blocks are small.
const blockWords = 1024

const notFound = math.MaxUint32

func (a *archive) blockRows() int { return max(blockWords/(a.width+1), 16) }

func (a *archive) filterBytes() (bytes int64) {
	for _, r := range a.runs {
		bytes += int64(64 * len(r.filter))
	}
	return bytes
}

// shrinkFilters halves their memory, at the price of more reads from disk.
func (a *archive) shrinkFilters() {
	for _, r := range a.runs {
		r.filter = r.filter.folded()
	}
}

// append writes the states of a table as a new run.
func (a *archive) append(t *table) error {
	r := &run{first: a.count, count: t.count, filter: newFilter(int(t.count))}
	byHash := make([]uint64, t.count)
	for number := range t.count {
		hash := t.hash(number)
		byHash[number] = header(hash, ID(number))
		r.filter.add(hash)
	}
	byHash = sortHeaders(byHash)
	var err error
	r.inOrder, err = a.writeRows(len(byHash), func(i int) (uint64, system.State) { return uint64(t.parent(uint32(i))), t.state(uint32(i)) })
	if err != nil {
		return err
	}
	r.byHash, err = a.writeRows(len(byHash), func(i int) (uint64, system.State) { return byHash[i], t.state(uint32(byHash[i])) })
	if err != nil {
		return err
	}
	for sorted := range slices.Chunk(byHash, a.blockRows()) {
		r.lastHashes = append(r.lastHashes, headerHash(sorted[len(sorted)-1]))
	}
	a.runs = append(a.runs, r)
	a.count += r.count
	return nil
}

// writeRows cuts so many rows into blocks and writes those.
func (a *archive) writeRows(count int, row func(i int) (uint64, system.State)) (extents, error) {
	var b block
	rows := a.blockRows()
	return a.disk.write((count+rows-1)/rows, func(data []byte, index int) []byte {
		b.fill(index*rows, min((index+1)*rows, count), row)
		return b.appendTo(data)
	})
}

// sortHeaders deals them out by their first bits, which are evenly spread, so that only short stretches are left to sort.
func sortHeaders(headers []uint64) []uint64 {
	prefixBits := max(bits.Len(uint(len(headers)))-2, 1)
	sorted, ends := make([]uint64, len(headers)), make([]uint32, 1<<prefixBits+1)
	for _, h := range headers {
		ends[h>>(64-prefixBits)+1]++
	}
	for i := range len(ends) - 1 {
		ends[i+1] += ends[i]
	}
	for _, h := range headers {
		sorted[ends[h>>(64-prefixBits)]] = h
		ends[h>>(64-prefixBits)]++
	}
	start := uint32(0)
	for _, end := range ends {
		slices.Sort(sorted[start:end])
		start = end
	}
	return sorted
}

// readAround loads the block that holds a state and returns the number of its first row.
func (a *archive) readAround(number uint32, b *block) (uint32, error) {
	r := a.runs[sort.Search(len(a.runs), func(i int) bool { return a.runs[i].first > number })-1]
	index := int(number-r.first) / a.blockRows()
	return r.first + uint32(index*a.blockRows()), a.disk.read(r.inOrder, index, b.decode)
}

func (a *archive) contains(hash uint32, state system.State) (bool, error) {
	if a.count == 0 {
		return false, nil
	}
	numbers, err := a.find([]uint32{hash}, func(uint32) system.State { return state })
	return err == nil && numbers[0] != notFound, err
}

// find returns the number of each state, or notFound. It merges the states that pass
// a run's filter with the run's sorted blocks, so it reads a block once however many ask.
func (a *archive) find(hashes []uint32, state func(i uint32) system.State) ([]uint32, error) {
	numbers := slices.Repeat([]uint32{notFound}, len(hashes))
	var suspects []uint64
	cursor := runCursor{archive: a}
	for _, r := range slices.Backward(a.runs) {
		suspects = suspects[:0]
		for i, hash := range hashes {
			if r.filter.mayHold(hash) && numbers[i] == notFound {
				suspects = append(suspects, header(hash, ID(i)))
			}
		}
		slices.Sort(suspects)
		cursor.run, cursor.loaded = r, -1
		for _, suspect := range suspects {
			i := uint32(suspect)
			var err error
			if numbers[i], err = cursor.find(headerHash(suspect), state(i)); err != nil {
				return nil, err
			}
		}
	}
	return numbers, nil
}

// A runCursor looks states up in the sorted blocks of a run.
type runCursor struct {
	archive *archive
	run     *run
	block   block
	loaded  int
}

func (c *runCursor) find(hash uint32, state system.State) (uint32, error) {
	// Equal hashes may go on into the next block.
	for index, _ := slices.BinarySearch(c.run.lastHashes, hash); index < len(c.run.lastHashes); index++ {
		if index != c.loaded {
			if err := c.archive.disk.read(c.run.byHash, index, c.block.decode); err != nil {
				return notFound, err
			}
			c.loaded = index
		}
		rows := c.block.len()
		for i := sort.Search(rows, func(i int) bool { return headerHash(c.block.rows[i*(c.block.stride+1)]) >= hash }); i < rows; i++ {
			head, candidate := c.block.row(i)
			if headerHash(head) != hash {
				return notFound, nil
			}
			if system.Equal(candidate, state) {
				return c.run.first + uint32(head), nil
			}
		}
	}
	return notFound, nil
}
