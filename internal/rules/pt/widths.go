package pt

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
)

// guessPeaks estimates the most that each place will hold. It only affects speed.
func (r *rules) guessPeaks() marking {
	peaks := r.initial()
	r.letFlow(peaks)
	r.sample(r.initial(), peaks)
	return peaks
}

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
func (r *rules) sample(start, peaks marking) {
	const walks, triesPerTransition, mostTries = 16, 400, 20_000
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

// layOut gives each place that changes a field for its peak, and for whatever one step adds.
func (r *rules) layOut(peaks marking) (fields []bitfield.Field, words int) {
	largest := slices.Clone(peaks)
	for _, t := range r.all {
		for _, e := range t.Effects {
			largest[e.Place] = max(largest[e.Place], e.Add, 1)
		}
	}
	fields, words = r.pack(largest)
	// Bits left over in the last word are free, and may save a restart.
	for range 2 {
		for p, count := range largest {
			if count > 1 {
				largest[p] = max(count, min(widened(count, 1), r.ceilings[p]))
			}
		}
		wider, widerWords := r.pack(largest)
		if widerWords > words {
			break
		}
		fields = wider
	}
	return fields, words
}

func (r *rules) pack(largest marking) (fields []bitfield.Field, words int) {
	var layout bitfield.Layout
	fields = make([]bitfield.Field, len(largest))
	for p, count := range largest {
		if r.changing[p] {
			fields[p] = layout.Add(uint64(count))
		}
	}
	return fields, layout.Words()
}

// widened returns the largest count that fits in some more bits than count takes.
func widened(count int64, more int) int64 {
	return unlimited >> max(63-bits.Len64(uint64(count))-more, 0)
}
