package checker

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/collective"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace"
)

// A counter explores a net at most once under each strategy.
type counter struct {
	net  *lang.Net
	done map[countKey]statespace.Summary
}

type countKey struct {
	strategy     petri.Strategy
	onlyMarkings bool
}

// of counts the space of a subject. With onlyMarkings the other counts mean nothing, and the
// markings may then be complete even where histories are endless.
func (c counter) of(ctx context.Context, s *subject, onlyMarkings bool) (summary statespace.Summary, err error) {
	opts := s.opts.Options
	if onlyMarkings && s.forwardStepsSuffice() {
		opts.Strategy = petri.Forward
	}
	key := countKey{opts.Strategy, onlyMarkings && opts.Strategy == petri.Collective}
	if summary, known := c.done[key]; known {
		return summary, nil
	}
	if key.onlyMarkings {
		if summary.Markings, summary.Complete = collective.CountMarkings(ctx, s.whole()); !summary.Complete {
			summary, err = c.of(ctx, s, false)
		}
	} else {
		summary, err = statespace.Explore(ctx, c.net, opts)
	}
	c.done[key] = summary
	return summary, err
}
