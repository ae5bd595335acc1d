package reversing

import (
	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A tracker runs a product on wide states.
type tracker struct {
	tables []*table
	// tablesIn has the tables in each word.
	tablesIn [][]int
	// lively tables have steps, and moved ones are not in their initial state.
	lively, moved bitfield.Set
	rest          *expander
}

// NewTracker implements system.Tracked.
func (s *System) NewTracker() system.Tracker {
	p := s.product()
	t := &tracker{
		tables: p.tables, tablesIn: make([][]int, p.rest.stateWords), rest: p.rest.newTrackingExpander(),
		lively: bitfield.NewSet(len(p.tables)), moved: bitfield.NewSet(len(p.tables)),
	}
	for i, table := range p.tables {
		if table.field.Max > 0 {
			t.tablesIn[table.field.Word] = append(t.tablesIn[table.field.Word], i)
		}
		t.enter(i, 0)
	}
	return t
}

func (m *machine) newTrackingExpander() *expander {
	e := m.newIndexedExpander()
	e.draft = draft{next: make(system.State, m.stateWords), tracking: true, rewound: notRewound}
	return e
}

func (t *tracker) enter(table int, state uint64) {
	r := &t.tables[table].rows[state]
	t.lively.Put(table, len(r.moves)+len(r.skipped) > 0)
	t.moved.Put(table, state != 0)
}

// Track implements system.Tracker, and prunes as productExpander.ExpandAfter does.
func (t *tracker) Track(s system.State, changes []system.Change, last system.Arrival, out *system.Successors) error {
	for _, c := range changes {
		if c.Word >= len(t.tablesIn) {
			break
		}
		for _, i := range t.tablesIn[c.Word] {
			if field := t.tables[i].field; c.Flip>>field.Shift&field.Max != 0 {
				t.enter(i, field.Get(s))
			}
		}
	}
	for i := t.lively.Next(0); i >= 0; i = t.lively.Next(i + 1) {
		t.addMoves(i, s, last != system.NoArrival, out)
	}
	e := t.rest
	e.update(changes)
	if e.pruneAfter(last); last != system.NoArrival && t.moved.Next(0) >= 0 {
		e.policy = followNone
	}
	err := e.addSteps(out)
	e.revert()
	return err
}

func (t *tracker) addMoves(i int, s system.State, pruning bool, out *system.Successors) {
	field := t.tables[i].field
	r := &t.tables[i].rows[field.Get(s)]
	r.addSkipped(out)
	passed := t.moved.Next(i+1) >= 0
	for _, move := range r.moves {
		if pruning && (passed || !move.discovers) {
			out.Prune(move.step)
		} else {
			out.AddChanged(move.step, []system.Change{{Word: int(field.Word), Flip: move.change << field.Shift}})
		}
	}
}
