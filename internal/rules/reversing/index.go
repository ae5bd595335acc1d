package reversing

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An index lets an expander go from one state to the next at the cost of what differs between them.
type index struct {
	agenda
	// current is a copy of the loaded state.
	current system.State
	started bool
	// tokensIn and talliesIn have the fields in each word.
	tokensIn, talliesIn [][]int32
	// made are new bonds. The molecules of stale tokens are to be worked out again.
	made, stale []int32
	changes     []system.Change

	// settled is the number of irreversible occurrences at the start of the history.
	settled int
	// bindingFires counts the occurrences of each step with variables, if there is a bound.
	bindingFires map[system.Step]int
	causes
}

// causes is what an index keeps in causal order.
type causes struct {
	// lastNamed has the position of the last occurrence that names each token, and
	// namedBefore what that was before, for each slot of each occurrence.
	lastNamed, namedBefore []int32
	// greatest has the position of the greatest occurrence up to each position.
	greatest []int32
	// undoable holds at least the first molecule of each reversible occurrence that nothing depends on.
	undoable bitfield.Set
	// touched are tokens whose molecule may have another latest occurrence.
	touched []int32
}

func (m *machine) newIndexedExpander() *expander {
	e, tokens := m.newScanningExpander(), len(m.tokens)
	x := &index{
		agenda: m.newAgenda(), current: make(system.State, m.stateWords), bindingFires: map[system.Step]int{},
		tokensIn: make([][]int32, m.stateWords), talliesIn: make([][]int32, m.stateWords),
		causes: causes{lastNamed: slices.Repeat([]int32{none}, tokens), undoable: bitfield.NewSet(tokens)},
	}
	for i := range m.tokens {
		if field := m.tokens[i].field; field.Max > 0 {
			x.tokensIn[field.Word] = append(x.tokensIn[field.Word], int32(i))
		}
		e.localPlaces[i], e.nextMember[i], e.latest[i] = impossible, none, none
	}
	for i, field := range m.tallies {
		x.talliesIn[field.Word] = append(x.talliesIn[field.Word], int32(i))
	}
	e.index, e.offsets, e.masks = x, []int{m.historyAt}, nil
	return e
}

// compareAndUpdate loads a state that comes without its changes.
func (e *expander) compareAndUpdate(s system.State) {
	e.index.changes = system.AppendChanges(e.index.changes[:0], e.index.current, s)
	e.update(e.index.changes)
}

// update loads the state that differs from the loaded one by some changes.
func (e *expander) update(changes []system.Change) {
	x := e.index
	x.current = system.Apply(x.current, changes, e.stateWords)
	e.state, e.err, e.tries = x.current, nil, 0
	if e.tracking {
		e.next = system.Apply(e.next, changes, e.stateWords)
	}
	for token := 0; !x.started && token < len(e.tokens); token++ {
		e.relocate(int32(token))
	}
	x.started = true
	rewritten := false
	for _, c := range changes {
		if c.Word < e.stateWords {
			e.updateWord(c)
		}
		if flip := c.Flip &^ bitsBelow(e.historyAt, c.Word); flip != 0 && !rewritten && len(e.tallies) == 0 {
			e.dropFrom(64*c.Word + bits.TrailingZeros64(flip))
			rewritten = true
		}
	}
	e.regroup()
	if rewritten {
		e.readOn()
	}
	for _, token := range x.touched {
		if at := e.latest[e.molecule[token]]; at != none && !e.history[at].rule.irreversible {
			x.undoable.Put(int(e.molecule[e.history[at].rule.slots[0].token]), true)
		}
	}
	x.touched = x.touched[:0]
}

// bitsBelow returns the bits of a word that come before an offset.
func bitsBelow(at, word int) uint64 { return 1<<min(max(at-64*word, 0), 64) - 1 }

