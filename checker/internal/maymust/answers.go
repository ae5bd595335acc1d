package maymust

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/internal/play"

	"github.com/rpncheck/rpncheck/checker/internal/ltl"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// answer settles a question if the graph allows that. f is its formula over counters, if it has one.
// Whatever says that there is a run comes with one, made of certain moves, for the plan to replay.
func (e *evaluation) answer(asked question.Question, f *formula.Formula, evidence question.Evidence) {
	// A cancelled fixpoint is wrong, and an error may be that of the model.
	sound := func() bool { return e.err == nil && e.budget.ctx.Err() == nil }
	switch q := asked.(type) {
	case *question.Reach:
		if answer, known := e.reach(q, f); known && sound() && answer.Found {
			q.Answer(answer, question.Evidence{States: evidence.States})
		} else if known && sound() {
			q.Answer(answer, evidence)
		}
	case *question.Bound:
		if most, known := e.bound(q); known && sound() {
			q.Answer(question.Maximum{Tokens: most}, evidence)
		}
	case *question.CTL:
		if answer, known := e.ctl(formula.Basic(f)); known && sound() {
			q.Answer(answer, evidence)
		}
	case *question.LTL:
		if answer, known := e.ltl(q, f); known && sound() && (answer.Holds || answer.Run.Lasso) {
			q.Answer(answer, evidence)
		} else if known && sound() {
			q.Suggest(answer, evidence)
		}
	case *question.Live:
		if deaths, known := e.live(q.Transitions); known && sound() && (deaths.All || !q.Thorough) {
			q.Answer(deaths, evidence)
		}
	case *question.Census:
		if markings, known := e.census(); known && sound() {
			q.Answer(markings, evidence)
		}
	case *question.Level:
		if level, known := e.level(q.Transition); known && sound() {
			q.Answer(level, evidence)
		}
	}
}

// runTo returns a run to one of some states, which has been played on the net's own rules.
func (e *evaluation) runTo(targets set) (steps []system.Step, found bool) {
	path, _, found := e.pathTo(0, e.all(), targets)
	if steps = stepsOf(path); found {
		_, err := play.Record(e.budget.ctx, e.model.Net, e.model.Limits.Strategy, steps)
		e.err = cmp.Or(e.err, err)
	}
	return steps, found
}

func (e *evaluation) reach(q *question.Reach, target *formula.Formula) (answer question.Reachability, known bool) {
	if target == nil {
		return answer, e.complete() && !e.someStatePasses(q)
	}
	t := e.of(target)
	if !slices.Contains(t.possibly, true) {
		return answer, e.complete()
	}
	steps, found := e.runTo(t.surely)
	answer = question.Found(steps)
	answer.UnderBound = true
	return answer, found
}

// someStatePasses tries a test on steps, with every target of every move.
func (e *evaluation) someStatePasses(q *question.Reach) bool {
	if !q.Monotone && slices.ContainsFunc(e.moves, func(m move) bool { return !m.must }) {
		return true
	}
	view, next := e.view(), system.Successors{}
	test := q.Test(view)
	for s := range e.size() {
		next.Reset()
		_ = view.Expand(view.state(s), &next) // A view has no errors.
		if passes, err := test(view.state(s), &next); passes || err != nil || !e.budget.poll() {
			return true
		}
	}
	return false
}

func (e *evaluation) bound(q *question.Bound) (most int64, known bool) {
	if !e.complete() || q.Whether {
		return 0, e.complete()
	}
	count, counts := eval.Number(e.view(), formula.Tokens(q.Places...)), make([]int64, e.size())
	for s := range e.size() {
		var err error
		if counts[s], err = count(e.view().state(s), nil); err != nil {
			return 0, false
		}
	}
	most = slices.Max(counts)
	_, known = e.runTo(e.where(func(s int32) bool { return counts[s] == most }))
	return most, known
}

