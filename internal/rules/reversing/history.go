package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An occurrence is a firing that has not been undone. It is packed as the number of its
// transition plus one and then its binding, so the zeros after a state end the history.
//
// Where order matters only in part, the row is the least of the equivalent sequences.
// An occurrence is added in its place without moving the others, and removing one
// that nothing depends on leaves the least sequence of the rest.
type occurrence struct {
	rule *rule
}

func (o occurrence) same(other occurrence) bool {
	return o.rule.pattern == other.rule.pattern && o.rule.binding == other.rule.binding
}

func (o occurrence) before(other occurrence) bool {
	x, y := o.rule, other.rule
	return x.number < y.number || x.number == y.number && x.binding < y.binding
}

// patternAt reads which transition occurs at an offset, or nil at the end of the history.
func (m *machine) patternAt(s system.State, at int) *pattern {
	if code := bitfield.Read(s, at, m.numberBits); code != 0 {
		return m.patterns[code-1]
	}
	return nil
}

// write puts an occurrence at an offset of e.next and returns the next offset.
func (e *expander) write(at int, o occurrence) int {
	e.next = bitfield.Write(e.next, at, uint64(o.rule.number)+1)
	if o.rule.binding != 0 {
		e.next = bitfield.Write(e.next, at+e.numberBits, o.rule.binding)
	}
	return at + e.numberBits + o.rule.bindingBits
}

func (e *expander) loadHistory() {
	if len(e.tallies) > 0 {
		for i, tally := range e.tallies {
			e.fires[i] = int32(tally.Get(e.state))
		}
		return
	}
	// Scanning the rules costs more than this.
	clear(e.fires)
	history, offsets := e.history[:0], e.offsets[:0]
	s, width, codes, fires, latest, molecule := e.state, e.numberBits, e.codes, e.fires, e.latest, e.molecule
	for at := e.historyAt; ; {
		offsets = append(offsets, at)
		code := bitfield.Read(s, at, width)
		if code == 0 {
			break
		}
		c, position := &codes[code-1], int32(len(history))
		r := c.rule
		if fires[code-1]++; r != nil {
			latest[molecule[c.tokens[0]]], latest[molecule[c.tokens[1]]] = position, position
			at += width
		} else {
			r, at = e.occurrenceAt(len(history), at)
			for _, named := range r.slots {
				latest[molecule[named.token]] = position
			}
		}
		history = append(history, occurrence{r})
	}
	e.history, e.offsets = history, offsets
}

// A shortCode has at hand what reading an occurrence needs, for a ground rule that names one token or two. Otherwise it is zero.
type shortCode struct {
	rule   *rule
	tokens [2]int32
}

func shortCodeOf(p *pattern) shortCode {
	if r := p.ground; r != nil && len(r.slots) <= 2 {
		return shortCode{r, [2]int32{r.slots[0].token, r.slots[len(r.slots)-1].token}}
	}
	return shortCode{}
}

// occurrenceAt reads the rule at a position and offset of the history, or nil at its end, and where it ends.
func (e *expander) occurrenceAt(position, at int) (r *rule, end int) {
	p := e.patternAt(e.state, at)
	if at += e.numberBits; p == nil {
		return nil, at
	} else if p.ground != nil {
		return p.ground, at
	}
	return e.instance(position, p, bitfield.Read(e.state, at, p.bindingBits)), at + p.bindingBits
}

// instance returns the rule for a position of the history. States that follow each
// other often agree there.
func (e *expander) instance(position int, p *pattern, binding uint64) *rule {
	for len(e.instances) <= position {
		e.instances = append(e.instances, &rule{})
	}
	r := e.instances[position]
	if r.pattern != p || r.binding != binding {
		e.bound = p.bind(e.bound, binding)
		e.instantiateEffect(r, p, e.bound, binding)
	}
	return r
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
	case nothing, uncounted:
	case everFired:
		e.setTally(o.rule, 1)
	case counts:
		change := [...]int32{system.Fire: 1, system.Undo: -1}[o.rule.kind]
		e.setTally(o.rule, e.fires[o.rule.number]+change)
	case sequence:
		e.writeWith(o, len(e.history))
	case partialOrder:
		e.writeWith(o, e.causalPosition(o))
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

func (e *expander) setTally(r *rule, fires int32) {
	e.tallies[r.number].Set(e.next, uint64(fires))
	e.wrote(e.tallies[r.number].Word)
}

// causalPosition returns where o goes in causal order.
func (e *expander) causalPosition(o occurrence) int {
	if x := e.index; x != nil && len(e.history) > 0 && e.history[x.greatest[len(e.history)-1]].before(o) {
		return len(e.history)
	}
	return leastPosition(e.history, int(e.lastCause(o)), o)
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
	e.rewind(gap)
	after := e.write(gap, o)
	e.next = bitfield.Copy(e.next, after, e.state, gap, end)
}

func (e *expander) writeWithout(position int) {
	gap, end := e.offsets[position], e.offsets[len(e.history)]
	e.rewind(gap)
	e.next = bitfield.Copy(e.next, gap, e.state, e.offsets[position+1], end)
}

func (e *expander) writeEdited() {
	at := e.historyAt
	e.rewind(at)
	for _, o := range e.edited {
		at = e.write(at, o)
	}
}
