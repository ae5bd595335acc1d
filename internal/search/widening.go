package search

import (
	"errors"

	"github.com/rpncheck/rpncheck/internal/system"
)

// widen lets the stretches go on that met a state whose successors do not fit the packing. It takes such states
// in the order of the frontier, so the packing ends up the same for any number of workers.
func (s *search) widen(stretches []*stretch) {
	outgrown := func(l *stretch) bool { return l.fault.made && errors.Is(l.fault.err, system.ErrOutgrown) }
	for _, first := range stretches {
		for outgrown(first) {
			wider, err := s.sys.(system.Widener).Widen(first.state, false)
			if err != nil {
				first.fault.err = err
				return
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
		if first.fault.made || first.interrupted || first.storeErr != nil {
			return
		}
	}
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
		l.use(sys)
	}
}
