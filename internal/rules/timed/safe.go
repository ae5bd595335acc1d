package timed

import (
	"math/bits"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A safeRule is a transition as it acts on a marking that is packed as cells.
type safeRule struct {
	words []safeWord
	footprint
	// ages are the intervals that its arcs ask for, and transports the arcs that carry an age.
	ages       []ageTest
	transports []petri.TimedArc
	// starved rules need two tokens in a place, and crowding ones put two there.
	starved, crowding, urgent bool
}

// In a safeWord, the tested bits must be the wanted ones. Firing clears all but the kept bits, and sets the added ones.
type safeWord struct{ tested, wanted, kept, added uint64 }

type ageTest struct {
	field            bitfield.Field
	youngest, oldest int64
}

func (s *System) newSafeRule(r *rule) safeRule {
	safe := safeRule{words: slices.Repeat([]safeWord{{kept: ^uint64(0)}}, len(s.cells.marks)), footprint: r.footprint, urgent: r.Timed.Urgent}
	at := func(place int) (w *safeWord, mark, cell uint64) {
		f := s.cells.fields[place]
		return &safe.words[f.Word], 1 << f.Shift, f.Max << f.Shift
	}
	for _, arc := range slices.Concat(r.In, r.Read) {
		w, mark, _ := at(arc.Place)
		w.tested, w.wanted, safe.starved = w.tested|mark, w.wanted|mark, safe.starved || arc.Weight > 1
	}
	for _, arc := range r.Inhibit {
		if w, mark, _ := at(arc.Place); arc.Weight == 1 {
			w.tested, safe.starved = w.tested|mark, safe.starved || w.wanted&mark != 0
		}
	}
	emptied := slices.Clone(r.Reset)
	for _, arc := range r.arcs {
		if emptied = append(emptied, arc.From); arc.Min > 0 || arc.Max != petri.Forever {
			safe.ages = append(safe.ages, ageTest{s.cells.fields[arc.From], arc.Min, arc.Max})
		}
		if arc.To != petri.Nowhere {
			safe.transports = append(safe.transports, arc)
		}
	}
	for _, place := range emptied {
		w, _, cell := at(place)
		w.kept &^= cell
	}
	for _, arc := range r.Out {
		w, mark, _ := at(arc.Place)
		w.added, safe.crowding = w.added|mark, safe.crowding || arc.Weight > 1
	}
	return safe
}

// expandSafe works on the cells themselves. It gives up where a step would leave two tokens in a place.
func (e *expander) expandSafe(s system.State, out *system.Successors) (ok bool) {
	s = s[:len(e.cells.marks)]
	timeStops := e.ageCells(s)
	if len(e.candidates.sets) > 1 {
		e.next = e.unpackCells(e.next[:0], s)
		e.findFurther(e.next)
	}
	for _, word := range e.candidates.words {
		for both := e.candidates.in(word); both != 0; both &= both - 1 {
			t := word*64 + int32(bits.TrailingZeros64(both))
			r := &e.safeRules[t]
			if !r.enabled(s) {
				continue
			}
			if timeStops = timeStops || r.urgent; e.last.prunes(t, r.footprint) {
				if r.crowds(s) {
					return false
				}
				out.Prune(system.Step{Transition: t})
				continue
			}
			steps, row, _ := out.Extend(1, len(s))
			if steps[0] = (system.Step{Transition: t}); !e.fireSafe(row, s, r) {
				return false
			}
		}
	}
	if !timeStops {
		e.addDelay(out)
	}
	return true
}

// ageCells packs s as it is one unit later, unless an invariant stops time, and notes the first word of candidates on its way.
func (e *expander) ageCells(s system.State) (timeStops bool) {
	e.packed = e.packed[:0]
	var stops int64
	first, last := e.sources.first, e.sources.last
	for i, word := range s {
		later, byBit := word, &e.cells.byBit[i]
		for marks := word & e.cells.marks[i]; marks != 0; marks &= marks - 1 {
			shift := bits.TrailingZeros64(marks) & 63
			c := byBit[shift]
			age := int64(word >> shift >> 1 & c.ageMask)
			later += uint64(system.Truth(age < c.frozen)) << 1 << shift
			stops |= system.Truth(age == c.maxAge)
			first, last = first|c.neededBy.first, last|c.neededBy.last
		}
		e.packed = append(e.packed, later)
	}
	e.candidates.sets[0] = transitionBits{0, first, last}
	return stops != 0
}

// enabled takes no branch on what it finds, which would be hard to guess.
func (r *safeRule) enabled(s system.State) bool {
	wrong := uint64(system.Truth(r.starved))
	for i, w := range r.words {
		wrong |= s[i]&w.tested ^ w.wanted
	}
	for _, test := range r.ages {
		age := int64(test.field.Get(s) >> 1)
		wrong |= uint64((age-test.youngest)|(test.oldest-age)) >> 63
	}
	return wrong == 0
}

// crowds reports whether a firing would leave two tokens in a place, which its capacity may forbid.
func (r *safeRule) crowds(s system.State) bool {
	var crowded uint64
	for i, w := range r.words {
		crowded |= s[i] & w.kept & w.added
	}
	return crowded != 0 || r.crowding
}

func (e *expander) fireSafe(row, s system.State, r *safeRule) (ok bool) {
	var crowded uint64
	for i, w := range r.words {
		crowded |= s[i] & w.kept & w.added
		row[i] = s[i]&w.kept | w.added
	}
	for i := len(s); i < len(row); i++ {
		row[i] = 0
	}
	for _, arc := range r.transports {
		e.cells.put(row, arc.To, min(e.cells.age(s, arc.From), e.places[arc.To].frozen))
	}
	return crowded == 0 && !r.crowding
}