func (e *expander) updateWord(c system.Change) {
	x := e.index
	for _, token := range x.tokensIn[c.Word] {
		e.relocate(token)
	}
	for _, number := range x.talliesIn[c.Word] {
		if fires := int32(e.tallies[number].Get(e.state)); fires != e.fires[number] {
			e.fires[number] = fires
			x.announce(event{kind: tallyChanges, of: number})
		}
	}
	for flips := c.Flip & bitsBelow(e.historyAt, c.Word) &^ bitsBelow(e.bondsAt, c.Word); flips != 0; flips &= flips - 1 {
		bit := int32(64*c.Word + bits.TrailingZeros64(flips))
		x.announce(event{kind: bondFlips, of: bit})
		if ends := e.endsOf(bit); bitfield.Has(e.state, bit) {
			x.made = append(x.made, bit)
		} else {
			x.stale = append(x.stale, ends[0], ends[1])
		}
	}
}

// regroup brings the molecules up to date. Every piece of a broken one holds a stale token, so the rest can only have merged.
func (e *expander) regroup() {
	x := e.index
	e.reached.clear()
	for _, token := range x.stale {
		if e.reached.has(token) {
			continue
		}
		members := e.floodIn(e.state, token)
		first := slices.Min(members)
		e.molecule[first], e.nextMember[first], e.latest[first] = first, none, x.lastNamed[first]
		for _, member := range members {
			if member != first {
				e.enrol(member, first, x.lastNamed[member])
			}
		}
		x.touched = append(x.touched, first)
	}
	for _, bit := range x.made {
		ends := e.endsOf(bit)
		first, other := min(e.molecule[ends[0]], e.molecule[ends[1]]), max(e.molecule[ends[0]], e.molecule[ends[1]])
		for member := other; member != none && other != first; {
			next := e.nextMember[member]
			e.enrol(member, first, e.latest[member])
			member = next
		}
		x.touched = append(x.touched, first)
	}
	x.made, x.stale = x.made[:0], x.stale[:0]
}

// enrol puts a token in the molecule of a lesser one.
func (e *expander) enrol(token, first, latest int32) {
	e.molecule[token], e.nextMember[token], e.nextMember[first] = first, e.nextMember[first], token
	e.latest[token], e.latest[first] = none, max(e.latest[first], latest)
}

// dropFrom forgets the occurrences that do not end by an offset.
func (e *expander) dropFrom(offset int) {
	x := e.index
	for last := len(e.history) - 1; last >= 0 && e.offsets[last+1] > offset; last-- {
		r := e.history[last].rule
		e.history, e.offsets, x.settled = e.history[:last], e.offsets[:last+1], min(x.settled, last)
		if e.tally(r, -1); e.memory != partialOrder {
			continue
		}
		x.greatest = x.greatest[:last]
		for _, s := range slices.Backward(r.slots) {
			top := len(x.namedBefore) - 1
			x.lastNamed[s.token], x.namedBefore, x.stale = x.namedBefore[top], x.namedBefore[:top], append(x.stale, s.token)
		}
	}
}

// readOn reads the occurrences after those that are known.
func (e *expander) readOn() {
	x := e.index
	for position := len(e.history); ; position++ {
		r, end := e.occurrenceAt(position, e.offsets[position])
		if r == nil {
			return
		}
		e.history, e.offsets = append(e.history, occurrence{r}), append(e.offsets, end)
		if x.settled == position && r.irreversible {
			x.settled++
		}
		if e.tally(r, 1); e.memory != partialOrder {
			continue
		}
		greatest := int32(position)
		if position > 0 && !e.history[x.greatest[position-1]].before(occurrence{r}) {
			greatest = x.greatest[position-1]
		}
		x.greatest, x.touched = append(x.greatest, greatest), append(x.touched, r.slots[0].token)
		for _, s := range r.slots {
			x.namedBefore = append(x.namedBefore, x.lastNamed[s.token])
			x.lastNamed[s.token], e.latest[e.molecule[s.token]] = int32(position), int32(position)
		}
	}
}

func (e *expander) tally(r *rule, change int) {
	e.fires[r.number] += int32(change)
	if r.ground != nil || e.maxFires == 0 {
		return
	}
	fires, step := e.index.bindingFires, r.step(system.Fire)
	if fires[step] += change; fires[step] == 0 {
		delete(fires, step)
	}
}
