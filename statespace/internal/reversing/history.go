package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/statespace/internal/bitfield"
	"github.com/rpncheck/rpncheck/statespace/internal/system"
)

// An occurrence is a firing that has not been undone. A packed history is a row of
// rule numbers plus one, so the zeros after a state end it.
//
// Where order matters only in part, the row is the least of the equivalent sequences.
// An occurrence is added in its place without moving the others, and removing one
// that nothing depends on leaves the least sequence of the rest.
type occurrence struct {
	rule *rule
}

func (o occurrence) before(other occurrence) bool { return o.rule.number < other.rule.number }

func (m *machine) eachOccurrence(s system.State, visit func(occurrence)) {
	if m.memory == nothing {
		return
	}
	for at := m.historyAt; ; at += m.ruleBits {
		code := bitfield.Read(s, at, m.ruleBits)
		if code == 0 {
			return
		}
		visit(occurrence{&m.rules[code-1]})
	}
}

func (e *expander) loadHistory() {
	for _, o := range e.history {
		e.fires[o.rule.number] = 0
	}
	e.history = e.history[:0]
	e.eachOccurrence(e.state, func(o occurrence) {
		e.fires[o.rule.number]++
		for _, s := range o.rule.slots {
			e.latest[e.molecule[s.token]] = int32(len(e.history))
		}
		e.history = append(e.history, o)
	})
}

// lastCause returns the position of the last occurrence that moved a token that o
// moves now. No record of carried tokens is needed: the last occurrence to move a
// molecule left it as it is now, and named one of its tokens.
func (e *expander) lastCause(o occurrence) int32 {
	last := int32(none)
	for _, s := range o.rule.slots {
		last = max(last, e.latest[e.molecule[s.token]])
	}
	return last
}

// remember writes the history with o added into e.next.
func (e *expander) remember(o occurrence) {
	e.edited = e.edited[:0]
	switch e.memory {
	case nothing:
		return
	case sequence:
		e.edited = append(append(e.edited, e.history...), o)
	case partialOrder:
		e.edited = insertAfter(append(e.edited, e.history...), int(e.lastCause(o)), o)
	case mergedSequence:
		e.edited = e.insertMerged(append(e.edited, e.history...), o)
	case lastOccurrence, maximalOccurrences:
		if e.memory == maximalOccurrences {
			e.keepConcurrent(o)
		}
		if !o.rule.irreversible {
			e.edited = insertAfter(e.edited, none, o)
		}
	}
	e.writeHistory()
}

// keepConcurrent copies to e.edited the occurrences none of whose tokens o moves.
func (e *expander) keepConcurrent(o occurrence) {
	e.reached.clear()
	for _, s := range o.rule.slots {
		e.reached.add(e.molecule[s.token])
	}
	for _, earlier := range e.history {
		if !slices.ContainsFunc(earlier.rule.slots, func(s slot) bool { return e.reached.has(e.molecule[s.token]) }) {
			e.edited = append(e.edited, earlier)
		}
	}
}

// insertAfter puts o past position cause, where it keeps the sequence least.
func insertAfter(history []occurrence, cause int, o occurrence) []occurrence {
	at := cause + 1
	for at < len(history) && history[at].before(o) {
		at++
	}
	history = append(history, o)
	for i := len(history) - 1; i > at; i-- {
		history[i] = history[i-1]
	}
	history[at] = o
	return history
}

func (e *expander) writeHistory() {
	at := e.historyAt
	for _, o := range e.edited {
		e.next = bitfield.Write(e.next, at, e.ruleBits, uint64(o.rule.number)+1)
		at += e.ruleBits
	}
}