// census has the markings if certain moves lead to every one that may be reached.
func (e *evaluation) census() (markings []system.State, known bool) {
	reached, listed := make(set, e.size()), map[reversing.Marking]bool{}
	reached[0] = true
	for queue := []int32{0}; len(queue) > 0 && e.budget.poll(); queue = queue[1:] {
		if at := e.states[queue[0]].marking; !listed[at] {
			listed[at], markings = true, append(markings, e.view().AppendMarking(nil, e.view().state(queue[0])))
		}
		for _, m := range e.movesOf(queue[0]) {
			if next := e.targets[m.first]; m.certain() && !reached[next] {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	return markings, e.complete() && !slices.ContainsFunc(e.states, func(s state) bool { return !listed[s.marking] })
}

func (e *evaluation) ctl(f *formula.Formula) (answer question.Truth, known bool) {
	t := e.of(f)
	if answer.Holds = t.surely[0]; !answer.Holds && t.possibly[0] {
		return answer, false
	}
	run, at := &question.Run{}, int32(0)
	if known = e.witness(f, !answer.Holds, run, &at); len(run.Steps) > 0 {
		answer.Run = run
	}
	return answer, known
}

// ltl proves a formula on all the edges that may exist, and refutes it on those that are certain.
func (e *evaluation) ltl(q *question.LTL, f *formula.Formula) (answer question.Truth, known bool) {
	var atoms formula.Atoms
	atoms.Add(f)
	query := search.GraphQuery{Labels: true}
	for _, atom := range atoms.List {
		t := e.of(atom)
		// A prefix may end in a state that has not been expanded, so its atoms must be known there too.
		if !slices.Equal(t.surely, t.possibly) {
			return answer, false
		}
		query.Marks = append(query.Marks, func(system.System) system.Predicate {
			return func(s system.State, _ *system.Successors) (bool, error) { return t.surely[s[0]], nil }
		})
	}
	for _, certainOnly := range []bool{true, false} {
		if known || !certainOnly && (!e.complete() || q.Fairness.UndosMissing) {
			break
		}
		fairness := q.Fairness
		fairness.UndosMissing = certainOnly
		_, err := search.WithGraphs(e.budget.ctx, view{e.graph, certainOnly}, query, search.Options{Workers: 1, Memory: q.Model.Memory()}, func(g *search.Graph) (bool, error) {
			_, err := g.Examine(func() error {
				verdict, path, err := ltl.Check(e.budget.ctx, g, f, &atoms, fairness)
				if answer.Holds = verdict == formula.Holds; verdict == formula.Fails && certainOnly {
					answer.Run = &question.Run{Lasso: path.Lasso, Loop: path.Loop}
					answer.Run.Steps, err = g.Steps(path.Edges)
				}
				known = err == nil && (answer.Holds || answer.Run != nil)
				return err
			})
			return true, err
		})
		known = known && err == nil
	}
	return answer, known
}

// firing returns where a transition can fire again.
func (e *evaluation) firing(t int) truth {
	return e.until(truth{e.all(), e.all()}, e.atom(formula.CanFire(t)))
}

func (e *evaluation) live(transitions []int) (deaths question.Deaths, known bool) {
	deaths.All = true
	for _, t := range transitions {
		again := e.firing(t)
		if e.budget.ctx.Err() != nil {
			return deaths, false
		} else if e.complete() && !slices.Contains(again.surely, false) {
			continue
		}
		steps, dies := e.runTo(again.possibly.not())
		if deaths.All = deaths.All && dies; dies {
			deaths.Dying = append(deaths.Dying, t)
		}
		if dies && deaths.Run == nil {
			deaths.Run = &question.Run{Steps: steps}
		}
	}
	return deaths, deaths.All || len(deaths.Dying) > 0
}

func (e *evaluation) level(t int) (level question.Liveness, known bool) {
	deaths, known := e.live([]int{t})
	if !known || len(deaths.Dying) == 0 {
		return question.AlwaysAgain, known
	}
	fires := func(m move) bool { return m.step.Kind == system.Fire && int(m.step.Transition) == t }
	reaches := func(states set) bool {
		_, found := e.runTo(states)
		return found
	}
	switch bouncing := e.hasMove(func(m move) bool { return fires(m) && e.bounces(m) }, anyMove).surely; {
	case reaches(bouncing) || e.mayRepeat(e.all(), move.certain, fires)[0]:
		return question.InfinitelyOften, true
	case !e.complete() || e.mayRepeat(e.all(), anyMove, fires)[0]:
		return 0, false
	case !slices.ContainsFunc(e.moves, fires):
		return question.Dead, true
	}
	return question.FinitelyOften, reaches(e.hasMove(fires, anyMove).surely)
}
