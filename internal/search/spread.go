package search

import (
	"sync"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Spread says a query in data, so that the other ranks of a cluster can compile it too. Without one a search stays on rank 0.
type Spread struct {
	Recipe Recipe
	// Goals and Marks stand for those of the query, one for one.
	Goals, Marks []Test
}

// A Recipe makes a system from the net that the cluster has.
type Recipe struct {
	Strategy petri.Strategy
	// Space is WholeSpace, or one of the other names below.
	Space string
	// Counted has the quantities that system.CountFirings adds.
	Counted []Counted
}

// These name systems in a Recipe and in a store.
const (
	// MarkingsSpace and UndoableSpace are the quotients of a reversing net.
	MarkingsSpace = "markings"
	UndoableSpace = "undoable"
	// ReducedSpace is the reduced graph of a timed-arc net.
	ReducedSpace = "reduced"
)

// Counted is a quantity of the run, with its ceiling.
type Counted struct {
	Quantity petri.Quantity
	Ceiling  int64
}

func (r Recipe) system(net *petri.Net) (sys system.System, err error) {
	if r.Space == ReducedSpace {
		return rules.NewTimed(net, true)
	}
	if sys, err = rules.New(net, r.Strategy); err != nil {
		return nil, err
	}
	if r.Space != WholeSpace {
		sys, _ = sys.(system.Reversible).Quotient(r.Space == UndoableSpace)
	}
	ceilings := map[petri.Quantity]int64{}
	for _, c := range r.Counted {
		ceilings[c.Quantity] = c.Ceiling
	}
	if len(ceilings) > 0 {
		sys = system.CountFirings(sys, ceilings)
	}
	return sys, nil
}

// A Test is a goal or a mark.
type Test struct {
	Kind    TestKind
	Formula *formula.Formula
	// Property is for messages.
	Property string
	// Enough is the value at which a Peak is met.
	Enough int64
}

// A TestKind says what a Test does with its formula.
type TestKind int

// A goal on rank 0 that keeps the most of something is shown the states in which the other ranks met their most.
const (
	// Holds is met where the formula holds.
	Holds TestKind = iota
	// Peak keeps the most that the formula's value comes to.
	Peak
	// weighing keeps the most tokens in a place and in a marking, and is never met.
	weighing
)

// A peak is the state with the most of something so far.
type peak struct {
	most  atomic.Int64
	mu    sync.Mutex
	state system.State
}

func (p *peak) note(value int64, state system.State) {
	if value <= p.most.Load() {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if value > p.most.Load() {
		p.state = append(p.state[:0], state...)
		p.most.Store(value)
	}
}

type peaks [2]peak

func (t Test) goal(p *peaks) system.Goal {
	switch t.Kind {
	case Peak:
		return func(sys system.System) system.Predicate {
			number := eval.Number(sys, t.Formula)
			return func(s system.State, next *system.Successors) (bool, error) {
				value, err := number(s, next)
				p[0].note(value, s)
				return value == t.Enough, err
			}
		}
	case weighing:
		return weigh(func(s system.State, e Extremes) {
			p[0].note(e.InPlace, s)
			p[1].note(e.InMarking, s)
		})
	default:
		return eval.Goal(t.Formula, t.Property)
	}
}
