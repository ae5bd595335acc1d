package reversing

import (
	"math"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A draft is the successor that an expander is writing. It starts as a copy of the state. A tracking
// expander keeps one copy for good, notes where it writes, and puts just those words back.
type draft struct {
	next     system.State
	tracking bool
	// written are words of the marking and the tallies. The history differs from the word rewound on, if at all.
	written []int32
	rewound int
	changes []system.Change
}

const notRewound = math.MaxInt

// begin makes e.next the state.
func (e *expander) begin() {
	if e.tracking {
		e.revert()
		return
	}
	e.next = append(e.next[:0], e.state...)
}

func (d *draft) wrote(word int32) {
	if d.tracking {
		d.written = append(d.written, word)
	}
}

// rewind drops the history of e.next from an offset on.
func (d *draft) rewind(at int) {
	words := max((at+63)/64, 1)
	for len(d.next) < words {
		d.next = append(d.next, 0)
	}
	if d.next, d.rewound = d.next[:words], at/64; d.rewound < words {
		d.next[d.rewound] &= 1<<(at%64) - 1
	}
}

// revert makes e.next the state again, and leaves in e.changes how it differed.
func (e *expander) revert() {
	e.changes = e.changes[:0]
	for _, word := range e.written {
		if int(word) < e.rewound && e.next[word] != e.state[word] {
			e.changes = append(e.changes, system.Change{Word: int(word), Flip: e.next[word] ^ e.state[word]})
			e.next[word] = e.state[word]
		}
	}
	if e.written = e.written[:0]; e.rewound == notRewound {
		return
	}
	from, first := min(e.rewound, len(e.state)), len(e.changes)
	e.changes = system.AppendChanges(e.changes, e.state[from:], e.next[from:])
	for i := first; i < len(e.changes); i++ {
		e.changes[i].Word += from
	}
	e.next, e.rewound = append(e.next[:from], e.state[from:]...), notRewound
}

// add records a step that leads to e.next.
func (e *expander) add(step system.Step, out *system.Successors) {
	if !e.tracking {
		out.Add(step, e.next)
		return
	}
	e.revert()
	out.AddChanged(step, e.changes)
}
