package checker

import (
	"context"

	"github.com/rpncheck/rpncheck/statespace"
)

// A quarry is a kind of state to look for.
type quarry struct {
	goal statespace.Goal
	// marking, unless nil, is a goal that reads only markings and forward steps and is met
	// wherever goal is. With exact set, the two are the same.
	marking statespace.Goal
	exact   bool

	// The search leaves a witness, or absent set and perhaps a reason, or only a reason.
	witness *statespace.Witness
	absent  bool
	reason  string
	states  int64
}

// hunt looks for all the quarries in sys at once.
func (c *checking) hunt(ctx context.Context, sys statespace.System, quarries []*quarry) error {
	uncounted := statespace.Uncounted(sys)
	open, err := c.chase(ctx, sys, quarries, statespace.Query{FirstBoundOnly: uncounted != nil}, c.opts.Options)
	if err != nil || uncounted == nil || len(open) == 0 || ctx.Err() != nil {
		return err
	}
	certain, doubtful := c.sortByMarkings(ctx, uncounted, open)
	unbounded := c.opts.Options
	unbounded.MaxFires = 0
	if _, err := c.chase(ctx, sys, certain, statespace.Query{Tireless: true}, unbounded); err != nil || c.opts.MaxFires > 0 {
		return err
	}
	_, err = c.chase(ctx, sys, doubtful, statespace.Query{}, c.opts.Options)
	return err
}

// chase runs one search and returns the quarries that it leaves open.
func (c *checking) chase(ctx context.Context, sys statespace.System, quarries []*quarry, query statespace.Query, opts statespace.Options) (open []*quarry, err error) {
	if len(quarries) == 0 {
		return nil, nil
	}
	for _, q := range quarries {
		query.Goals = append(query.Goals, q.goal)
	}
	out, err := statespace.SearchWithin(ctx, sys, query, opts)
	if err != nil {
		return nil, err
	}
	for i, q := range quarries {
		q.witness, q.absent, q.reason, q.states = out.Witnesses[i], out.Complete, out.Limit, out.States
		if q.witness == nil && !q.absent {
			open = append(open, q)
		} else if q.witness != nil {
			q.absent = false
			if q.witness, err = statespace.Shorten(ctx, sys, q.goal, q.witness, c.opts.NoReduce, opts); err != nil {
				return nil, err
			}
		}
	}
	return open, nil
}

// sortByMarkings settles the quarries that no reachable marking fits, and splits the
// rest into those that are certain to be found and the others.
func (c *checking) sortByMarkings(ctx context.Context, uncounted statespace.System, quarries []*quarry) (certain, doubtful []*quarry) {
	var covered []*quarry
	var goals []statespace.Goal
	for _, q := range quarries {
		if q.marking == nil {
			doubtful = append(doubtful, q)
		} else {
			covered, goals = append(covered, q), append(goals, q.marking)
		}
	}
	if len(covered) == 0 {
		return nil, doubtful
	}
	cover := c.coverMarkings(ctx, uncounted, goals)
	for i, q := range covered {
		switch {
		case cover.met[i] && q.exact:
			certain = append(certain, q)
		case !cover.met[i] && cover.complete:
			q.absent, q.reason, q.states = true, byAcceleration, cover.markings
		default:
			doubtful = append(doubtful, q)
		}
	}
	return certain, doubtful
}
