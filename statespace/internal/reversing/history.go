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

// occurrenceAt reads the occurrence at an offset and returns the next offset. At the
// end of the history it has no rule.
func (m *machine) occurrenceAt(s system.State, at int) (occurrence, int) {
	code := bitfield.Read(s, at, m.ruleBits)
	if code == 0 {
		return occurrence{}, at
	}
	return occurrence{&m.rules[code-1]}, at + m.ruleBits
}

// write puts an occurrence at an offset of e.next and returns the next offset.
func (e *expander) write(at int, o occurrence) int {
	e.next = bitfield.Write(e.next, at, uint64(o.rule.number)+1)
	return at + e.ruleBits
}

func (e *expander) loadHistory() {
	for _, o := range e.history {
		e.fires[o.rule.number] = 0
	}
	history, offsets := e.history[:0], e.offsets[:0]
	offsets = append(offsets, e.historyAt)
	fires, latest, molecule := e.fires, e.latest, e.molecule
	for o, at := e.occurrenceAt(e.state, e.historyAt); o.rule != nil; o, at = e.occurrenceAt(e.state, at) {
		fires[o.rule.number]++
		for _, s := range o.rule.slots {
			latest[molecule[s.token]] = int32(len(history))
		}
		history, offsets = append(history, o), append(offsets, at)
	}
	e.history, e.offsets = history, offsets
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
	switch e.memory {
	case nothing:
	case sequence:
		e.writeWith(o, len(e.history))
	case partialOrder:
		e.writeWith(o, leastPosition(e.history, int(e.lastCause(o)), o))
	case mergedSequence:
		e.writeWith(o, e.mergedPosition(e.history, o))
	case lastOccurrence, maximalOccurrences:
		if e.edited = e.edited[:0]; e.memory == maximalOccurrences {
			e.keepConcurrent(o)
		}
		if !o.rule.irreversible {
			e.edited = slices.Insert(e.edited, leastPosition(e.edited, none, o), o)
		}
		e.writeEdited()
	}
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

// leastPosition returns the position past cause where o keeps the sequence least.
func leastPosition(history []occurrence, cause int, o occurrence) int {
	at := cause + 1
	for at < len(history) && history[at].before(o) {
		at++
	}
	return at
}

func (e *expander) writeWith(o occurrence, position int) {
	gap, end := e.offsets[position], e.offsets[len(e.history)]
	e.next = bitfield.Copy(e.next, e.historyAt, e.state, e.historyAt, gap)
	after := e.write(gap, o)
	e.next = bitfield.Copy(e.next, after, e.state, gap, end)
}

func (e *expander) writeWithout(position int) {
	gap, end := e.offsets[position], e.offsets[len(e.history)]
	e.next = bitfield.Copy(e.next, e.historyAt, e.state, e.historyAt, gap)
	e.next = bitfield.Copy(e.next, gap, e.state, e.offsets[position+1], end)
}

func (e *expander) writeEdited() {
	at := e.historyAt
	for _, o := range e.edited {
		at = e.write(at, o)
	}
}
