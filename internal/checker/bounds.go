package checker

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/cover"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

const byCoverability = "the coverability graph shows it"

// coverQuarries settles the upward-closed quarries that the coverability graph rules out,
// and returns those that it proves reachable but that still need a witness.
func (c *checking) coverQuarries(ctx context.Context, vectors system.Vectors, quarries []*quarry) (certain []*quarry) {
	quarries = slices.DeleteFunc(quarries, func(q *quarry) bool { return q.target == nil || !cover.UpwardClosed(q.target) })
	if len(quarries) == 0 {
		return nil
	}
	met := make([]bool, len(quarries))
	complete := cover.Visit(ctx, vectors, c.coverBudget(), func(m cover.Marking) bool {
		for i, q := range quarries {
			met[i] = met[i] || m.Satisfies(vectors, q.target)
		}
		return slices.Contains(met, false)
	})
	for i, q := range quarries {
		switch {
		case met[i] && q.untraced:
			q.found = true
		case met[i]:
			certain = append(certain, q)
		case complete:
			q.absent, q.reason = true, byCoverability
		}
	}
	return certain
}

func (c *checking) planBounded(_ formula.Property, p *plan) {
	if _, conserved := ConservedTokens(c.sys); conserved {
		p.result.settle(formula.Holds, nil, "tokens are neither made nor destroyed, so there are finitely many markings")
		return
	}
	places := make([]int, len(c.net.Places))
	for place := range places {
		places[place] = place
	}
	// No sum is taken, since that of a bounded net need not fit in a number.
	c.planMaximum(p, places, number(0), func(_ int64, why string) {
		p.result.settle(formula.Holds, nil, because("there are finitely many markings", why))
	})
}

func (c *checking) planBound(property formula.Property, p *plan) {
	if len(property.Places) == 0 {
		p.result.Value = new(int64)
		p.result.settle(formula.Holds, nil, "it names no place, so the bound is 0")
		return
	}
	c.planMaximum(p, property.Places, tokensIn(property.Places...), func(most int64, why string) {
		p.result.Value = &most
		p.result.settle(formula.Holds, nil, because(fmt.Sprintf("the most tokens there at once is %d", most), why))
	})
}

// planMaximum watches the tokens in some places over all markings. Its quarry is met only
// if they hold every token there is.
func (c *checking) planMaximum(p *plan, places []int, watched *formula.Formula, bounded func(most int64, why string)) {
	var most atomic.Int64
	tokens, conserved := ConservedTokens(c.sys)
	q := &quarry{onMarkings: true, untraced: true, watches: true, goal: func(sys system.System) system.Predicate {
		count := eval.Number(sys, watched)
		return func(s system.State, next *system.Successors) (bool, error) {
			n, err := count(s, next)
			for old := most.Load(); n > old && !most.CompareAndSwap(old, n); {
				old = most.Load()
			}
			return conserved && n == int64(tokens), err
		}
	}}
	p.quarries = append(p.quarries, q)
	p.conclude = func(ctx context.Context) error {
		if !q.open() {
			bounded(most.Load(), "")
			return nil
		}
		p.result.Reason = q.reason
		run, loop, growing := q.search.Pump()
		if slices.ContainsFunc(growing, func(place int) bool { return slices.Contains(places, place) }) {
			return c.concludeGrowth(p, run, loop, growing)
		}
		if vectors, ok := VectorsOf(c.sys); ok && q.search.MayGrow() {
			switch limit, extent := cover.Maximum(ctx, vectors, c.coverBudget(), places); {
			case extent == cover.Unbounded:
				p.result.settle(formula.Fails, nil, "there is no end to the tokens there; "+byCoverability)
			case extent == cover.Bounded && (limit < cover.Omega || watched.Op == formula.Number):
				bounded(limit, byCoverability)
			}
		}
		return nil
	}
}

func (c *checking) concludeGrowth(p *plan, run []system.Step, loop int, growing []int) error {
	r, err := c.rerun(run[:loop])
	if err != nil {
		return err
	}
	names := make([]string, len(growing))
	for i, place := range growing {
		names[i] = c.net.Places[place].Name
	}
	p.result.settle(formula.Fails, r.trace, "each round of the loop adds tokens to "+strings.Join(names, ", "))
	return r.repeat(run[loop:])
}
