package tokengame

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Seek returns what looks for some formulas, of which Reads must be true. It passes found a way to get the run to each that it meets.
// wanted says whether one is still of interest.
func (w *Walker) Seek(targets []*formula.Formula, wanted func(target int) bool, found func(target int, run func() []system.Step)) *Seeker {
	s := &Seeker{Walker: w, wanted: wanted, found: found, met: make([]bool, len(targets)), left: len(targets), watchers: make([][]*watch, len(w.initial))}
	for target, f := range targets {
		if isDeadlock(f) {
			s.deadlocks = append(s.deadlocks, target)
		} else {
			s.watch(target, w.overCells(f))
		}
	}
	return s
}

// Walk goes on for about so much work, and returns how many more of the formulas it has met.
func (s *Seeker) Walk(work int64) int {
	before := s.left
	if before > 0 {
		s.walk(work, s)
	}
	return before - s.left
}

// A Seeker is a Walker that has formulas to look for.
type Seeker struct {
	*Walker
	wanted func(int) bool
	found  func(int, func() []system.Step)
	met    []bool
	left   int
	// open has the watches of the targets that may not be met yet, and watchers has them by the cells that they read.
	open      []*watch
	watchers  [][]*watch
	deadlocks []int
	current   *watch
	visits    int64
}

// A watch is one way to meet a target.
type watch struct {
	target int
	*formula.Formula
	holds system.Predicate
	size  int64
	// aim is made when it is first aimed at, and tested is the visit in which it last was.
	aim    *aim
	tested int64
}

// watch splits a disjunction, so that a step is tested only against the parts that it touches.
func (s *Seeker) watch(target int, f *formula.Formula) {
	switch {
	case f.Op == formula.Not && f.Args[0].Op == formula.Not:
		s.watch(target, f.Args[0].Args[0])
	case f.Op == formula.Not && f.Args[0].Op == formula.And:
		for _, arg := range f.Args[0].Args {
			s.watch(target, formula.Negation(arg))
		}
	case f.Op == formula.Or:
		for _, arg := range f.Args {
			s.watch(target, arg)
		}
	default:
		one := &watch{target: target, Formula: f, holds: eval.Predicate(s.game, f, ""), size: int64(formula.Size(f))}
		s.open = append(s.open, one)
		s.register(one, f)
	}
}

func (s *Seeker) register(one *watch, f *formula.Formula) {
	if list := &s.watchers[f.Quantity.Place]; f.Op == formula.Measure && (len(*list) == 0 || (*list)[len(*list)-1] != one) {
		*list = append(*list, one)
	}
	for _, arg := range f.Args {
		s.register(one, arg)
	}
}

func (s *Seeker) meet(target int) {
	if !s.met[target] {
		s.met[target], s.left, s.promising = true, s.left-1, len(s.run)
		s.found(target, s.steps)
	}
}

func (s *Seeker) visit(first bool) bool {
	if s.visits++; first && s.visits == 1 {
		s.test(s.open)
	}
	for _, cell := range s.changed {
		s.test(s.watchers[cell])
	}
	for i := 0; i < len(s.deadlocks) && len(s.enabled) == 0; i++ {
		s.meet(s.deadlocks[i])
	}
	return s.left > 0
}

func (s *Seeker) test(watches []*watch) {
	for _, one := range watches {
		if s.work++; one.tested == s.visits || s.met[one.target] {
			continue
		}
		one.tested, s.work = s.visits, s.work+one.size
		if holds, _ := one.holds(s.cells, nil); holds {
			s.meet(one.target)
		}
	}
}

func (s *Seeker) aim(fresh bool) *aim {
	for fresh = fresh || s.current != nil && s.met[s.current.target]; fresh; {
		if s.current = nil; len(s.open) == 0 {
			break
		}
		i := s.random.IntN(len(s.open))
		if s.current = s.open[i]; !s.met[s.current.target] && s.wanted(s.current.target) {
			break
		}
		s.open[i], s.open = s.open[len(s.open)-1], s.open[:len(s.open)-1]
	}
	if s.current == nil {
		return nil
	} else if s.current.aim == nil {
		s.current.aim = s.newAim(s.current.Formula)
	}
	return s.current.aim
}

// Climb returns the most tokens that it sees in some places together. It stops once so much work has brought no more.
func (w *Walker) Climb(places []int, work int64) int64 {
	c := &climber{Walker: w, more: w.newAim(formula.Make(formula.Greater, formula.Tokens(places...), formula.Constant(math.MaxInt64)))}
	const mostRounds = 16
	for round, before := 0, int64(-1); round < mostRounds && before < c.most; round++ {
		before = c.most
		w.walk(work<<(round/2), c)
	}
	return c.most
}

type climber struct {
	*Walker
	more *aim
	// most is of all runs, and lately of this one.
	most, lately int64
}

func (c *climber) aim(bool) *aim { return c.more }

func (c *climber) visit(first bool) bool {
	if count := c.read(c.more.parts[0]); first || count > c.lately {
		c.most, c.lately, c.promising = max(c.most, count), count, len(c.run)
	}
	return true
}

// Sample passes test the counts now and then, for a third of its time, and stops with the run after which it is true.
func (w *Walker) Sample(work int64, test func(counts []int64) bool) (run []system.Step, found bool) {
	s := &sampler{Walker: w, test: test, counts: slices.Clone(w.net.Initial)}
	for _, rule := range w.net.Rules {
		s.testWork += int64(4 + 2*len(rule.Needs) + 2*len(rule.Effects))
	}
	if w.walk(work, s); !s.found {
		return nil, false
	}
	return w.steps(), true
}

type sampler struct {
	*Walker
	test               func([]int64) bool
	counts             []int64
	testWork, nextTest int64
	found              bool
}

func (s *sampler) aim(bool) *aim { return nil }

func (s *sampler) visit(bool) bool {
	if s.work >= s.nextTest || len(s.enabled) == 0 {
		for place := range s.counts {
			s.counts[place] = s.count(place)
		}
		s.work += s.testWork
		s.found, s.nextTest = s.test(s.counts), s.work+2*s.testWork
	}
	return !s.found
}
