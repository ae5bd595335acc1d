package pt

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/system"
)

// yields reports whether a search that came to a state by t may leave out the enabled transition u.
//
// That is so if u has the lower rank, and could have fired before t, with the same result. The state after u
// alone is then in this level or an earlier one, and t leads from there to the same state. That step may
// in turn be left out for a transition of yet higher rank, but not for ever.
func (s *System) yields(u, t int, state system.State) bool {
	if ranks := s.ranks(); ranks[u] >= ranks[t] {
		return false
	}
	yields := true
	s.eachObstacle(u, t, func(o obstacle) { yields = yields && s.count(state, o.place) > o.most })
	return yields
}

// An obstacle keeps two transitions from changing places if a place holds at most so many tokens between them.
type obstacle struct {
	place int
	most  int64
}

func (r *rules) eachObstacle(u, t int, visit func(obstacle)) {
	first, then := &r.all[t], &r.all[u]
	for _, effects := range [...][]effect{first.Effects, then.Effects} {
		for _, e := range effects {
			if most := mostToKeepOrder(first, then, e.Place); most >= 0 {
				visit(obstacle{e.Place, most})
			}
		}
	}
}

// mostToKeepOrder returns a count of a place between two rules, or -1, above which the place
// allows them in the other order too, and ends the same.
func mostToKeepOrder(first, then *rule, place int) int64 {
	firstNeed, firstEffect, firstUses := useOf(first, place)
	thenNeed, thenEffect, thenUses := useOf(then, place)
	if !firstUses || !thenUses {
		return -1
	}
	// Sums of numbers below this cannot wrap.
	const large = 1 << 60
	a, b := firstEffect.Add, thenEffect.Add
	if firstEffect.Reset || thenEffect.Reset || max(a, -a, b, -b, firstNeed.Least, thenNeed.Least, firstNeed.Most%unlimited, thenNeed.Most%unlimited) > large {
		return unlimited
	}
	less := func(most, by int64) int64 {
		if most == unlimited {
			return unlimited
		}
		return most - by
	}
	// These are the counts, before both, that allow this order and the other.
	least, most := max(firstNeed.Least, thenNeed.Least-a), min(firstNeed.Most, less(thenNeed.Most, a))
	otherLeast, otherMost := max(thenNeed.Least, firstNeed.Least-b), min(thenNeed.Most, less(firstNeed.Most, b))
	switch {
	case most > otherMost:
		return unlimited
	case least < otherLeast:
		return otherLeast + a - 1
	}
	return -1
}

func useOf(r *rule, place int) (n need, e effect, uses bool) {
	n = r.NeedOf(place)
	i, changes := slices.BinarySearchFunc(r.Effects, place, func(e effect, place int) int { return e.Place - place })
	if changes {
		e = r.Effects[i]
	}
	return n, e, changes || n.Least > 0 || n.Most < unlimited
}

// A commutation has the answers of yields, as a row for each transition. A row is made when a search first comes by it.
type commutation struct {
	rows []atomic.Pointer[yielders]
	// users are the transitions that need or change each place.
	users [][]int
}

// yielders are sets of transitions: those of lower rank, and of those the ones that each obstacle holds back.
type yielders struct {
	lower     []uint64
	obstacles []obstacle
	heldBack  [][]uint64
}

// Beyond mostRows transitions, rows would take too much memory, and yields is asked about each pair.
const mostRows = 1 << 12

func (r *rules) newCommutation() *commutation {
	if len(r.all) > mostRows {
		return &commutation{}
	}
	c := &commutation{make([]atomic.Pointer[yielders], len(r.all)), make([][]int, len(r.net.Places))}
	for t := range r.all {
		for _, place := range r.placesOf(t) {
			c.users[place] = append(c.users[place], t)
		}
	}
	return c
}

