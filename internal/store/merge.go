package store

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A run is merged with the later ones once they have mergeRatio times its states. So a state is
// written again, and a search meets a few more runs, each time that the archive has grown by about that factor.
const mergeRatio = 12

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
	heads, keys, order := make([]*head, len(runs)), make([]uint64, len(runs)), make([]int, len(runs))
	for i, r := range runs {
		h := a.disk.heads.take(math.MaxInt)
		defer func() {
			h.run = nil
			a.disk.heads.giveBack(h)
		}()
		*h = head{run: r, rows: h.rows}
		if err := h.readAhead(); err != nil {
			return nil, err
		}
		heads[i], keys[i], order[i] = h, h.state()[0], i
	}
	before := func(i, j int) bool {
		return keys[i] < keys[j] || keys[i] == keys[j] && compare(heads[i].state(), heads[j].state()) < 0
	}
	// order has the heads that have states left, the least first, from the one at start on.
	sort.Slice(order, func(i, j int) bool { return before(order[i], order[j]) })
	var readErr error
	state, start := make(system.State, merged.stride), 0
	err := merged.write(func() (system.State, uint64) {
		if readErr != nil {
			return state, merged.first
		}
		least := order[start]
		h := heads[least]
		number := h.rows[h.at]
		system.SetRow(state, h.state())
		if h.at += 1 + h.run.stride; h.at == len(h.rows) {
			if readErr = h.readAhead(); len(h.rows) == 0 {
				start++
				return state, number
			}
		}
		keys[least] = h.rows[h.at+1]
		at := start
		for ; at+1 < len(order) && before(order[at+1], least); at++ {
			order[at] = order[at+1]
		}
		order[at] = least
		return state, number
	})
	return merged, cmp.Or(readErr, err)
}

// A head goes through a run that is being merged.
type head struct {
	run *run
	// rows were read ahead, and are each a number and a state. The one at at is next, and nextBlock follows the last.
	rows          []uint64
	at, nextBlock int
}

func (h *head) state() system.State { return h.rows[h.at+1:][:h.run.stride] }

// readAhead leaves no rows at the end of the run.
func (h *head) readAhead() error {
	const aheadWords = 1 << 12
	r, state, filled := h.run, make(system.State, h.run.stride), 0
	rows := slices.Grow(h.rows[:0], aheadWords+blockRows*(1+r.stride))
	rows = rows[:cap(rows)]
	keep := func(number uint64) {
		rows[filled] = number
		system.SetRow(rows[filled+1:][:len(state)], state)
		filled += 1 + len(state)
	}
	err := r.disk.readFrom(r.data, h.nextBlock, func(block int, data []byte) (next int) {
		r.eachRow(block, data, state, keep)
		if h.nextBlock++; filled >= aheadWords {
			return r.blocks()
		}
		return h.nextBlock
	})
	h.rows, h.at = rows[:filled], 0
	return err
}
