package checker

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A goal is a Reach question, for reading its answer.
type goal struct{ *question.Reach }

// goal asks for a state that satisfies a formula.
func (c *check) goal(target *formula.Formula) goal {
	return goal{about(c, c.whole().For(target), &question.Reach{Target: target})}
}

func (g goal) found() bool {
	answer, _ := g.Result()
	return answer.Found
}

func (g goal) absent() bool {
	answer, answered := g.Result()
	return answered && !answer.Found
}

// whyAbsent is empty if a plain search of the whole system showed it.
func (g goal) whyAbsent() string { return cmp.Or(g.Outcome().Reason, g.Model.Exact) }

// A wording turns the answer to a goal into a verdict, and puts the two answers into words.
type wording struct {
	holdsIfFound  bool
	found, absent string
	// absentAmong says the same as absent, of some runs that are named next.
	absentAmong string
	// violation, unless nil, says what is false at the end of a run.
	violation func(*play.Recorder) (*Violation, error)
}

// reach decides a property that turns on whether some state can be reached.
func (c *check) reach(target *formula.Formula, words wording) (Result, error) {
	g := c.goal(target)
	c.Ask(g.Reach)
	return c.concludeGoal(g, words)
}

func (c *check) concludeGoal(g goal, words wording) (Result, error) {
	answer, answered := g.Result()
	stopped := c.ctx.Err() != nil
	switch outcome := g.Outcome(); {
	case !answered && outcome.CoveredTokens > 0 && outcome.Err == nil:
		return c.unknownWithin(outcome, cmp.Or(words.absentAmong, "no such state among")), nil
	case !answered:
		return c.unknown(g)
	case !answer.Found:
		return decided(!words.holdsIfFound, nil, because(words.absent, g.whyAbsent()), g), nil
	case answer.Run == nil && (outcome.Limit != "" || stopped):
		return decided(words.holdsIfFound, nil, because(words.found, outcome.Reason+", but the search for a run there stopped: "+c.limit(outcome)), g), nil //nolint:nilerr // The verdict stands though the time is up.
	case answer.Run == nil:
		return decided(words.holdsIfFound, nil, because(words.found, outcome.Reason), g), nil
	}
	steps, note, err := c.bestRun(g.Reach, answer)
	if err != nil {
		return Result{}, err
	}
	r, err := c.record(steps)
	if err == nil {
		err = r.EndIn(g.Goal)
	}
	if err != nil {
		return Result{}, err
	}
	result := decided(words.holdsIfFound, r.Trace, because(words.found+" "+when(r.Trace), note), g)
	if words.violation != nil {
		result.Violation, err = words.violation(r)
	}
	return result, err
}

// bestRun improves on the run of an answer, if a bound may have hidden a shorter one or the options ask for the fastest.
func (c *check) bestRun(q *question.Reach, answer question.Reachability) (steps []system.Step, note string, err error) {
	if steps = answer.Run.Steps; answer.UnderBound {
		steps, err = search.Shorten(c.ctx, q.Model.System, q.Goal, steps, c.opts.NoReduce, c.opts.Options)
	}
	if !c.opts.Fastest || err != nil || q.Target == nil {
		return steps, "", err
	}
	steps, limit, err := search.Fastest(c.ctx, q.Model.System, q.Goal, steps, c.opts.Options)
	if limit != "" {
		return steps, "a faster run may exist, since " + limit, err
	}
	return steps, "no run is faster", err
}

func when(t *Trace) string {
	switch {
	case t.Time() > 0:
		return fmt.Sprintf("at time %d", t.Time())
	case len(t.Moves) == 0:
		return "at the start"
	case len(t.Moves) == 1:
		return "after 1 step"
	}
	return fmt.Sprintf("after %d steps", len(t.Moves))
}

func (c *check) reachable(f *formula.Formula) (Result, error) {
	return c.reach(f, wording{holdsIfFound: true, found: "such a state is reached", absent: "no reachable state satisfies it"})
}

var invariantWording = wording{found: "it is false in a state reached", absent: "it is true in every reachable state", absentAmong: "it is true in every state of"}

