package checker

import (
	"errors"
	"fmt"
	"sync"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// The search within a property's own limit has no other method beside it, so it gets about a second. A
// place/transition net has many methods to keep waiting, and gets a moment.
const (
	ownLimitStates, lowerLimitStates = 400_000, 100_000
	ownLimitWork, untimedLimitWork   = 100_000_000, 8_000_000
)

func (s *subject) triesOwnLimit(p formula.Property) bool {
	return p.MaxTokens > 0 && s.opts.MaxTokens == 0
}

// decideOwnLimitFirst tries the limit on tokens that a property comes with, and then the whole system.
func (c *check) decideOwnLimitFirst(p formula.Property, together *schedule.Barrier) (Result, error) {
	if !c.triesOwnLimit(p) {
		return c.decide(p)
	}
	result, covered, err := c.decideWithin(p, p.MaxTokens, ownLimitStates)
	if err != nil || result.Verdict != formula.Unknown {
		together.Leave()
		return result, err
	}
	together.Pass(c.Client)
	beyond := c
	// A limit on states, a store or a cluster asks for a long search.
	if covered != "" && c.net.Class == petri.Timed && c.opts.MaxStates == 0 && c.opts.Store == nil && search.ClusterOf(c.ctx) == nil {
		beyond = c.over(c.variant(variantKey{}, func() *question.Model {
			if search.KeepsGrowing(c.ctx, c.whole().System) {
				return c.whole().BriefIfUnbounded()
			}
			return c.whole()
		}))
	}
	if result, err = beyond.decide(p); err != nil || result.Verdict != formula.Unknown {
		return result, err
	}
	var initial int64
	for _, place := range c.net.Places {
		initial += place.Tokens
	}
	// Where the limit itself was too much, a lower one still tells the user something.
	for extra := min((p.MaxTokens-initial)/2, mostLowerExtra); covered == "" && extra > 0 && c.ctx.Err() == nil; extra /= 2 {
		var lower Result
		if lower, covered, err = c.decideWithin(p, initial+extra, lowerLimitStates); err != nil || lower.Verdict != formula.Unknown {
			return lower, err
		}
	}
	if covered != "" {
		result.Reason = covered + ". Beyond those, " + result.Reason
	}
	return result, nil
}

// mostLowerExtra keeps the lower limits that are tried few.
const mostLowerExtra = 16

// decideWithin searches up to so many states within a limit on tokens. If those were all, and leave the property
// open, covered says what they show.
func (c *check) decideWithin(p formula.Property, maxTokens, states int64) (result Result, covered string, err error) {
	within := c.over(c.variant(variantKey{maxTokens, states}, func() *question.Model {
		if c.net.Class == petri.Timed {
			return c.whole().WithinTokens(maxTokens, ownLimitWork, states)
		}
		return c.whole().WithinTokens(maxTokens, untimedLimitWork, states)
	}))
	if result, err = within.decide(p); err != nil && !errors.Is(err, play.ErrBadTrace) && !errors.Is(err, volume.ErrMachine) {
		// An error in the model counts only if no method on the whole system can step round it.
		return Result{}, "", nil
	}
	return result, within.covered, err
}

// A variantKey has the limits of a search within some tokens. Its zero value stands for what lies beyond.
type variantKey struct{ maxTokens, states int64 }

// variant builds each model once. Properties share it, and so its searches.
func (s *subject) variant(key variantKey, build func() *question.Model) *question.Model {
	m, _ := s.variants.LoadOrStore(key, sync.OnceValue(build))
	return m.(func() *question.Model)()
}

// over returns the same check with another model in place of the whole system.
func (c *check) over(m *question.Model) *check {
	s := &subject{net: c.net, opts: c.opts, whole: func() *question.Model { return m }}
	return &check{subject: s, Client: c.Client, ctx: c.ctx, name: c.name}
}

// unknownWithin is the result of a question that the runs within a limit on tokens leave open. finding says what they show.
func (c *check) unknownWithin(outcome question.Outcome, finding string) Result {
	c.covered = finding + " " + search.RunsWithin(outcome.CoveredTokens)
	return Result{States: outcome.States, Reason: fmt.Sprintf("%s; --max-tokens %d cut off the others", c.covered, outcome.CoveredTokens)}
}
