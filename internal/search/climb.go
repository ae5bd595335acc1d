package search

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// KeepsGrowing reports whether a moment's search, fullest marking first, sets a new record of tokens far more often
// than the initial tokens could account for. That proves nothing, but a full search is then unlikely to end.
func KeepsGrowing(ctx context.Context, sys system.System) bool {
	const budget, leastRecords, recordsPerToken = 4_000_000, 256, 8
	tokens := sys.Probe(petri.Quantity{Kind: petri.AllTokens})
	if tokens == nil {
		return false
	}
	type entry struct {
		tokens int64
		state  system.State
	}
	initial, expander, seen := sys.Initial(), sys.NewExpander(), map[string]bool{}
	// The fullest is last, and among equals the latest.
	waiting := []entry{{tokens(initial), initial}}
	record, missing := waiting[0].tokens, leastRecords+recordsPerToken*min(waiting[0].tokens, budget)
	var next system.Successors
	var key []byte
	for work := int64(0); len(waiting) > 0 && missing > 0 && work < budget && timeslice.Poll(ctx) == nil; {
		at := waiting[len(waiting)-1]
		if waiting = waiting[:len(waiting)-1]; at.tokens > record {
			record, missing = at.tokens, missing-1
		}
		if next.Reset(); expander.Expand(at.state, &next) != nil {
			return false
		}
		work += next.Work(at.state)
		for i := range next.Steps {
			state := system.Trim(next.State(i), len(initial))
			key = key[:0]
			for _, word := range state {
				key = binary.LittleEndian.AppendUint64(key, word)
			}
			if seen[string(key)] {
				continue
			}
			seen[string(key)] = true
			found, place := entry{tokens(state), slices.Clone(state)}, len(waiting)
			for ; place > 0 && waiting[place-1].tokens > found.tokens; place-- {
				work++
			}
			waiting = slices.Insert(waiting, place, found)
		}
	}
	return missing == 0
}
