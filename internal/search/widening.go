package search

import (
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// widen lets the stretches go on that met a state whose successors do not fit the packing. It takes such states
// in the order of the frontier, so the packing ends up the same for any number of workers.
func (s *search) widen(stretches []*stretch) error {
	outgrown := func(l *stretch) bool { return l.fault.made && errors.Is(l.fault.err, system.ErrOutgrown) }
	widener, ok := s.sys.(system.Widener)
	for ; ok; widener = s.sys.(system.Widener) {
		var full system.State
		i := slices.IndexFunc(stretches, func(l *stretch) bool { return l.fault.made || l.interrupted || l.storeErr != nil })
		if i >= 0 && outgrown(stretches[i]) {
			full = stretches[i].state
		}
		own := full != nil
		if s.group != nil {
			all, err := gather(s, full)
			if first := slices.IndexFunc(all, func(state system.State) bool { return state != nil }); err != nil || first < 0 {
				return err
			} else if own = first == s.rank; !own {
				full = all[first]
			}
		} else if !own {
			return nil
		}
		wider, err := widener.Widen(full, false)
		if err != nil {
			if own {
				stretches[i].fault.err = err
			}
			return nil
		}
		if s.use(wider); s.checkpointer != nil {
			s.checkpointer.describe(wider)
		}
		s.workers.each(len(stretches), func(i int) {
			if l := stretches[i]; outgrown(l) {
				l.fault = hit{}
				l.goOn()
			}
		})
	}
	return nil
}

// use compiles the goals for a system, which is the one searched so far or that in a wider packing.
func (s *search) use(sys system.System) {
	s.sys, s.goals, s.marks = sys, nil, nil
	for _, goal := range s.query.Goals {
		s.goals = append(s.goals, goal(sys))
	}
	if s.query.graph != nil {
		for _, goal := range s.query.graph.Marks {
			s.marks = append(s.marks, goal(sys))
		}
	}
	s.marker, _ = sys.(system.Marker)
	for _, l := range s.stretches {
		l.use(s.limited())
	}
}

// limited is the system to expand states with.
func (s *search) limited() system.System { return system.LimitTokens(s.sys, s.opts.MaxTokens) }
