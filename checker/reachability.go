package checker

import (
	"cmp"
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/eval"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// A view is the smallest known system that answers some questions exactly.
type view struct {
	sys statespace.System
	// why says what makes it exact, unless it is the system itself.
	why string
	// counting views are made for one formula.
	counting  bool
	questions []*question
}

// answer settles questions on the fly, with one search for all that share a view.
func (c *checking) answer(ctx context.Context, questions []*question) error {
	var views []*view
	for _, q := range questions {
		if q.target.Op == props.Deadlock && statespace.AlwaysRetreats(c.sys) {
			if err := c.answerAtStart(q); err != nil {
				return err
			}
			continue
		}
		v := c.viewFor(eval.NeedsOf(q.target))
		i := slices.IndexFunc(views, func(other *view) bool { return !v.counting && !other.counting && other.why == v.why })
		if i < 0 {
			i, views = len(views), append(views, v)
		}
		views[i].questions = append(views[i].questions, q)
	}
	for _, v := range views {
		if err := c.search(ctx, v); err != nil {
			return err
		}
	}
	return nil
}

func (c *checking) viewFor(needs eval.Needs) *view {
	v := &view{}
	if v.sys, v.why = statespace.Fold(c.sys, needs.Undos); v.sys == nil {
		v.sys = c.sys
	}
	if len(needs.Firings) > 0 && v.sys.Probe(lang.Quantity{Kind: lang.Fired}) == nil {
		v.sys, v.counting = statespace.CountFirings(v.sys, needs.Firings), true
	}
	return v
}

// answerAtStart settles whether there is a deadlock when only the initial state can be one.
func (c *checking) answerAtStart(q *question) error {
	player, err := statespace.NewPlayer(c.net, c.opts.Strategy)
	if err != nil {
		return err
	}
	dead, err := player.Meets(q.goal)
	switch q.result.States = 1; {
	case err != nil:
		return &statespace.RunError{Err: err}
	case dead:
		q.settleFound(&Trace{Start: player.Marking()})
	default:
		q.settleAbsent("the latest step can always be undone, so only the initial state could be one. " +
			"To find states with no way forward, ask reachable(stuck)")
	}
	return nil
}

func (c *checking) search(ctx context.Context, v *view) error {
	quarries := make([]*quarry, len(v.questions))
	for i, q := range v.questions {
		quarries[i] = q.quarry()
	}
	if err := c.hunt(ctx, v.sys, quarries); err != nil {
		return err
	}
	for i, q := range v.questions {
		found := quarries[i]
		switch q.result.States = found.states; {
		case found.witness != nil:
			trace, err := c.replay(found.witness.Steps, found.goal)
			if err != nil {
				return err
			}
			q.settleFound(trace)
		case found.absent:
			q.settleAbsent(cmp.Or(found.reason, v.why))
		default:
			q.result.Reason = found.reason
		}
	}
	return nil
}
