package checker

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// huntPlainly looks for all the quarries in sys at once. Where the space turns out to be
// endless, it tries acceleration before it falls back on a limit.
func (c *checking) huntPlainly(ctx context.Context, sys system.System, quarries []*quarry) error {
	if uncounted := Uncounted(sys); uncounted != nil {
		return c.huntCollectively(ctx, sys, uncounted, quarries)
	}
	vectors, vectorial := VectorsOf(sys)
	out, err := c.chase(ctx, sys, quarries, search.Query{StopIfUnbounded: vectorial}, c.opts.Options)
	if err != nil || !vectorial || !out.MayGrow() || ctx.Err() != nil {
		return err
	}
	certain := c.coverQuarries(ctx, vectors, stillOpen(quarries))
	if pump, _, _ := out.Pump(); pump != nil && c.opts.MaxStates == 0 {
		rest := slices.DeleteFunc(stillOpen(quarries), func(q *quarry) bool { return q.watches })
		_, err = c.chase(ctx, sys, rest, search.Query{}, c.opts.Options)
	}
	for _, q := range stillOpen(certain) {
		q.found, q.reason = true, byCoverability+", but the search for a run there stopped: "+q.reason
	}
	return err
}

func stillOpen(quarries []*quarry) []*quarry {
	return slices.DeleteFunc(slices.Clone(quarries), func(q *quarry) bool { return !q.open() })
}

// chase runs one search, unless there is nothing to look for.
func (c *checking) chase(ctx context.Context, sys system.System, quarries []*quarry, query search.Query, opts search.Options) (search.Outcome, error) {
	if len(quarries) == 0 {
		return search.Outcome{}, nil
	}
	var targets []*formula.Formula
	for _, q := range quarries {
		query.Goals, targets = append(query.Goals, q.sought), append(targets, q.target)
	}
	if query.Space = c.space; opts.Store != nil && !slices.Contains(targets, nil) {
		query.Name = formula.Digest(targets)
	}
	query.GoalsIgnoreSteps = !slices.ContainsFunc(quarries, (*quarry).readsSteps)
	out, err := search.SearchWithin(ctx, sys, query, opts)
	for i := 0; i < len(quarries) && err == nil; i++ {
		q := quarries[i]
		q.witness, q.reason, q.states, q.search = out.Witnesses[i], out.Limit, out.States, out
		q.found, q.absent = q.witness != nil, q.witness == nil && out.Complete
		if q.found && !q.untraced && (q.moot == nil || q.moot.Err() == nil) {
			q.witness, err = search.Shorten(ctx, sys, q.goal, q.witness, c.opts.NoReduce, c.opts.Options)
		}
	}
	return out, err
}
