package checker

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
)

func (c *check) causalConsistent() (Result, error) {
	if c.opts.Strategy == petri.Forward {
		return decided(true, nil, "nothing is ever undone"), nil
	}
	if c.forwardStepsSuffice() {
		why := "no step depends on tokens that it does not move"
		if c.opts.Strategy == petri.Backtrack {
			why = "only the latest step is ever undone"
		}
		return decided(true, nil, "that is the causal consistency theorem, which applies since "+why), nil
	}
	q := about(c, c.whole(), &question.Consistent{})
	c.Ask(q)
	breach, answered := q.Result()
	if !answered {
		return c.unknown(q)
	} else if breach.Clause == 0 {
		return decided(true, nil, because("all three clauses hold in every reachable state", q.Outcome().Reason), q), nil
	}
	r, err := c.record(slices.Concat(breach.Run, breach.Undos[:min(len(breach.Undos), 1)]))
	if err != nil {
		return Result{}, err
	}
	reason, names := "clause 1 is broken: forward steps alone cannot reach the state where the run ends", play.StepNames(c.net, breach.Undos)
	switch breach.Clause {
	case 3:
		reason = fmt.Sprintf("clause 3 is broken: the last step, %s, does not commute with %s", names[0], names[1])
	case 2:
		var strange bool
		if strange, err = c.beyondForward(r); !strange {
			reason = fmt.Sprintf("clause 2 is broken: the last step, %s, cannot be redone so as to lead back to the same state", names[0])
		}
	}
	return decided(false, r.Trace, reason, q), err
}

// beyondForward reports whether the marking of a run is known to be out of reach of forward steps.
func (c *check) beyondForward(r *play.Recorder) (strange bool, err error) {
	forward, err := rules.New(c.net, petri.Forward)
	if err != nil {
		return false, err
	}
	opts := c.opts.Options
	opts.MaxStates = 300_000
	known, err := search.CollectMarkings(c.ctx, forward, opts)
	if known == nil {
		return false, err
	}
	strange, err = r.Meets(known.Lacks, false)
	return strange, errors.Join(err, known.Close())
}
