package checker

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// VerifyBy is Verify with a list of methods.
var VerifyBy = verify

// AskBy puts a question about the whole system to one method, past the theorems that a plan would use.
func AskBy[Q question.Question](ctx context.Context, method schedule.Method, net *petri.Net, q Q, opts Options) (Q, error) {
	s, err := newSubject(ctx, net, opts)
	if err != nil {
		return q, err
	}
	var b batch
	b.addPlan(s, "", func(c *check) (Result, error) {
		c.Ask(about(c, c.whole(), q))
		return Result{}, q.State().Outcome().Err
	})
	_, err = b.run(ctx, []schedule.Method{method}, opts)
	return q, err
}
