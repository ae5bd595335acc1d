package structural

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A slicer finds the transitions that matter to a formula.
type slicer struct {
	*reducer
	work   []wish
	wished map[wish]bool
	kept   map[*transition]bool
}

// A wish is for a place to rise, or to fall.
type wish struct {
	place  int
	rising bool
}

// slice keeps the transitions that change what the formula reads, and those that can help one that is kept.
// For more than reachability it also keeps those that can hinder one.
func (r *reducer) slice() {
	if r.keeps == deadlocks || r.keeps == liveness || r.keeps == steps {
		return
	}
	s := slicer{reducer: r, wished: map[wish]bool{}, kept: map[*transition]bool{}}
	for place, visible := range r.visible {
		s.wish(wish{place, true}, visible)
		s.wish(wish{place, false}, visible)
	}
	for s.close(); r.keeps >= branches && s.keepEndless(); {
		s.close()
	}
	for _, t := range r.transitions {
		if !s.kept[t] {
			r.drop(t)
		}
	}
}

func (s *slicer) wish(w wish, matters bool) {
	if matters && !s.wished[w] {
		s.wished[w], s.work = true, append(s.work, w)
	}
}

func (s *slicer) keep(t *transition) {
	s.kept[t] = true
	for _, n := range t.Needs {
		s.wish(wish{n.Place, true}, n.Least > 0 || s.keeps != reachability)
		s.wish(wish{n.Place, false}, n.Most < system.Unlimited || s.keeps != reachability)
	}
}

func (s *slicer) close() {
	for ; len(s.work) > 0; s.work = s.work[1:] {
		w := s.work[0]
		for _, t := range s.touching[w.place] {
			if e := t.effectOn(w.place); !s.kept[t] && (e.Reset || e.Add != 0 && e.Add > 0 == w.rising) {
				s.keep(t)
			}
		}
	}
}

// keepEndless keeps the transitions that might fire for ever while all the kept ones wait, and reports whether
// there were any. A transition cannot if it takes from a place that only such as cannot will fill.
func (s *slicer) keepEndless() bool {
	fillers, ends := make([]int, len(s.initial)), map[*transition]bool{}
	rest := slices.DeleteFunc(slices.Clone(s.transitions), func(t *transition) bool { return s.kept[t] })
	for _, t := range rest {
		for _, e := range t.Effects {
			fillers[e.Place] += int(system.Truth(e.Add > 0))
		}
	}
	for work := slices.Clone(rest); len(work) > 0; work = work[1:] {
		t := work[0]
		if s.kept[t] || ends[t] || !slices.ContainsFunc(t.Effects, func(e system.Effect) bool { return e.Add < 0 && fillers[e.Place] == 0 }) {
			continue
		}
		ends[t] = true
		for _, e := range t.Effects {
			if fillers[e.Place] -= int(system.Truth(e.Add > 0)); e.Add > 0 && fillers[e.Place] == 0 {
				work = append(work, s.touching[e.Place]...)
			}
		}
	}
	for _, t := range rest {
		if !ends[t] {
			s.keep(t)
		}
	}
	return len(ends) < len(rest)
}
