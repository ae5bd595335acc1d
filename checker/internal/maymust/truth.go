package maymust

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A truth is the abstract states all of whose states surely satisfy a formula, and those of which some possibly do.
type truth struct{ surely, possibly set }

func (t truth) not() truth { return truth{t.possibly.not(), t.surely.not()} }

// An evaluation reads formulas on a graph, in three values. Its first error stands.
type evaluation struct {
	*graph
	model *question.Model
	known map[*formula.Formula]truth
	err   error
}

// of reads a state formula, or a CTL formula that formula.Basic has given.
func (e *evaluation) of(f *formula.Formula) truth {
	t, known := e.known[f]
	if !known {
		t = e.work(f)
		e.known[f] = t
	}
	return t
}

func (e *evaluation) work(f *formula.Formula) truth {
	needs := formula.NeedsOf(f)
	switch {
	case formula.Temporal(f):
	case !needs.Undos && !readsCounters(f), f.Op == formula.Deadlock && e.marker.Probe(petri.Quantity{Kind: petri.Dead}) != nil:
		return e.atom(f)
	}
	switch f.Op {
	case formula.Not:
		return e.of(f.Args[0]).not()
	case formula.Implies:
		return e.join(e.of(f.Args[0]), e.of(f.Args[1]).not()).not()
	case formula.And, formula.Or:
		all := truth{e.all(), e.all()}
		for _, arg := range f.Args {
			if f.Op == formula.And {
				all = e.join(all, e.of(arg))
			} else {
				all = e.join(all, e.of(arg).not())
			}
		}
		if f.Op == formula.Or {
			return all.not()
		}
		return all
	case formula.Deadlock:
		surely, possibly := e.deadlocks()
		return truth{surely, possibly}
	case formula.Undoable:
		undoes := func(m move) bool {
			return isUndo(m) && int(m.step.Transition) == f.Transition && (f.Binding == nil || m.step.Binding == uint64(f.Value))
		}
		return e.hasMove(func(m move) bool { return undoes(m) && m.must }, undoes)
	case formula.ExistsNext:
		next := e.of(f.Args[0])
		return e.hasMove(func(m move) bool { return m.must && e.allTargetsIn(m, next.surely) }, func(m move) bool { return e.someTargetIn(m, next.possibly) })
	case formula.ExistsUntil:
		return e.until(e.of(f.Args[0]), e.of(f.Args[1]))
	case formula.ExistsGlobally:
		always := e.of(f.Args[0])
		_, mayEnd := e.deadlocks()
		return truth{e.mustStay(always.surely, e.restingIn(always.surely), anyMove), e.mayStay(always.possibly, mayEnd)}
	}
	if needs.Undos { // A number that counts undos, of which the summary may not be sure.
		return truth{make(set, e.size()), e.all()}
	}
	return e.atom(f)
}

func (e *evaluation) join(a, b truth) truth {
	return truth{a.surely.and(b.surely), a.possibly.and(b.possibly)}
}

func (e *evaluation) hasMove(surely, possibly func(move) bool) truth {
	return truth{
		e.where(func(s int32) bool { return slices.ContainsFunc(e.movesOf(s), surely) }),
		e.where(func(s int32) bool { return s >= e.expanded || slices.ContainsFunc(e.movesOf(s), possibly) }),
	}
}

func (e *evaluation) until(first, then truth) truth {
	targets, surely := then.possibly.or(first.possibly.and(e.open())), e.mustReach(first.surely, then.surely)
	if e.parabolic && !slices.Contains(first.surely, false) {
		return truth{surely, e.mayReach(first.possibly, e.mayReach(first.possibly, targets, isForward), isUndo)}
	}
	return truth{surely, e.mayReach(first.possibly, targets, anyMove)}
}

// restingIn returns the states in which a run can surely end, or go back and forth for ever, without leaving a set.
func (g *graph) restingIn(within set) set {
	dead, _ := g.deadlocks()
	return g.where(func(s int32) bool {
		return within[s] && (dead[s] || slices.ContainsFunc(g.movesOf(s), func(m move) bool { return g.bounces(m) && within[g.targets[m.first]] }))
	})
}

// readsCounters reports whether the fired(t) of a formula have been replaced by counters.
func readsCounters(f *formula.Formula) bool {
	return f.Op == formula.Measure && f.Quantity.Kind == petri.MonitorCell || slices.ContainsFunc(f.Args, readsCounters)
}