func (r *rules) placesOf(t int) (places []int) {
	for _, n := range r.all[t].Needs {
		places = append(places, n.Place)
	}
	for _, e := range r.all[t].Effects {
		places = append(places, e.Place)
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func (r *rules) newYielders(t int, users [][]int) *yielders {
	blocks, ranks := (len(r.all)+63)/64, r.ranks()
	y, seen := &yielders{lower: make([]uint64, blocks)}, make([]bool, len(r.all))
	for u, rank := range ranks {
		y.lower[u/64] |= uint64(system.Truth(rank < ranks[t])) << (u % 64)
	}
	for _, place := range r.placesOf(t) {
		for _, u := range users[place] {
			if ranks[u] < ranks[t] && !seen[u] {
				r.eachObstacle(u, t, func(o obstacle) { y.holdBack(u, o) })
			}
			seen[u] = true
		}
	}
	return y
}

// holdBack keeps one obstacle for each place, the highest, so that a state has few to test.
func (y *yielders) holdBack(u int, o obstacle) {
	if o.most == unlimited {
		y.lower[u/64] &^= 1 << (u % 64)
		return
	}
	i := slices.IndexFunc(y.obstacles, func(known obstacle) bool { return known.place == o.place })
	if i < 0 {
		i, y.obstacles, y.heldBack = len(y.obstacles), append(y.obstacles, o), append(y.heldBack, make([]uint64, len(y.lower)))
	}
	y.obstacles[i].most = max(y.obstacles[i].most, o.most)
	y.heldBack[i][u/64] |= 1 << (u % 64)
}

// prune takes the transitions that yield to t out of the enabled ones, and counts them.
func (e *expander) prune(t int, s system.State, out *system.Successors) (count int) {
	yielding := e.yielding(t, s)
	for block, set := range yielding {
		e.sets[block] &^= set
		count += bits.OnesCount64(set)
		for ; set != 0 && !out.Unlisted; set &= set - 1 {
			out.Skip(system.Step{Transition: int32(64*block + bits.TrailingZeros64(set))})
		}
	}
	out.Pruned += count
	return count
}

func (e *expander) yielding(t int, s system.State) []uint64 {
	if e.commuting == nil {
		e.commuting, e.yielded = e.commutation(), make([]uint64, len(e.sets), len(e.sets)+32)
	}
	yielding := e.yielded
	if e.commuting.rows == nil {
		for block, set := range e.sets {
			for yielding[block] = 0; set != 0; set &= set - 1 {
				yielding[block] |= set & -set * uint64(system.Truth(e.yields(64*block+bits.TrailingZeros64(set), t, s)))
			}
		}
		return yielding
	}
	row := e.commuting.rows[t].Load()
	if row == nil {
		row = e.newYielders(t, e.commuting.users)
		e.commuting.rows[t].Store(row)
	}
	for block, lower := range row.lower {
		yielding[block] = e.sets[block] & lower
	}
	for i, o := range row.obstacles {
		met := -uint64(system.Truth(e.get(s, o.place) <= o.most))
		for block, held := range row.heldBack[i] {
			yielding[block] &^= held & met
		}
	}
	return yielding
}

// flowRanks orders the transitions as tokens flow through them, depth first, and gives 0 to those that never get any.
// Any order is right. In this one most steps of a run rise in rank, so few orders of them are left.
func (r *rules) flowRanks() []int32 {
	ranks, missing, takers := make([]int32, len(r.all)), make([]int, len(r.all)), make([][]int, len(r.net.Places))
	var ready []int
	for t, rule := range r.all {
		for _, n := range rule.Needs {
			if n.Least > 0 && r.net.Places[n.Place].Tokens == 0 {
				takers[n.Place], missing[t] = append(takers[n.Place], t), missing[t]+1
			}
		}
		if missing[t] == 0 {
			ready = append(ready, t)
		}
	}
	for rank := int32(1); len(ready) > 0; rank++ {
		t := ready[len(ready)-1]
		ranks[t], ready = rank, ready[:len(ready)-1]
		for _, e := range r.all[t].Effects {
			if e.Add <= 0 {
				continue
			}
			for _, u := range takers[e.Place] {
				if missing[u]--; missing[u] == 0 {
					ready = append(ready, u)
				}
			}
			takers[e.Place] = nil
		}
	}
	return ranks
}
