package timed

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// mostChoices limits the ways to pick tokens that are tried for one transition in one state.
const mostChoices = 100_000

var errTooManyTokens = errors.New("a place would hold more than 2^63-1 tokens")

// choose picks tokens for the arcs from this one on, in every way, the oldest first.
func (e *expander) choose(r *rule, index int) {
	if index == len(r.arcs) {
		if e.fires = true; e.out != nil {
			e.emit(r)
		}
		return
	}
	arc := &r.arcs[index]
	if held := e.holdings[arc.From]; held.to == held.from+1 && arc.To == petri.Nowhere {
		// The usual case leaves no choice.
		if h := &e.marking[held.from]; h.count >= arc.Weight && e.age(*h) >= arc.Min && e.age(*h) <= arc.Max {
			h.count -= arc.Weight
			e.choose(r, index+1)
			h.count += arc.Weight
		}
		return
	}
	from, to, available := e.fitting(arc)
	e.take(r, index, e.marking[from:to], arc.Weight, available)
}

// fitting returns the groups whose age an arc accepts, and their sum.
func (e *expander) fitting(arc *petri.TimedArc) (from, to int32, available int64) {
	from, to = e.holdings[arc.From].from, e.holdings[arc.From].to
	for from < to && e.age(e.marking[from]) < arc.Min {
		from++
	}
	for to > from && e.age(e.marking[to-1]) > arc.Max {
		to--
	}
	for _, h := range e.marking[from:to] {
		available += h.count
	}
	return from, to, available
}

func (e *expander) take(r *rule, index int, groups []ageGroup, wanted, available int64) {
	for last := len(groups) - 1; available >= wanted; last-- {
		h, target := &groups[last], r.arcs[index].To
		available -= h.count
		for n := min(h.count, wanted); n >= max(wanted-available, 1); n-- {
			if e.choices++; e.choices > mostChoices && e.err == nil {
				e.err = fmt.Errorf("transition %s can choose its tokens in more than %d ways", r.Name, mostChoices)
			}
			if e.err != nil || e.fires && e.out == nil {
				return
			}
			carried := len(e.carried)
			if h.count -= n; target != petri.Nowhere {
				e.carried = append(e.carried, ageGroup{e.key(target, min(e.age(*h), e.places[target].frozen)), n})
			}
			if n == wanted {
				e.choose(r, index+1)
			} else {
				e.take(r, index, groups[:last], wanted-n, available)
			}
			h.count, e.carried = h.count+n, e.carried[:carried]
		}
	}
}

// emit adds the step that takes the chosen tokens.
func (e *expander) emit(r *rule) {
	added := r.fresh
	if len(e.carried) > 0 {
		e.added = append(append(e.added[:0], added...), e.carried...)
		added = e.added
	}
	for _, h := range added {
		if h.count > math.MaxInt64-e.holdings[e.place(h)].count {
			e.err = errTooManyTokens
		}
	}
	e.packed = e.pack(e.packed, e.merged(added, r.emptied))
	for i := e.first; r.mayRepeat && i < len(e.out.Steps); i++ {
		if system.Equal(e.out.State(i), e.packed) {
			return
		}
	}
	e.out.Add(system.Step{Transition: e.transition, Binding: uint64(len(e.out.Steps) - e.first)}, e.packed)
}

// merged returns the marking without the emptied places and with some groups added.
func (e *expander) merged(added []ageGroup, emptied []bool) []ageGroup {
	next := slices.Grow(e.next[:0], len(e.marking)+len(added))[:len(e.marking)+len(added)]
	n := 0
	for _, h := range e.marking {
		// Leaving a group out takes no branch, which would be hard to guess.
		place := e.place(h)
		next[n] = h
		n += int(system.Truth(h.count > 0) &^ system.Truth(place < len(emptied) && emptied[place]))
	}
	for _, h := range added {
		at := 0
		for _, other := range next[:n] {
			at += int(system.Truth(other.key < h.key))
		}
		if at < n && next[at].key == h.key {
			next[at].count += h.count
			continue
		}
		copy(next[at+1:], next[at:n])
		next[at], n = h, n+1
	}
	e.next = next
	return next[:n]
}

func appendGroup(marking []ageGroup, h ageGroup) []ageGroup {
	if last := len(marking) - 1; last >= 0 && marking[last].key == h.key {
		marking[last].count += h.count
		return marking
	}
	return append(marking, h)
}
