package checker

import (
	"fmt"
	"strings"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

func (c *check) boundQuestion(places []int, whether bool) *question.Bound {
	return about(c, c.markings(), &question.Bound{Places: places, Whether: whether})
}

func (c *check) bounded() (Result, error) {
	if _, conserved := c.whole().System.(system.Reversible); conserved {
		return decided(true, nil, "tokens are neither made nor destroyed, so there are finitely many markings"), nil
	}
	q := c.boundQuestion(upTo(len(c.net.Places)), true)
	c.Ask(q)
	return c.concludeBound(q)
}

func (c *check) bound(places []int) (Result, error) {
	if len(places) == 0 {
		return Result{Verdict: formula.Holds, Value: new(int64), Reason: "it names no place, so the bound is 0"}, nil
	}
	q := c.boundQuestion(places, false)
	c.Ask(q)
	return c.concludeBound(q)
}

func (c *check) concludeBound(q *question.Bound) (Result, error) {
	most, answered := q.Result()
	switch why := q.Outcome().Reason; {
	case !answered:
		return c.unknown(q)
	case most.Pump != nil:
		trace, err := c.replay(most.Pump)
		return decided(false, trace, "each round of the loop adds tokens to "+strings.Join(c.net.PlaceNames(most.Growing), ", "), q), err
	case most.Unbounded:
		return decided(false, nil, because("there is no end to the tokens there", why), q), nil
	case q.Whether:
		return decided(true, nil, because("there are finitely many markings", why), q), nil
	default:
		result := decided(true, nil, because(fmt.Sprintf("the most tokens there at once is %d", most.Tokens), why), q)
		result.Value = &most.Tokens
		return result, nil
	}
}
