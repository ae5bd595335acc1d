package checker

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// coloured decides the kinds of liveness for coloured transitions, which fire when any of their instances does.
func (c *check) coloured(p formula.Property) (Result, error) {
	if p.Kind == formula.Liveness {
		return c.colouredLevel(p.Coloured[0])
	}
	names, targets := make([]string, len(p.Coloured)), make([]*formula.Formula, len(p.Coloured))
	for i, t := range p.Coloured {
		names[i], targets[i] = t.Name, formula.AnyCanFire(t.Instances)
	}
	if p.Kind == formula.Live {
		return c.colouredLive(names, targets)
	}
	firings := c.goals(targets...)
	c.Pose(firings.questions()...)
	c.Wait(firings.someAbsent)
	return c.concludeFirings(names, firings, each(names)+" can fire in some run")
}

// colouredLive asks whether each target can always be reached again. A deadlock, or a transition that
// never fires, is often found sooner.
func (c *check) colouredLive(names []string, targets []*formula.Formula) (Result, error) {
	firings, deadlock := c.goals(targets...), c.goal(formula.Make(formula.Deadlock))
	again, questions := make([]*question.CTL, len(targets)), make([]question.Question, len(targets))
	for i, target := range targets {
		again[i] = c.ctlQuestion(alwaysPossible(target))
		questions[i] = again[i]
	}
	dies := func(q *question.CTL) bool {
		truth, answered := q.Result()
		return answered && !truth.Holds
	}
	allAnswered := func() bool {
		return !slices.ContainsFunc(again, func(q *question.CTL) bool { return !q.Outcome().Answered })
	}
	c.Pose(slices.Concat(questions, firings.questions(), []question.Question{deadlock.Reach})...)
	c.Wait(func() bool {
		return deadlock.found() || firings.someAbsent() || slices.ContainsFunc(again, dies) || allAnswered()
	})
	switch dying := slices.IndexFunc(again, dies); {
	case deadlock.found():
		result, err := c.concludeGoal(deadlock, wording{found: "nothing can fire again in the deadlock that is reached"})
		result.Culprits = names
		return result, err
	case firings.someAbsent():
		return c.failingAtTheStart(c.concludeFirings(names, firings, ""))
	case dying >= 0:
		result, err := c.concludeCTL(again[dying], "", names[dying]+" can come to a state after which it never fires")
		for i, q := range again {
			if dies(q) {
				result.Culprits = append(result.Culprits, names[i])
			}
		}
		if !allAnswered() {
			result.Reason = because(result.Reason, "others may be at fault too")
		}
		return result, err
	case allAnswered():
		return decided(true, nil, each(names)+" can always fire again", questions...), nil
	}
	return c.unknown(questions...)
}

// colouredLevel takes the highest level of an instance, as there are finitely many. Only the top level
// can be reached by instances together that none reaches alone.
func (c *check) colouredLevel(t petri.ColouredNode) (Result, error) {
	result, level := decided(true, nil, ""), question.Dead
	for i := 0; i < len(t.Instances) && level < question.InfinitelyOften; i++ {
		var err error
		if result, err = c.liveness(t.Instances[i]); err != nil || result.Value == nil {
			return result, err
		}
		level = max(level, question.Liveness(*result.Value))
	}
	if level == question.InfinitelyOften {
		live, err := c.colouredLive([]string{t.Name}, []*formula.Formula{formula.AnyCanFire(t.Instances)})
		if err != nil || live.Verdict == formula.Unknown {
			return live, err
		} else if live.Verdict == formula.Holds {
			level = question.AlwaysAgain
		}
	}
	result.Value, result.Reason = new(int64(level)), fmt.Sprintf("level %d: %s %s", level, t.Name, livenessLevels[level])
	return result, nil
}
