package subformula

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// Nested asks, for EF f or AG f with a temporal f, about the states in which f can be told from the state alone,
// such as the deadlocks. One where f surely holds proves EF f, and it fails if f can hold in none.
type Nested struct{}

// mostNested keeps the state formulas small, as each A[f U g] triples its parts.
const mostNested = 8

// Offer implements schedule.Method.
func (Nested) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.CTL)
	if ok {
		goal, _ := goalOf(q.Formula)
		// A timed deadlock may still let time pass.
		ok = q.Model.Net.Class != petri.Timed && goal != nil && formula.Temporal(goal) && formula.CountTemporal(goal) <= mostNested && !q.ToTerminal
	}
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 2}, ok
}

// goalOf returns g if f is EF g, or with negated set its negation. Otherwise it returns nil.
func goalOf(f *formula.Formula) (goal *formula.Formula, negated bool) {
	switch f.Op {
	case formula.Not:
		goal, negated = goalOf(f.Args[0])
		return goal, !negated
	case formula.ExistsFinally:
		return f.Args[0], false
	case formula.AllGlobally:
		return formula.Negation(f.Args[0]), true
	}
	return nil, false
}

// Run implements schedule.Method.
func (Nested) Run(_ context.Context, job *schedule.Job) error {
	p := parts{job, job.Questions[0].(*question.CTL), nil}
	goal, negated := goalOf(p.whole.Formula)
	goal = formula.Basic(goal)
	t := tells{}
	pose := func(target *formula.Formula, untraced bool) *question.Reach {
		q := &question.Reach{Target: target, Untraced: untraced}
		if q.Simplified = true; !formula.IsTruth(target) {
			p.ask(q, p.Model.For(target))
		}
		return q
	}
	surely := []*question.Reach{pose(t.surely(goal, true, false), false),
		pose(formula.Simplify(formula.Make(formula.And, formula.Make(formula.Deadlock), t.surely(goal, true, true))), false)}
	possibly := pose(formula.Simplify(formula.Negation(t.surely(goal, false, false))), true)
	decide := func() bool {
		for _, q := range surely {
			if answer, _ := q.Result(); answer.Found && !q.Open() {
				p.whole.Answer(question.Truth{Holds: !negated, Run: answer.Run}, q.Outcome().Evidence)
			}
		}
		if answer, answered := possibly.Result(); answered && !answer.Found {
			p.whole.Answer(question.Truth{Holds: negated}, possibly.Outcome().Evidence)
		}
		return !p.whole.Open()
	}
	p.Wait(decide)
	decide()
	return nil
}

// tells remembers surely, since formula.Basic shares parts.
type tells map[telling]*formula.Formula

type telling struct {
	f            *formula.Formula
	truth, ended bool
}

// surely returns a state formula which implies that f has a truth. With ended set, it does so in a deadlock, and exactly.
func (t tells) surely(f *formula.Formula, truth, ended bool) *formula.Formula {
	key := telling{f, truth, ended}
	if t[key] == nil {
		t[key] = formula.Simplify(t.work(f, truth, ended))
	}
	return t[key]
}

func (t tells) work(f *formula.Formula, truth, ended bool) *formula.Formula {
	if !formula.Temporal(f) && truth {
		return f
	} else if !formula.Temporal(f) {
		return formula.Negation(f)
	}
	first, last := f.Args[0], f.Args[len(f.Args)-1]
	switch {
	case f.Op == formula.Not:
		return t.surely(first, !truth, ended)
	case f.Op == formula.And:
		joined := formula.Make(map[bool]formula.Op{true: formula.And, false: formula.Or}[truth])
		for _, arg := range f.Args {
			joined.Args = append(joined.Args, t.surely(arg, truth, ended))
		}
		return joined
	case f.Op == formula.ExistsNext:
		return formula.Truth(ended && !truth)
	case ended, truth == (f.Op == formula.ExistsUntil):
		return t.surely(last, truth, ended)
	case f.Op == formula.ExistsUntil:
		return formula.Make(formula.And, t.surely(first, false, false), t.surely(last, false, false))
	}
	return formula.Truth(false)
}
