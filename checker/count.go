package checker

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace"
)

// A counter explores a net at most once under each strategy.
type counter struct {
	net  *lang.Net
	done map[petri.Strategy]statespace.Summary
}

func newCounter(net *lang.Net) counter { return counter{net, map[petri.Strategy]statespace.Summary{}} }

func (c counter) explore(ctx context.Context, opts statespace.Options) (summary statespace.Summary, err error) {
	summary, known := c.done[opts.Strategy]
	if !known {
		summary, err = statespace.Explore(ctx, c.net, opts)
		c.done[opts.Strategy] = summary
	}
	return summary, err
}

// markings counts those of a subject, which may be exact even where its histories have no end.
func (c counter) markings(ctx context.Context, s *subject) (count int64, exact bool, err error) {
	opts := s.opts.Options
	if s.forwardStepsSuffice() {
		opts.Strategy = petri.Forward
	} else if !c.done[opts.Strategy].Complete {
		all, known, err := s.census(ctx)
		if known || err != nil {
			return int64(len(all)), known, err
		}
	}
	if opts.Strategy != petri.Forward && !c.done[opts.Strategy].Complete {
		return 0, false, nil
	}
	summary, err := c.explore(ctx, opts)
	return summary.Markings, summary.Complete, err
}

// alone runs one plan by itself.
func (s *subject) alone(ctx context.Context, plan func(*check) (Result, error)) (Result, error) {
	var b batch
	b.addPlan(s, "", plan)
	results, err := b.run(ctx, methods, s.opts)
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

// census lists the markings of a reversing net, if a method can do so without going through the histories.
func (s *subject) census(ctx context.Context) (markings []system.State, known bool, err error) {
	if s.listed == nil && s.opts.Strategy != petri.Forward {
		q := &question.Census{}
		s.listed = q
		_, err = s.alone(ctx, func(c *check) (Result, error) {
			c.Ask(about(c, s.whole(), q))
			return Result{}, nil
		})
	}
	if s.listed != nil {
		markings, known = s.listed.Result()
	}
	return markings, known, err
}
