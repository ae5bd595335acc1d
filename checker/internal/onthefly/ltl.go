package onthefly

import (
	"context"
	"math"

	"github.com/rpncheck/rpncheck/checker/internal/ltl"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// LTL searches the product with the automaton by Couvreur's method. Short attempts in random orders amount
// to random lassos. It takes every run to be fair, so under fairness it can only prove a formula.
type LTL struct {
	// Brief tries for a moment, before the formula is simplified.
	Brief bool
	// Stubborn makes one search, with stubborn sets. It is for formulas without X.
	Stubborn bool
}

// Offer implements schedule.Method.
func (m LTL) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.LTL)
	return offer(m.Brief), ok && !q.Fairness.Forward && !q.Fairness.UndosMissing && (!m.Brief || !q.Simplified) &&
		(!m.Stubborn || invisible(q.Model, q.Formula) != nil)
}

// Run implements schedule.Method. It leaves errors in the model to the plain search.
func (m LTL) Run(ctx context.Context, job *schedule.Job) error {
	q, atoms := job.Questions[0].(*question.LTL), &formula.Atoms{}
	atoms.Add(q.Formula)
	automaton, order, budget := ltl.NewAutomaton(ctx, q.Formula, atoms), newOrder(), int64(firstBudget)
	explore(ctx, job.Model, job.Model.System, workOf(m.Brief), func(s *space) {
		p := &product{space: s, automaton: automaton, order: order}
		for _, atom := range atoms.List {
			p.atoms = append(p.atoms, &node{op: formula.True, test: s.compile(atom)})
		}
		var used []string
		if m.Stubborn {
			budget, used = math.MaxInt64/4, []string{"stubborn sets"}
			s.reduce = newStubborn(s, s.sys.(system.Separated)).keepingStutter(invisible(q.Model, q.Formula))
		}
		outcome := undecided
		for ; outcome == undecided && p.going(); budget += budget / 4 {
			outcome = p.search(s.work + budget)
			order.change()
		}
		switch {
		case !p.sound():
		case outcome == empty:
			q.Answer(question.Truth{Holds: true}, s.evidence(used...))
		case outcome != cutShort && q.Fairness.Everything() || outcome == doomed:
			if run := p.violation(outcome); ctx.Err() == nil && p.sound() {
				q.Answer(question.Truth{Run: run}, s.evidence(used...))
			}
		}
	})
	return nil
}

// A pair is a state of the system with one of the automaton.
type pair struct {
	state id
	mode  int32
}

type outcome int

const (
	undecided outcome = iota
	// empty says that no run violates the formula, and cutShort that none does within a bound.
	empty
	cutShort
	// accepted says that the latest component has a violating cycle, and doomed that the path violates the formula whatever follows.
	accepted
	doomed
)

// A product is the search for a violation.
type product struct {
	*space
	automaton *ltl.Automaton
	atoms     []*node
	order     *order
	// ranks has, by mode, one more than the position of a pair in live, or done.
	ranks  []column[uint32]
	live   []pair
	roots  []pairRoot
	frames []pairFrame
	// cut says that a bound has hidden steps.
	cut bool
}

const done = math.MaxUint32

type pairRoot struct {
	rank uint32
	// always are the eventualities that every arrow of the component puts off, and entering those that the arrow into it does.
	always, entering uint64
}

type pairFrame struct {
	cursor
	mode, move int32
}

// pairBytes is what a pair takes on the stacks.
const pairBytes = 56

func (p *product) sound() bool { return p.err == nil && p.automaton.Err == nil }
func (p *product) going() bool { return p.space.going() && p.sound() }

func (p *product) rank(n pair) uint32 {
	if int(n.mode) >= len(p.ranks) {
		return 0
	}
	return p.ranks[n.mode].get(n.state)
}

func (p *product) setRank(n pair, rank uint32) {
	for int(n.mode) >= len(p.ranks) {
		p.ranks = append(p.ranks, nil)
	}
	p.ranks[n.mode].set(p.space, n.state, rank)
}

func (p *product) moves(n pair) []ltl.Move {
	return p.automaton.Moves(int(n.mode), func(atom int) bool {
		a := p.atoms[atom]
		if a.values.get(n.state) == open {
			a.values.set(p.space, n.state, value(2*system.Truth(p.passes(a.test, n.state))-1))
		}
		return a.values.get(n.state) == yes
	})
}

// search starts again from the initial pair. What earlier ones have finished stays so.
func (p *product) search(deadline int64) outcome {
	for _, n := range p.live {
		p.setRank(n, 0)
	}
	p.live, p.roots, p.frames = p.live[:0], p.roots[:0], p.frames[:0]
	result := p.enter(pair{}, 0)
	for result == undecided && len(p.frames) > 0 && p.work < deadline && p.going() {
		f := &p.frames[len(p.frames)-1]
		moves := p.moves(pair{f.state, f.mode})
		if int(f.move) == len(moves) {
			p.leave()
			continue
		}
		to, ok := f.next(p.space)
		if !ok && f.taken == 0 && !p.expand(f.state).Cut {
			// A deadlock repeats for ever.
			to, ok, f.taken = f.state, true, 1
		}
		if m := moves[min(int(f.move), len(moves)-1)]; !ok {
			f.move, f.taken = f.move+1, 0
		} else if n := (pair{to, int32(m.Target)}); p.rank(n) == 0 {
			result = p.enter(n, m.Postponed)
		} else if p.closes(n, m.Postponed) {
			result = accepted
		}
	}
	if result == undecided && len(p.frames) == 0 {
		return empty + outcome(system.Truth(p.cut))
	}
	return result
}

// enter also follows the arrows back to live pairs at once, since the search might go far before it came to them.
func (p *product) enter(n pair, postponed uint64) outcome {
	moves := p.moves(n)
	if len(moves) == 0 {
		p.setRank(n, done)
		return undecided
	}
	before := cap(p.live)
	p.live = append(p.live, n)
	p.extra += pairBytes * int64(cap(p.live)-before)
	p.setRank(n, uint32(len(p.live)))
	if moves[0].Final() {
		return doomed
	}
	e := p.expand(n.state)
	p.cut = p.cut || e.Cut
	p.roots = append(p.roots, pairRoot{uint32(len(p.live)), math.MaxUint64, postponed})
	p.frames = append(p.frames, pairFrame{cursor: p.order.start(e), mode: n.mode})
	for edge := range e.Steps {
		to, met := p.find(e.State(edge))
		for i := 0; i < len(moves) && met; i++ {
			if p.closes(pair{to, int32(moves[i].Target)}, moves[i].Postponed) {
				return accepted
			}
		}
	}
	return undecided
}

// closes follows an arrow to a pair if that is live, and reports whether the component now has a violating cycle.
func (p *product) closes(n pair, always uint64) bool {
	rank := p.rank(n)
	if rank == 0 || rank == done {
		return false
	}
	top := &p.roots[len(p.roots)-1]
	for ; top.rank > rank; top = &p.roots[len(p.roots)-1] {
		always &= top.always & top.entering
		p.roots = p.roots[:len(p.roots)-1]
	}
	top.always &= always
	return top.always == 0
}

func (p *product) leave() {
	f, top := p.frames[len(p.frames)-1], p.roots[len(p.roots)-1]
	if p.frames = p.frames[:len(p.frames)-1]; p.rank(pair{f.state, f.mode}) != top.rank {
		return
	}
	for _, n := range p.live[top.rank-1:] {
		p.setRank(n, done)
	}
	p.live, p.roots = p.live[:top.rank-1], p.roots[:len(p.roots)-1]
}
