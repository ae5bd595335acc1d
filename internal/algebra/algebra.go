// Package algebra proves markings of a place/transition net unreachable without firing anything.
//
// The target becomes clauses over bounds on linear sums of places. A case split then looks for counts
// that satisfy them and a relaxation of reachability; if there are none, the target is unreachable.
// The relaxations are the state equation and traps, as in Esparza and Melzer, "Verification of Safety
// Properties Using Integer Programming: Beyond the State Equation" (2000), solved by the simplex method.
// Floating point only suggests contradictions: each one is confirmed in integers before it is used.
package algebra

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

const (
	byInvariants = "place invariants"
	byEquation   = "the state equation"
	byTraps      = "the state equation with traps"
	bySiphons    = "the siphon-trap condition"
)

// share is the unit in which work is handed to the methods. One step of work is about one multiplication.
const share = 100_000_000

// Unreachable tries to prove that no reachable marking satisfies the state formula target, and names
// the method that did. It gives up when ctx ends or after a fixed amount of work, which says nothing.
func Unreachable(ctx context.Context, v system.Vectors, target *formula.Formula) (method string, proved bool) {
	if ctx.Err() != nil {
		return "", false
	}
	return NewProver(ctx, v, share).Unreachable(target)
}

// A Prover has what is worked out once for many targets in one net.
type Prover struct {
	ctx           context.Context
	net           system.Vectors
	columns, laws []sum
	limits        []int64
	// Share is the unit of work, of which one target gets about 25. Spent counts all the work so far.
	Share, Spent int
}

// NewProver finds the invariants, with three shares of work.
func NewProver(ctx context.Context, v system.Vectors, share int) *Prover {
	p := &Prover{ctx: ctx, net: v, columns: incidence(v), Share: share}
	work := p.allow(3)
	p.laws = invariants(work, v.Initial, p.columns)
	p.limits = placeLimits(work, v, p.laws)
	return p
}

func (p *Prover) allow(shares int) *budget {
	return &budget{ctx: p.ctx, left: shares * p.Share, spent: &p.Spent}
}

// Unreachable is like the function of that name.
func (p *Prover) Unreachable(target *formula.Formula) (method string, proved bool) {
	v := p.net
	s := newSolver(p.allow(4), v, p.limits, target)
	s.useInvariants(p.laws)
	if s.refute() {
		return byInvariants, true
	}
	if (target.Op == formula.Deadlock || target.Op == formula.Stuck) && ordinary(v) {
		// The empty places of a dead marking are a siphon, so traps alone refute it
		// just when every siphon holds a marked one.
		s = newSolver(p.allow(1), v, nil, target)
		s.traps = newTrapFinder(s.work, v)
		if s.refute() {
			return bySiphons, true
		}
	}
	s = newSolver(p.allow(18), v, p.limits, target)
	s.useEquation(v.Initial, p.columns)
	s.traps = newTrapFinder(s.work, v)
	switch {
	case !s.refute():
		return "", false
	case s.usedTraps:
		return byTraps, true
	}
	return byEquation, true
}

// ordinary reports whether transitions need nothing but one token in each of some places.
func ordinary(v system.Vectors) bool {
	for _, rule := range v.Rules {
		for _, need := range rule.Needs {
			if need.Least > 1 || need.Most != system.Unlimited {
				return false
			}
		}
	}
	return true
}

// A budget counts work, so that giving up does not depend on the machine.
type budget struct {
	ctx             context.Context
	left, unchecked int
	// spent, unless nil, adds up the work of several budgets.
	spent *int
}

// spend reports whether work may go on. Once false, it stays false.
func (b *budget) spend(work int) bool {
	b.left -= work
	if b.unchecked += work; b.unchecked > 1<<16 {
		if b.spent != nil {
			*b.spent += b.unchecked
		}
		b.unchecked = 0
		if timeslice.Poll(b.ctx) != nil {
			b.exhaust()
		}
	}
	return b.left > 0
}

func (b *budget) exhaust() { b.left = 0 }