func (c *check) invariant(f *formula.Formula) (Result, error) {
	return c.reach(formula.Make(formula.Not, f), invariantWording)
}

// crowded says that some place has two tokens or more.
func (c *check) crowded() *formula.Formula {
	crowded := formula.Make(formula.Or)
	for _, place := range c.net.WholePlaces() {
		crowded.Args = append(crowded.Args, formula.Make(formula.Greater, formula.Tokens(place.Instances...), formula.Constant(1)))
	}
	return crowded
}

func (c *check) safe() (Result, error) {
	return c.reach(c.crowded(), wording{found: "a place holds two tokens or more", absent: "no place ever holds two tokens", absentAmong: "no place holds two tokens in"})
}

func (c *check) deadlockFree() (Result, error) {
	g, words := c.goal(formula.Make(formula.Deadlock)), wording{found: "a deadlock is reached", absent: "no reachable state is a deadlock", absentAmong: "no deadlock among"}
	if !c.whole().AlwaysUndoable() {
		c.Ask(g.Reach)
	} else if err := c.testInitialState(g); err != nil {
		return Result{}, err
	}
	result, err := c.concludeGoal(g, words)
	if result.Trace != nil {
		result.Reason = because(result.Reason, c.properEnd(result.Trace))
	}
	return result, err
}

// testInitialState answers the question of a deadlock where every other state has an undo.
func (c *check) testInitialState(g goal) error {
	r, err := c.record(nil)
	if err != nil {
		return err
	}
	dead, err := r.Meets(g.Goal, false)
	if err != nil {
		return &system.RunError{Err: err}
	}
	g.Answer(question.Reachability{Found: dead, Run: &question.Run{}}, question.Evidence{States: 1,
		Reason: "the latest step can always be undone, so only the initial state could be one. To find states with no way forward, ask reachable(stuck)"})
	return nil
}

// goals are many goals whose runs are not shown.
type goals []goal

func (c *check) goals(targets ...*formula.Formula) (all goals) {
	for _, target := range targets {
		g := c.goal(target)
		g.Untraced, all = true, append(all, g)
	}
	return all
}

func (all goals) questions() []question.Question {
	questions := make([]question.Question, len(all))
	for i, g := range all {
		questions[i] = g.Reach
	}
	return questions
}

func (all goals) someAbsent() bool { return slices.ContainsFunc(all, goal.absent) }

func (all goals) allFound() bool {
	return !slices.ContainsFunc(all, func(g goal) bool { return !g.found() })
}

// absent returns the indices of those that are, and why the first is.
func (all goals) absent() (indices []int, why string) {
	for i, g := range all {
		if g.absent() {
			indices, why = append(indices, i), cmp.Or(why, g.whyAbsent())
		}
	}
	return indices, why
}

// asAtFirst says that a place is as it was at the start, or that several have as many tokens in all.
func (c *check) asAtFirst(places []int) *formula.Formula {
	if len(places) == 1 {
		return formula.Of(petri.Quantity{Kind: petri.PlaceAtInitial, Place: places[0]})
	}
	initial := formula.Make(formula.Add)
	for _, place := range places {
		initial.Args = append(initial.Args, formula.Constant(c.net.Places[place].Tokens))
	}
	return formula.Make(formula.Equal, formula.Tokens(places...), initial)
}

func unchanging(place petri.ColouredNode) string {
	if len(place.Instances) > 1 {
		return "the number of tokens in " + place.Name + " never changes"
	}
	return place.Name + " never changes"
}

func (c *check) stableMarking() (Result, error) {
	places := c.net.WholePlaces()
	changed := make([]*formula.Formula, len(places))
	for i, place := range places {
		changed[i] = formula.Make(formula.Not, c.asAtFirst(place.Instances))
	}
	changes := c.goals(changed...)
	c.Pose(changes.questions()...)
	c.Wait(changes.someAbsent)
	if stable, why := changes.absent(); len(stable) > 0 {
		return decided(true, nil, because(unchanging(places[stable[0]]), why), changes[stable[0]]), nil
	} else if !changes.allFound() {
		return c.unknown(changes.questions()...)
	}
	return decided(false, nil, "every place changes in some run", changes.questions()...), nil
}
