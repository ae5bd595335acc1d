package system

import (
	"cmp"
	"slices"
)

// A Tracked system can expand a wide state at the cost of what has changed, whatever the size of the net.
type Tracked interface {
	// NewTracker returns nil if this form of the system has none.
	NewTracker() Tracker
}

// A Tracker goes from state to state for one goroutine, and keeps what it knows about the current one up to date.
type Tracker interface {
	// Track lists the steps of s as a Pruner does, and in the order of Expand, but adds them with
	// Successors.AddChanged. The changes, in the order of the words, say how s differs from the
	// state of the call before, or at first from all zeros. That state may be any other, and the
	// call may have failed. The steps and the effort must depend on s and last alone.
	Track(s State, changes []Change, last Arrival, out *Successors) error
}

// A Change flips some bits of one word of a state.
type Change struct {
	Word int
	Flip uint64
}

// Apply returns s, which it may reuse, with the changes made. The result is trimmed to width.
func Apply(s State, changes []Change, width int) State {
	for _, c := range changes {
		if c.Word >= len(s) {
			s = append(s, make(State, c.Word+1-len(s))...)
		}
		s[c.Word] ^= c.Flip
	}
	return Trim(s, width)
}

// AppendChanges appends the changes that turn one state into another.
func AppendChanges(changes []Change, from, to State) []Change {
	if len(from) > len(to) {
		from, to = to, from
	}
	for i, flip := range to {
		if i < len(from) {
			flip ^= from[i]
		}
		if flip != 0 {
			changes = append(changes, Change{i, flip})
		}
	}
	return changes
}

// AddChanged records a step and what it changes. The changes may come in any order, and flip a bit twice.
func (s *Successors) AddChanged(step Step, changes []Change) {
	start := len(s.changes)
	s.changes = append(s.changes, changes...)
	added := s.changes[start:]
	slices.SortFunc(added, func(a, b Change) int { return cmp.Compare(a.Word, b.Word) })
	kept := 0
	for _, c := range added {
		if kept > 0 && added[kept-1].Word == c.Word {
			kept--
			c.Flip ^= added[kept].Flip
		}
		if c.Flip != 0 {
			added[kept], kept = c, kept+1
		}
	}
	s.changes = s.changes[:start+kept]
	s.Steps, s.ends = append(s.Steps, step), append(s.ends, len(s.changes))
}

// Changes returns what Steps[i] changes, in the order of the words, if a Tracker added it.
func (s *Successors) Changes(i int) []Change {
	start := 0
	if i > 0 {
		start = s.ends[i-1]
	}
	return s.changes[start:s.ends[i]]
}
