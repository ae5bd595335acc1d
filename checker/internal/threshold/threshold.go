// Package threshold finds the most tokens that some places hold by asking which numbers can be reached,
// so that every method for reachability serves bounds too: walks and guided searches from below,
// and the linear algebra and abstractions from above.
package threshold

import (
	"context"
	"math"

	"github.com/rpncheck/rpncheck/checker/internal/tokengame"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Method narrows the gap between a number that is reached and one that is not.
type Method struct{}

// mostQuestions is enough to double up to any count and to halve down again, and ends the work on an unbounded net.
const mostQuestions = 300

// climbWork is a moment of aimed runs, which mostly leave just one number to be ruled out.
const climbWork = 4_000_000

// Offer implements schedule.Method.
func (Method) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.Bound)
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 6}, ok && !q.Whether
}

// Run implements schedule.Method.
func (Method) Run(ctx context.Context, job *schedule.Job) error {
	g := gap{Job: job, bound: job.Questions[0].(*question.Bound), unreached: math.MaxInt64, doubtful: math.MaxInt64, stride: 1}
	g.tokens = formula.Tokens(g.bound.Places...)
	var err error
	if g.reached, err = eval.Number(job.Model.System, g.tokens)(job.Model.System.Initial(), nil); err != nil {
		return nil //nolint:nilerr // The search reports a sum that is too large.
	}
	if vectorial, ok := job.Model.System.(system.Vectorial); ok {
		g.reached = tokengame.NewWalker(ctx, vectorial.Vectors(), job.Model.Limits.MaxStates).Climb(g.bound.Places, climbWork)
	}
	for !g.narrow() && g.bound.Open() {
		job.Wait(g.narrow)
	}
	if g.reached+1 == g.unreached {
		g.bound.Answer(question.Maximum{Tokens: g.reached}, g.evidence)
	}
	return nil
}

// A gap has the numbers of tokens that are still in question.
type gap struct {
	*schedule.Job
	bound  *question.Bound
	tokens *formula.Formula
	// doubtful is the least number above reached that was given up, or else unreached.
	reached, doubtful, unreached int64
	evidence                     question.Evidence
	// next asks for one more token, which must be answered in the end, and leap for many more.
	next, leap attempt
	stride     int64
	asked      int
}

// An attempt asks for at least so many tokens.
type attempt struct {
	*question.Reach
	least int64
}

// narrow takes in the answers so far and poses what follows from them. It reports whether there is no more to do.
func (g *gap) narrow() bool {
	g.learn(&g.next)
	g.learn(&g.leap)
	for _, a := range []*attempt{&g.next, &g.leap} {
		if a.Reach != nil && (a.least <= g.reached || a.least >= g.unreached) {
			a.Close()
			*a = attempt{}
		}
	}
	if g.doubtful <= g.reached {
		g.doubtful = g.unreached
	}
	if g.asked < mostQuestions && g.next.Reach == nil && g.reached+1 < g.doubtful && g.leap.least != g.reached+1 {
		g.next = g.pose(g.reached + 1)
	}
	if least := g.reached + min(g.stride, (g.doubtful-g.reached)/2); g.asked < mostQuestions && g.leap.Reach == nil && least > g.reached+1 {
		g.leap = g.pose(least)
	}
	return g.next.Reach == nil && g.leap.Reach == nil
}

func (g *gap) learn(a *attempt) {
	if a.Reach == nil || a.Open() {
		return
	}
	switch answer, answered := a.Result(); {
	case !answered:
		g.doubtful = min(g.doubtful, a.least)
	case answer.Found:
		g.reached, g.stride = max(g.reached, a.least), min(2*g.stride, math.MaxInt64/4)
	case a.least < g.unreached:
		g.unreached, g.doubtful, g.evidence = a.least, min(g.doubtful, a.least), a.Outcome().Evidence
	}
	*a = attempt{}
}

func (g *gap) pose(least int64) attempt {
	q := &question.Reach{Target: formula.Make(formula.Greater, g.tokens, formula.Constant(least-1)), Untraced: true}
	q.Model, q.Property, q.Shadowed, q.Simplified = g.Model, g.bound.Property, true, true
	g.asked++
	g.Pose(q)
	return attempt{q, least}
}
