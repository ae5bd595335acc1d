package store

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A run is merged with the later ones once they have mergeRatio times its states. So a state is
// written again, and a search meets a few more runs, each time that the archive has grown by about that factor.
const mergeRatio = 6

// mergeRuns merges the latest runs that no Reader needs, if there are enough.
func (a *archive) mergeRuns() error {
	end := len(a.runs)
	for end > 0 && a.runs[end-1].end() > a.scannedFrom {
		end--
	}
	start := slices.IndexFunc(a.runs[:end], func(r *run) bool { return r.count*mergeRatio <= a.runs[end-1].end()-r.end() })
	if start < 0 {
		return nil
	}
	merged, err := a.merge(a.runs[start:end])
	if err != nil {
		return err
	}
	for _, r := range a.runs[start:end] {
		a.disk.release(r.data)
	}
	a.runs = slices.Replace(a.runs, start, end, merged)
	return nil
}

func (a *archive) merge(runs []*run) (*run, error) {
	merged, filterWords := &run{archive: a, first: runs[0].first}, 0
	for _, r := range runs {
		merged.count, merged.stride, filterWords = merged.count+r.count, max(merged.stride, r.stride), filterWords+len(r.filter)
	}
	merged.filter = newFilter(filterWords)
	var readErr error
	var heads []*head
	for _, r := range runs {
		h := &head{run: r, row: make(system.State, r.stride)}
		readErr = cmp.Or(readErr, h.advance())
		heads = append(heads, h)
	}
	if readErr != nil {
		return nil, readErr
	}
	slices.SortFunc(heads, func(a, b *head) int { return compare(a.state, b.state) })
	state := make(system.State, merged.stride)
	err := merged.write(func() (system.State, uint64) {
		if readErr != nil {
			return state, merged.first
		}
		least := heads[0]
		number := least.number
		system.SetRow(state, least.state)
		if readErr = least.advance(); least.state == nil {
			heads = heads[1:]
			return state, number
		}
		at := 0
		for ; at+1 < len(heads) && heads[at+1].before(least); at++ {
			heads[at] = heads[at+1]
		}
		heads[at] = least
		return state, number
	})
	return merged, cmp.Or(readErr, err)
}

// A head is the least state of a run that is still to be merged, or nil at its end.
type head struct {
	run    *run
	state  system.State
	number uint64
	// The rows that were read ahead are each a number and a state. nextBlock follows them.
	ahead, buffer []uint64
	nextBlock     int
	row           system.State
}

func (h *head) before(other *head) bool {
	if h.state[0] != other.state[0] {
		return h.state[0] < other.state[0]
	}
	return compare(h.state, other.state) < 0
}

func (h *head) advance() error {
	if len(h.ahead) == 0 {
		if err := h.readAhead(); err != nil || len(h.ahead) == 0 {
			h.state = nil
			return err
		}
	}
	h.number, h.state, h.ahead = h.ahead[0], h.ahead[1:1+h.run.stride], h.ahead[1+h.run.stride:]
	return nil
}

func (h *head) readAhead() error {
	const aheadWords = 1 << 13
	r, rows := h.run, h.buffer[:0]
	keep := func(number uint64) { rows = append(append(rows, number), h.row...) }
	err := r.disk.readFrom(r.data, h.nextBlock, func(block int, data []byte) (next int) {
		r.eachRow(block, data, h.row, keep)
		if h.nextBlock++; len(rows) >= aheadWords {
			return r.blocks()
		}
		return h.nextBlock
	})
	h.ahead, h.buffer = rows, rows
	return err
}
