package structural

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// agglomerate fuses the transitions around a place that a token only passes through.
func (r *reducer) agglomerate() {
	// A place next to a fused transition waits for the next round, when it is indexed again.
	stale := make([]bool, len(r.initial))
	isStale := func(place int) bool { return stale[place] }
	for place, touching := range r.touching {
		fillers, takers, ok := r.passage(place)
		if !ok || r.keeps == steps || slices.ContainsFunc(touching, func(t *transition) bool { return t.gone || slices.ContainsFunc(t.places(), isStale) }) ||
			len(fillers)*len(takers) > len(fillers)+len(takers) || !r.takersAreFree(place, takers) && !r.fillerCanWait(place, fillers) {
			continue
		}
		for _, filler := range fillers {
			for _, taker := range takers {
				r.transitions = append(r.transitions, fuse(filler, taker))
			}
		}
		for _, t := range touching {
			for _, other := range t.places() {
				stale[other] = true
			}
			r.drop(t)
		}
	}
}

// passage returns the transitions that put one token in an empty, unseen place and those that take one, if it has no others.
func (r *reducer) passage(place int) (fillers, takers []*transition, ok bool) {
	const longestOrigin, mostFused = 1 << 10, 256
	for _, t := range r.touching[place] {
		switch n, e := t.NeedOf(place), t.effectOn(place); {
		case len(t.origin) > longestOrigin || len(t.places()) > mostFused || !t.modest():
			return nil, nil, false
		case n.Least == 0 && e.Add == 1:
			fillers = append(fillers, t)
		case n.Least == 1 && e.Add == -1:
			takers = append(takers, t)
		default:
			return nil, nil, false
		}
	}
	return fillers, takers, !r.visible[place] && r.initial[place] == 0 && r.plain(place) && len(fillers) > 0 && len(takers) > 0
}

// modest weights cannot overflow when transitions are fused.
func (t *transition) modest() bool {
	const largest = 1 << 40
	return !slices.ContainsFunc(t.Effects, func(e system.Effect) bool { return max(e.Add, -e.Add) > largest }) &&
		!slices.ContainsFunc(t.Needs, func(n system.Need) bool { return n.Least > largest })
}

// takersAreFree reports whether a token can always leave at once, unseen and to no one's harm.
func (r *reducer) takersAreFree(place int, takers []*transition) bool {
	// Among several, it would have to choose sooner than CTL may be told.
	return (len(takers) == 1 || r.keeps != possibilities && r.keeps != branches) && !slices.ContainsFunc(takers, func(t *transition) bool {
		return len(t.Needs) > 1 || slices.ContainsFunc(t.Effects, func(e system.Effect) bool {
			return e.Place != place && (r.visible[e.Place] || !r.plain(e.Place))
		})
	})
}

// fillerCanWait reports whether the only filler can be put off until its token is needed:
// it does nothing else, and takes unseen tokens that no other transition wants.
func (r *reducer) fillerCanWait(place int, fillers []*transition) bool {
	filler := fillers[0]
	return len(fillers) == 1 && len(filler.Needs) > 0 && !slices.ContainsFunc(filler.places(), func(other int) bool {
		n := filler.NeedOf(other)
		return other != place && (r.visible[other] || !r.plain(other) || n.Least == 0 || filler.effectOn(other).Add != -n.Least ||
			slices.ContainsFunc(r.touching[other], func(t *transition) bool { return t != filler && t.NeedOf(other).Least > 0 }))
	})
}

// fuse returns first and then second as one step. Where both touch a place, it is a plain one.
func fuse(first, second *transition) *transition {
	fused := &transition{origin: slices.Concat(first.origin, second.origin)}
	places := slices.Concat(first.places(), second.places())
	slices.Sort(places)
	for _, place := range slices.Compact(places) {
		n, e := first.NeedOf(place), first.effectOn(place)
		later, then := second.NeedOf(place), second.effectOn(place)
		if !e.Reset {
			n.Least, n.Most = max(n.Least, later.Least-e.Add), min(n.Most, later.Most)
		}
		if e.Add, e.Reset = e.Add+then.Add, e.Reset || then.Reset; e.Add != 0 || e.Reset {
			fused.Effects = append(fused.Effects, e)
		}
		if n.Least > 0 || n.Most < system.Unlimited {
			fused.Needs = append(fused.Needs, n)
		}
	}
	return fused
}
