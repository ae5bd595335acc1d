package pt

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// Each widening builds new tables. After so many it is cheaper to widen every field than to learn about them one by one.
const singleWidenings = 8

// Widen implements system.Widener.
func (s *System) Widen(full system.State, everywhere bool) (system.System, error) {
	packing := system.Packing{Bits: s.packing.Bits, Extensions: slices.Clone(s.packing.Extensions), Widenings: s.packing.Widenings + 1}
	peaks, err := s.peaksAfter(full, everywhere || packing.Widenings%singleWidenings == 0, walks)
	if err != nil {
		return nil, err
	}
	for p, peak := range peaks {
		if room := s.room(p); s.changing[p] && peak > room {
			packing.Extensions = append(packing.Extensions, system.Extension{Place: p, Bits: widthOf(peak) - widthOf(room)})
		}
	}
	return s.system(packing), nil
}

// peaksAfter returns counts with room for the successors of a state, and for what is likely to follow them.
func (s *System) peaksAfter(full system.State, everywhere bool, walks int) (marking, error) {
	m, peaks := s.unpack(full), make(marking, len(s.fields))
	for p := range peaks {
		if peaks[p] = s.room(p); everywhere {
			peaks[p] = max(peaks[p], min(widened(peaks[p], max(int(widthOf(peaks[p]))/2, 1)), s.ceilings[p]))
		}
	}
	next := slices.Clone(m)
	for t := range s.all {
		if !s.all[t].Enabled(m) {
			continue
		}
		if err := s.fire(t, next); err != nil {
			return nil, err
		}
		for _, e := range s.all[t].Effects {
			if count := next[e.Place]; count > s.room(e.Place) {
				peaks[e.Place] = max(peaks[e.Place], min(widened(count, int(widthOf(count))/2), s.ceilings[e.Place]))
			}
			next[e.Place] = m[e.Place]
		}
	}
	s.sample(m, peaks, walks)
	return peaks, nil
}

// Packing implements system.Packer.
func (s *System) Packing() system.Packing { return s.packing }

// Packed implements system.Packer.
func (s *System) Packed(packing system.Packing) (system.System, bool) {
	if len(packing.Bits) != len(s.fields) {
		return nil, false
	}
	totals := make([]int, len(s.fields))
	for _, e := range packing.Extensions {
		if e.Place < 0 || e.Place >= len(totals) || e.Bits == 0 || !s.changing[e.Place] {
			return nil, false
		}
		totals[e.Place] += int(e.Bits)
	}
	for p, least := range s.withOneStep(s.initial()) {
		if width := packing.Bits[p]; totals[p]+int(width) > 63 || s.changing[p] && width < widthOf(least) || !s.changing[p] && width > 0 {
			return nil, false
		}
	}
	return s.system(packing), true
}

// Format1 implements system.Packer. That format does not record its widths, so this works them out as
// it was done then, with letFlow, sample, layOut and peaksAfter. The fixtures notice if one of those changes.
func (s *System) Format1(restarts []system.Restart) (system.System, error) {
	// Each restart counted as between leastWaste and mostWaste states, and at tooMuchWaste every field was widened.
	const leastWaste, mostWaste, tooMuchWaste, walks = 1_000, 20_000, 60_000, 16
	peaks := s.initial()
	s.letFlow(peaks)
	s.sample(s.initial(), peaks, walks)
	for i, waste := 0, int64(0); ; i++ {
		widths, _ := s.layOut(peaks, s.ceilings)
		former := s.system(system.Packing{Bits: widths})
		if i == len(restarts) {
			return former, nil
		}
		waste = waste%tooMuchWaste + min(max(restarts[i].Searched, leastWaste), mostWaste)
		var err error
		if peaks, err = former.peaksAfter(restarts[i].Full, waste >= tooMuchWaste, walks); err != nil {
			return nil, err
		}
	}
}
