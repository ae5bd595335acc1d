package history

import (
	"errors"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A globalTracker follows the marking with the tracker of the inner system, and changes cells and events in place.
// It prunes nothing, since steps on different places can still leave different histories.
type globalTracker struct {
	guards
	tracker system.Tracker
	// marking is the state of the inner system.
	marking system.State
	// cellsOf has the cells for which each label is unusual, and restless those that any other label changes too.
	cellsOf  [][]int32
	restless bitfield.Set
	found    system.Successors
	changes  []system.Change
}

func cellsByLabel(m *guard.Monitor) [][]int32 {
	cells := make([][]int32, len(m.Labels))
	for c := range m.Cells {
		for _, label := range m.Cells[c].Unusual() {
			cells[label] = append(cells[label], int32(c))
		}
	}
	return cells
}

// NewTracker implements system.Tracked.
func (g global) NewTracker() system.Tracker {
	tracked, ok := g.inner.(system.Tracked)
	if !ok {
		return nil
	}
	t := &globalTracker{
		guards: g.newGuards(), tracker: tracked.NewTracker(), marking: make(system.State, g.width),
		cellsOf: g.cellsByLabel(), restless: bitfield.NewSet(g.cells),
	}
	if t.tracker == nil {
		return nil
	}
	for c := range g.cells {
		t.setCell(c, 0)
	}
	return t
}

func (t *globalTracker) setCell(c int, value int64) {
	t.evaluator.Cells[c] = value
	t.restless.Put(c, !t.monitor.Cells[c].Rests(value))
}

// Track implements system.Tracker.
func (t *globalTracker) Track(s system.State, changes []system.Change, _ system.Arrival, out *system.Successors) error {
	t.follow(s, changes)
	t.found.Reset()
	outgrown := t.tracker.Track(t.marking, t.changes, system.NoArrival, &t.found)
	if outgrown != nil && !errors.Is(outgrown, system.ErrOutgrown) {
		return outgrown
	}
	t.evaluator.Work = 0
	for i, step := range t.found.Steps {
		if follows, err := t.admit(step, out); err != nil {
			return err
		} else if follows {
			out.AddChanged(step, t.changesOf(t.found.Changes(i), t.monitor.LabelOf[step.Transition]))
		}
	}
	out.Effort += t.found.Effort + t.evaluator.Work
	return outgrown
}

// follow brings the cells, the events and the marking up to date, and leaves the changes of the marking in t.changes.
func (t *globalTracker) follow(s system.State, changes []system.Change) {
	j, first := &t.evaluator, t.width+t.cells
	before := len(j.Labels)
	t.changes = t.changes[:0]
	for _, c := range changes {
		switch event := c.Word - first; {
		case c.Word < t.width:
			t.changes = append(t.changes, c)
		case event < 0:
			t.setCell(c.Word-t.width, int64(s[c.Word]))
		case event >= len(j.Labels):
		case c.Word >= len(s) || s[c.Word] == 0:
			j.Truncate(event)
		default:
			j.SetLabel(event, int(s[c.Word]-1))
		}
	}
	for at := first + len(j.Labels); at < len(s) && s[at] != 0; at++ {
		j.SetLabel(at-first, int(s[at]-1))
	}
	// The added words of the marking have moved unless there are as many events as before.
	added, counted := first+len(j.Labels)+1, len(t.changes)
	if len(j.Labels) != before {
		t.changes = system.AppendChanges(t.changes, t.marking[t.width:], s[min(added, len(s)):])
		moveChanges(t.changes[counted:], t.width)
	} else {
		for _, c := range changes {
			if c.Word >= added {
				t.changes = append(t.changes, system.Change{Word: c.Word - added + t.width, Flip: c.Flip})
			}
		}
	}
	t.marking = system.Apply(t.marking, t.changes, t.width)
}

func moveChanges(changes []system.Change, words int) {
	for i := range changes {
		changes[i].Word += words
	}
}

// changesOf returns what a step changes in all, given what it changes in the marking.
func (t *globalTracker) changesOf(inner []system.Change, label int) []system.Change {
	t.changes = t.changes[:0]
	end := t.width + t.cells + len(t.evaluator.Labels)
	if t.whole {
		t.flip(end, uint64(label+1))
		end++
		for i, word := range t.marking[t.width:] {
			t.flip(end+i, word)
			t.flip(end+i+1, word)
		}
	}
	for _, c := range inner {
		if c.Word >= t.width {
			c.Word += end + 1 - t.width
		}
		t.flip(c.Word, c.Flip)
	}
	for c := range t.restless.All() {
		t.advance(c, label)
	}
	for _, c := range t.cellsOf[label] {
		if !t.restless.Has(int(c)) {
			t.advance(int(c), label)
		}
	}
	return t.changes
}

func (t *globalTracker) advance(c, label int) {
	value := t.evaluator.Cells[c]
	t.flip(t.width+c, uint64(value^t.monitor.Cells[c].After(value, label)))
}

func (t *globalTracker) flip(word int, bits uint64) {
	t.changes = append(t.changes, system.Change{Word: word, Flip: bits})
}