// atom reads a formula about the marking and the forward steps, or a comparison with a counter on its left.
func (e *evaluation) atom(f *formula.Formula) truth {
	view, next := e.view(), system.Successors{}
	test, readsSteps := eval.Predicate(view, f, ""), formula.ReadsSteps(f)
	t := truth{make(set, e.size()), make(set, e.size())}
	for s := int32(0); s < e.size() && e.budget.poll(); s++ {
		if readsSteps && s >= e.expanded || readsCounters(f) && e.outOfSight(f, s) {
			t.possibly[s] = true
			continue
		}
		if next.Reset(); readsSteps {
			for _, m := range e.movesOf(s) {
				next.Skip(m.step)
			}
		}
		holds, err := test(view.state(s), &next)
		t.surely[s], t.possibly[s], e.err = holds, holds, cmp.Or(e.err, err)
	}
	return t
}

// outOfSight reports whether a comparison has a counter that is far from 0, and something other than a number on its right.
func (e *evaluation) outOfSight(comparison *formula.Formula, s int32) bool {
	i := comparison.Args[0].Quantity.Place
	value := e.counters.vectors[e.states[s].vector][i]
	return comparison.Args[1].Op != formula.Number && max(value, -value) == e.counters.far(i)
}

// witness extends a path, at whose end a formula surely holds, by certain moves as far as one path can bear that out.
// It reports false if the formula says that there is a run, and none can be given.
func (e *evaluation) witness(f *formula.Formula, negated bool, run *question.Run, at *int32) bool {
	holdsHere := func(arg *formula.Formula) bool {
		return e.of(arg).surely[*at] && !negated || !e.of(arg).possibly[*at] && negated
	}
	switch {
	case !formula.Temporal(f):
	case f.Op == formula.Not:
		return e.witness(f.Args[0], !negated, run, at)
	case f.Op == formula.And && negated:
		return slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return holdsHere(arg) && e.witness(arg, true, run, at) })
	case f.Op == formula.And:
		// One part is shown, but each must have a run.
		start, shown := *at, len(run.Steps)
		for _, arg := range f.Args {
			if other, from := (&question.Run{}), start; len(run.Steps) > shown && !e.witness(arg, false, other, &from) ||
				len(run.Steps) == shown && !e.witness(arg, false, run, at) {
				return false
			}
		}
	case negated:
	case f.Op == formula.ExistsGlobally:
		return e.stay(e.of(f).surely, run, at)
	default:
		return e.advance(f, run, at)
	}
	return true
}

// advance shows EX or EU. What holds at the end is sure already, so the run may stop there.
func (e *evaluation) advance(f *formula.Formula, run *question.Run, at *int32) bool {
	then := f.Args[len(f.Args)-1]
	path, end, found := []move(nil), *at, false
	if f.Op == formula.ExistsUntil {
		path, end, found = e.pathTo(*at, e.of(f.Args[0]).surely, e.of(then).surely)
	} else if i := slices.IndexFunc(e.movesOf(*at), func(m move) bool { return m.must && e.allTargetsIn(m, e.of(then).surely) }); i >= 0 {
		m := e.movesOf(*at)[i]
		if run.Steps = append(run.Steps, m.step); !m.certain() {
			return true
		}
		end, found = e.targets[m.first], true
	}
	if found {
		run.Steps, *at = append(run.Steps, stepsOf(path)...), end
		e.witness(then, false, run, at)
	}
	return found
}

// stay ends a run inside a set: in a deadlock, going back and forth, or round a cycle of certain moves.
func (e *evaluation) stay(within set, run *question.Run, at *int32) bool {
	if path, end, found := e.pathTo(*at, within, e.restingIn(within)); found {
		run.Steps = append(run.Steps, stepsOf(path)...)
		if i := slices.IndexFunc(e.movesOf(end), func(m move) bool { return e.bounces(m) && within[e.targets[m.first]] }); i >= 0 {
			forth := e.movesOf(end)[i].step
			back := forth
			back.Kind = system.Undo
			run.Lasso, run.Loop, run.Steps = true, len(run.Steps), append(run.Steps, forth, back)
		}
		return true
	}
	staying, position := e.mustStay(within, make(set, e.size()), move.certain), map[int32]int{}
	for s := *at; staying[s] && e.budget.ctx.Err() == nil; {
		if run.Loop, run.Lasso = position[s]; run.Lasso {
			return true
		}
		m := e.movesOf(s)[slices.IndexFunc(e.movesOf(s), func(m move) bool { return m.certain() && staying[e.targets[m.first]] })]
		position[s], run.Steps, s = len(run.Steps), append(run.Steps, m.step), e.targets[m.first]
	}
	return false
}
