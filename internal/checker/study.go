package checker

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A study is a check that needs the edges of the state space.
type study struct {
	// formula, unless nil, has its atoms marked in the graph.
	formula *formula.Formula
	labels  bool
	// examine gives the plan's result a verdict if this graph allows one.
	examine func(ctx context.Context, g *search.Graph, atoms *formula.Atoms) error
}

// peekStates is the size of the first graph tried, since a part often holds a counterexample.
const peekStates = 30_000

// graphSizes returns the limits on states to try in turn.
func (c *checking) graphSizes() []int64 {
	if c.opts.MaxStates == 0 || c.opts.MaxStates > peekStates {
		return []int64{peekStates, c.opts.MaxStates}
	}
	return []int64{c.opts.MaxStates}
}

// doStudies builds one graph for all the studies, but for those that must count firings.
func (c *checking) doStudies(ctx context.Context, plans []*plan) error {
	var shared []*plan
	var riders []*quarry
	for _, p := range plans {
		if p.study == nil {
			riders = append(riders, p.quarries...)
			continue
		}
		sys, counting := withFirings(c.sys, formula.NeedsOf(cmp.Or(p.study.formula, formula.Make(formula.True))))
		if !counting {
			shared = append(shared, p)
		} else if err := c.studyGraphs(ctx, sys, []*plan{p}, nil); err != nil {
			return err
		}
	}
	riders = slices.DeleteFunc(riders, func(q *quarry) bool { return q.target == nil || len(formula.NeedsOf(q.target).Firings) > 0 })
	return c.in(search.WholeSpace).studyGraphs(ctx, c.sys, shared, riders)
}

// studyGraphs lets quarries ride along: a complete graph answers them too.
func (c *checking) studyGraphs(ctx context.Context, sys system.System, plans []*plan, riders []*quarry) error {
	for _, limit := range c.graphSizes() {
		if plans = undecided(plans); len(plans) == 0 {
			return nil
		}
		atoms, query := marksFor(plans)
		for _, q := range riders {
			query.Marks = append(query.Marks, q.goal)
		}
		opts := c.opts.Options
		opts.MaxStates, query.Space = limit, c.space
		out, err := search.WithGraphs(ctx, sys, query, opts, func(g *search.Graph) (bool, error) {
			if err := answerRiders(g, riders, g.Marks[len(atoms.List):]); err != nil {
				return false, err
			}
			err := c.examineAll(ctx, g, atoms, undecided(plans))
			return len(undecided(plans)) == 0, err
		})
		if err != nil {
			return err
		}
		for _, p := range undecided(plans) {
			p.result.Reason = cmp.Or(search.Interruption(ctx), out.Limit, p.result.Reason)
		}
		if search.Interruption(ctx) != "" || out.States < limit {
			break
		}
	}
	return nil
}

func undecided(plans []*plan) []*plan {
	return slices.DeleteFunc(slices.Clone(plans), func(p *plan) bool { return p.result.Verdict != formula.Unknown })
}

func marksFor(plans []*plan) (*formula.Atoms, search.GraphQuery) {
	atoms, query := &formula.Atoms{}, search.GraphQuery{}
	for _, p := range plans {
		if p.study.formula != nil {
			atoms.Add(p.study.formula)
		}
		for _, atom := range atoms.List[len(query.Marks):] {
			query.Marks = append(query.Marks, p.goal(atom))
		}
		query.Labels = query.Labels || p.study.labels
	}
	return atoms, query
}

func (c *checking) examineAll(ctx context.Context, g *search.Graph, atoms *formula.Atoms, plans []*plan) error {
	var group errgroup.Group
	group.SetLimit(min(cmp.Or(max(c.opts.Workers, 0), runtime.GOMAXPROCS(0)), g.ChecksAtOnce()))
	for _, p := range plans {
		p.result.States = int64(g.Len())
		group.Go(func() error {
			limit, err := g.Examine(func() error { return p.study.examine(ctx, g, atoms) })
			if limit != "" {
				p.result.settle(formula.Unknown, nil, limit)
			}
			return err
		})
	}
	return group.Wait()
}

func answerRiders(g *search.Graph, riders []*quarry, marks []lts.Set) error {
	if !graphs.Complete(g) {
		return nil
	}
	for i, q := range riders {
		_, q.found = marks[i].First(g.Len())
		if q.absent, q.states = !q.found, int64(g.Len()); !q.found || q.untraced {
			continue
		}
		var path graphs.Path
		path.GoTo(g, graphs.All(g), marks[i])
		steps, err := g.Steps(path.Edges)
		if err != nil {
			return err
		}
		q.witness = &search.Witness{Steps: steps, Shortest: true}
	}
	return nil
}
