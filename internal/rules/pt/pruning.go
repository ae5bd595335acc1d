package pt

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/system"
)

// yields reports whether a search that came by t may leave out u.
//
// That is so if u has the lower rank, and whenever t and then u can fire, so can u and then t, with the same
// result. The state after u alone is then in this level or an earlier one, and t leads from there to the same
// state. That step may in turn be left out for a transition with a yet higher rank, but not for ever.
func (r *rules) yields(u, t int) bool {
	if ranks := r.ranks(); ranks[u] >= ranks[t] {
		return false
	}
	first, then := &r.all[t], &r.all[u]
	for _, effects := range [...][]effect{first.Effects, then.Effects} {
		for _, e := range effects {
			if !swaps(first, then, e.Place) {
				return false
			}
		}
	}
	return true
}

// swaps reports whether a place allows the other order of two rules whenever it allows this one, and ends the same.
func swaps(first, then *rule, place int) bool {
	firstNeed, firstEffect, firstUses := useOf(first, place)
	thenNeed, thenEffect, thenUses := useOf(then, place)
	if !firstUses || !thenUses {
		return true
	}
	// Sums of numbers below this cannot wrap.
	const large = 1 << 60
	a, b := firstEffect.Add, thenEffect.Add
	if firstEffect.Reset || thenEffect.Reset || max(a, -a, b, -b, firstNeed.Least, thenNeed.Least) > large {
		return false
	}
	less := func(most, by int64) int64 {
		if most == unlimited {
			return unlimited
		}
		return most - by
	}
	if max(firstNeed.Most%unlimited, thenNeed.Most%unlimited) > large {
		return false
	}
	// These are the counts that allow this order.
	least, most := max(firstNeed.Least, thenNeed.Least-a), min(firstNeed.Most, less(thenNeed.Most, a))
	return least >= max(thenNeed.Least, firstNeed.Least-b) && most <= min(thenNeed.Most, less(firstNeed.Most, b))
}

func useOf(r *rule, place int) (n need, e effect, uses bool) {
	n = r.NeedOf(place)
	i, changes := slices.BinarySearchFunc(r.Effects, place, func(e effect, place int) int { return e.Place - place })
	if changes {
		e = r.Effects[i]
	}
	return n, e, changes || n.Least > 0 || n.Most < unlimited
}

// A commutation remembers the answers of yields, with a row of blocks for each transition that a search came by.
// It is filled as the pairs are met, since most never are.
type commutation struct {
	blocks []struct{ known, yielding atomic.Uint64 }
}

// mostRemembered transitions take 16 MB.
const mostRemembered = 1 << 13

func (r *rules) newCommutation() *commutation {
	c := &commutation{}
	if len(r.all) <= mostRemembered {
		c.blocks = make([]struct{ known, yielding atomic.Uint64 }, len(r.all)*((len(r.all)+63)/64))
	}
	return c
}

// prune takes the transitions that yield to t out of the enabled ones, and counts them.
func (e *expander) prune(t int, out *system.Successors) (count int) {
	if e.commuting == nil {
		e.commuting = e.commutation()
	}
	for block, set := range e.sets {
		var yielding uint64
		if set == 0 {
			continue
		} else if e.commuting.blocks == nil {
			yielding = e.yieldingAmong(block, set, t)
		} else {
			b := &e.commuting.blocks[t*len(e.sets)+block]
			if unknown := set &^ b.known.Load(); unknown != 0 {
				b.yielding.Or(e.yieldingAmong(block, unknown, t))
				b.known.Or(unknown)
			}
			yielding = set & b.yielding.Load()
		}
		e.sets[block] = set &^ yielding
		count += bits.OnesCount64(yielding)
		for ; yielding != 0 && !out.Unlisted; yielding &= yielding - 1 {
			out.Skip(system.Step{Transition: int32(64*block + bits.TrailingZeros64(yielding))})
		}
	}
	out.Pruned += count
	return count
}

func (r *rules) yieldingAmong(block int, set uint64, t int) (yielding uint64) {
	for ; set != 0; set &= set - 1 {
		if r.yields(64*block+bits.TrailingZeros64(set), t) {
			yielding |= set & -set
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
