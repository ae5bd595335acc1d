package reversing

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A table is the whole state space of a small cluster, worked out beforehand. A state
// of the net holds only the number of the cluster's own state.
type table struct {
	machine *machine
	field   bitfield.Field
	states  []system.State
	rows    []row
}

type row struct {
	moves   []tableMove
	skipped []system.Step
	cut     bool
	// discoveries are the moves that discover.
	discoveries []tableMove
}

func (r *row) addSkipped(out *system.Successors) {
	if len(r.skipped) > 0 {
		out.Skipped = append(out.Skipped, r.skipped...)
		out.Cut = out.Cut || r.cut
	}
}

type tableMove struct {
	step system.Step
	// change is the old number xor the new.
	change uint64
	// discovers says that a breadth-first search of the cluster meets the new state by this move.
	discovers bool
}

// Limits on the work, as system.Successors counts it, that goes into tables.
const (
	workPerTable   = 1 << 17
	workOverTables = 1 << 23
)

// tabulate returns nil if the cluster needs more work than one table may take or the budget has left.
func tabulate(m *machine, budget *int64) *table {
	t := &table{machine: m}
	numbers := map[string]uint64{}
	number := func(s system.State) uint64 {
		s = system.Trim(s, m.stateWords)
		key := keyOf(s)
		if _, known := numbers[key]; !known {
			numbers[key] = uint64(len(t.states))
			t.states = append(t.states, slices.Clone(s))
		}
		return numbers[key]
	}
	number(m.initial())
	// Which clusters get tables decides how states are packed, so it must not depend on an index.
	e, floor := m.newScanningExpander(), max(*budget-workPerTable, 0)
	var out system.Successors
	for from := 0; from < len(t.states); from++ {
		out.Reset()
		// An error is left for the search to meet, which can give the run that leads to it.
		err := e.Expand(t.states[from], &out)
		if *budget -= out.Work(t.states[from]); err != nil || *budget < floor {
			return nil
		}
		r := row{skipped: slices.Clone(out.Skipped), cut: out.Cut}
		for i, step := range out.Steps {
			known := len(t.states)
			move := tableMove{step: step, change: uint64(from) ^ number(out.State(i))}
			if move.discovers = len(t.states) > known; move.discovers {
				r.discoveries = append(r.discoveries, move)
			}
			r.moves = append(r.moves, move)
		}
		t.rows = append(t.rows, r)
	}
	return t
}

func keyOf(s system.State) string {
	var key []byte
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}

func expandTables(tables []*table, s system.State, out *system.Successors) {
	moves := 0
	for _, t := range tables {
		r := &t.rows[t.field.Get(s)]
		moves += len(r.moves)
		r.addSkipped(out)
	}
	steps, states, stride := out.Extend(moves, len(s))
	system.FillRows(states, stride, s)
	i := 0
	for _, t := range tables {
		word, shift := int(t.field.Word), t.field.Shift&63
		for _, move := range t.rows[t.field.Get(s)].moves {
			steps[i] = move.step
			states[i*stride+word] ^= move.change << shift
			i++
		}
	}
}

// expandDiscoveries follows the moves that discover, from the last table that has moved on. It reports whether any has.
func expandDiscoveries(tables []*table, s system.State, out *system.Successors) (moved bool) {
	first := len(tables) - 1
	for first > 0 && tables[first].field.Get(s) == 0 {
		first--
	}
	for i, t := range tables {
		r := &t.rows[t.field.Get(s)]
		r.addSkipped(out)
		var followed []tableMove
		if i >= first {
			followed = r.discoveries
		}
		for _, move := range followed {
			steps, state, _ := out.Extend(1, len(s))
			steps[0] = move.step
			system.SetRow(state, s)
			state[t.field.Word] ^= move.change << (t.field.Shift & 63)
		}
		if out.Unlisted {
			out.Pruned += len(r.moves) - len(followed)
			continue
		}
		for _, move := range r.moves {
			if i < first || !move.discovers {
				out.Prune(move.step)
			}
		}
	}
	return tables[first].field.Get(s) != 0
}

func (t *table) markingIsState() bool {
	markings := map[string]bool{}
	for _, s := range t.states {
		markings[keyOf(t.machine.appendMarking(nil, s))] = true
	}
	return len(markings) == len(t.states)
}
