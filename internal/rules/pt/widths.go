package pt

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rpncheck/rpncheck/internal/algebra"
	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// invariantWork is about a millisecond.
const invariantWork = 400_000

// firstPacking gives the places room for what the invariants allow, unless that takes more words than
// what they seem to need. It only affects speed.
func (r *rules) firstPacking() system.Packing {
	ceilings := algebra.Ceilings(r.Vectors(), invariantWork)
	for p := range ceilings {
		ceilings[p] = min(ceilings[p], r.ceilings[p])
	}
	safe, safeWords := r.pack(r.withOneStep(ceilings))
	peaks := r.initial()
	r.letFlow(peaks)
	if _, words := r.pack(r.withOneStep(peaks)); !slices.Contains(ceilings, unlimited) && safeWords <= words {
		return system.Packing{Bits: safe}
	}
	r.sample(r.initial(), peaks, walks)
	for p := range peaks {
		peaks[p] = min(peaks[p], ceilings[p])
	}
	if guessed, words := r.layOut(peaks, ceilings); slices.Contains(ceilings, unlimited) || words < safeWords {
		return system.Packing{Bits: guessed}
	}
	return system.Packing{Bits: safe}
}

// walks is the number of random runs that a guess rests on.
const walks = 4

// letFlow supposes that a transition can move all that its inputs hold at once.
func (r *rules) letFlow(peaks marking) {
	const rounds = 32
	// Cycles with weights would multiply without end.
	limit := slices.Max(append(marking{1}, peaks...))
	for round, changed := 0, true; round < rounds && changed; round++ {
		changed = false
		for _, t := range r.all {
			times := limit
			for _, e := range t.Effects {
				if e.Add < 0 {
					times = min(times, peaks[e.Place]/-e.Add)
				}
			}
			for _, e := range t.Effects {
				if e.Add > 0 && min(times, limit/e.Add)*e.Add > peaks[e.Place] {
					peaks[e.Place], changed = min(times, limit/e.Add)*e.Add, true
				}
			}
		}
	}
}

// sample raises peaks to what some random runs from start reach.
func (r *rules) sample(start, peaks marking, walks int) {
	const triesPerTransition, mostTries = 400, 20_000
	if len(r.all) == 0 {
		return
	}
	random := rand.New(rand.NewPCG(1, 1))
	// disabledIn has the number of the marking in which a transition was last found so.
	disabledIn, current := make([]int, len(r.all)), 0
	for range walks {
		m := slices.Clone(start)
		current++
		for range min(triesPerTransition*len(r.all), mostTries) {
			t := random.IntN(len(r.all))
			if disabledIn[t] == current || !r.all[t].Enabled(m) {
				disabledIn[t] = current
				continue
			}
			if current++; r.fire(t, m) != nil {
				break
			}
			for _, e := range r.all[t].Effects {
				peaks[e.Place] = max(peaks[e.Place], m[e.Place])
			}
		}
	}
}

// withOneStep raises some counts to whatever one step adds.
func (r *rules) withOneStep(counts marking) marking {
	largest := slices.Clone(counts)
	for _, t := range r.all {
		for _, e := range t.Effects {
			largest[e.Place] = max(largest[e.Place], e.Add, 1)
		}
	}
	return largest
}

// layOut gives each place that changes the bits for its peak.
func (r *rules) layOut(peaks, ceilings marking) (widths []uint8, words int) {
	largest := r.withOneStep(peaks)
	widths, words = r.pack(largest)
	// Bits left over in the last word are free, and may save an overflow.
	for range 2 {
		for p, count := range largest {
			if count > 1 {
				largest[p] = max(count, min(widened(count, 1), ceilings[p]))
			}
		}
		wider, widerWords := r.pack(largest)
		if widerWords > words {
			break
		}
		widths = wider
	}
	return widths, words
}

func (r *rules) pack(largest marking) (widths []uint8, words int) {
	var layout bitfield.Layout
	widths = make([]uint8, len(largest))
	for p, count := range largest {
		if r.changing[p] {
			widths[p] = widthOf(count)
			layout.Add(uint64(count))
		}
	}
	return widths, layout.Words()
}

// widened returns the largest count that fits in some more bits than count takes.
func widened(count int64, more int) int64 {
	return unlimited >> max(63-bits.Len64(uint64(count))-more, 0)
}
