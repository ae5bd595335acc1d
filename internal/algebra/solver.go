package algebra

import (
	"cmp"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// maxSplits limits the case splits on fractional counts, which might never end.
const maxSplits = 200

// An atom says that a variable, which is an integer, is at most limit.
type atom struct {
	variable int
	limit    int64
}

// A solver looks for counts that satisfy a target. The first variables of lp are the places.
type solver struct {
	cases
	lp     simplex
	places int
	// ladders has the atoms of each variable, by rising limit.
	ladders map[int][]literal
	pending []clause
	// bounded is how much of the trail lp has been told.
	bounded   int
	splits    int
	traps     *trapFinder
	usedTraps bool
}

func newSolver(work *budget, v system.Vectors, limits []int64, target *formula.Formula) *solver {
	s := &solver{cases: cases{work: work, bump: 1}, lp: simplex{work: work}, places: len(v.Initial), ladders: map[int][]literal{}}
	s.assign(s.fresh(atom{variable: none}), nil)
	for p := range v.Initial {
		s.lp.add(0, noUpper)
		if limits != nil {
			s.lp.upper[p].value = limits[p]
		}
	}
	e := encoder{s, v, map[string]int{}, map[question]literal{}}
	root := e.formula(target, true)
	s.pending = append(s.pending, clause{root})
	return s
}

func (s *solver) useInvariants(laws []sum) {
	for _, law := range laws {
		s.lp.define(s.lp.add(0, 0), law)
	}
}

func (s *solver) useEquation(initial []int64, columns []sum) {
	counts := make([]sum, len(initial))
	for _, column := range columns {
		firings := s.lp.add(0, noUpper)
		for _, t := range column.terms {
			counts[t.variable].terms = append(counts[t.variable].terms, term{firings, t.factor})
		}
	}
	definitions := make([]definition, len(initial))
	for p, count := range initial {
		definitions[p] = definition{p, sum{counts[p].terms, count}}
	}
	s.lp.definitions = append(definitions, s.lp.definitions...)
}

// atMost returns the literal for an atom. No decision may stand.
func (s *solver) atMost(variable int, limit int64) literal {
	if limit >= s.lp.upper[variable].value {
		return always
	}
	if limit < s.lp.lower[variable].value {
		return never
	}
	ladder := s.ladders[variable]
	i, found := slices.BinarySearchFunc(ladder, limit, func(l literal, limit int64) int { return cmp.Compare(s.of(l).limit, limit) })
	if found {
		return ladder[i]
	}
	l := s.fresh(atom{variable, limit})
	if i > 0 {
		s.pending = append(s.pending, clause{ladder[i-1].not(), l})
	}
	if i < len(ladder) {
		s.pending = append(s.pending, clause{l.not(), ladder[i]})
	}
	s.ladders[variable] = slices.Insert(ladder, i, l)
	return l
}

// refute reports whether it has shown that there are no such counts.
func (s *solver) refute() bool {
	if !s.lp.reset() {
		return false
	}
	for conflicts := 1; s.work.spend(50); {
		for _, cl := range s.pending {
			if !s.work.spend(1) {
				return false
			}
			if !s.admit(cl) {
				return true
			}
		}
		s.pending = nil
		conflict, found := s.propagate()
		if !found {
			conflict, found = s.checkBounds()
		}
		if !s.work.spend(1) {
			return false
		}
		if found {
			learnt := s.learn(conflict)
			if learnt == nil {
				return true
			}
			s.retract()
			s.assign(learnt[0], learnt)
			if conflicts++; conflicts%100 == 0 {
				s.restart()
			}
		} else if !s.decide() && !s.refine() {
			return false
		}
	}
	return false
}

// decide opens a case, on the side where the present counts lie.
func (s *solver) decide() bool {
	l, found := s.undecided()
	if !found {
		return false
	}
	if a := s.of(l).atom; a.variable == none || s.lp.value[a.variable] > float64(a.limit)+0.5 {
		l = l.not()
	}
	s.levels = append(s.levels, len(s.trail))
	s.assign(l, nil)
	return true
}

func (s *solver) restart() {
	s.backtrack(0)
	s.retract()
}

func (s *solver) retract() {
	s.bounded = min(s.bounded, len(s.trail))
	s.lp.retract(s.bounded)
}

// checkBounds returns a false clause if the atoms on the trail contradict the equations.
// The ladders keep the bounds of any one variable from crossing.
func (s *solver) checkBounds() (clause, bool) {
	for ; s.bounded < len(s.trail); s.bounded++ {
		if l := s.trail[s.bounded]; s.of(l).variable != none {
			s.lp.assert(s.of(l).atom, l, s.bounded)
		}
	}
	return s.lp.contradiction()
}

// refine rules out the present counts, if they leave a marked trap empty or are fractional.
func (s *solver) refine() bool {
	counts := slices.Clone(s.lp.value[:s.places])
	s.restart()
	if s.traps != nil {
		if trap := s.traps.emptyIn(counts); trap != nil {
			var marked clause
			for _, p := range trap {
				marked = append(marked, s.atMost(p, 0).not())
			}
			s.pending, s.usedTraps = append(s.pending, marked), true
			return true
		}
	}
	for p, count := range counts {
		if s.splits < maxSplits && math.Abs(count-math.Round(count)) > 1e-4 {
			s.splits++
			s.atMost(p, int64(count))
			return true
		}
	}
	return false
}
