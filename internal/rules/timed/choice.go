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
		slices.SortFunc(e.added, byKey)
		added = e.added
	}
	for _, h := range added {
		if h.count > math.MaxInt64-e.holdings[e.place(h)].count {
			e.err = errTooManyTokens
		}
	}
	// Choices that may repeat have to be compared before they can be counted.
	step := system.Step{Transition: e.transition, Binding: e.binding}
	if !r.mayRepeat && e.last.prunes(e.transition, r.footprint) {
		e.out.Prune(step)
		e.binding++
	} else if e.view.addFiring(r, step, added) {
		e.binding++
	}
}

func (e *expander) addFiring(r *rule, step system.Step, added []ageGroup) (isNew bool) {
	e.packed = e.pack(e.packed, e.merged(e.marking, added, r.Reset))
	for i := e.first; r.mayRepeat && i < len(e.out.Steps); i++ {
		if system.Equal(e.out.State(i), e.packed) {
			return false
		}
	}
	e.out.Add(step, e.packed)
	return true
}

// merged returns some groups without those of the emptied places, and with others added. Both lists are sorted.
func (e *expander) merged(groups, added []ageGroup, emptied []int) []ageGroup {
	next := slices.Grow(e.next[:0], len(groups)+len(added))[:len(groups)+len(added)]
	for _, place := range emptied {
		e.emptied[place] = true
	}
	n := 0
	for _, h := range groups {
		for ; len(added) > 0 && added[0].key < h.key; added = added[1:] {
			n = len(appendGroup(next[:n], added[0]))
		}
		// Leaving a group out takes no branch, which would be hard to guess.
		next[n] = h
		n += int(system.Truth(h.count > 0) &^ system.Truth(e.emptied[e.place(h)]))
	}
	for _, h := range added {
		n = len(appendGroup(next[:n], h))
	}
	for _, place := range emptied {
		e.emptied[place] = false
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
