// Package explain puts the steps of a run in causal order, and finds those that its outcome rests on.
//
// It builds the occurrence net of the run, a process in the sense of Goltz and Reisig, with a copy of a
// condition for each reader. Causes that leave no token, and the needed steps, are confirmed by replaying the run without them.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An Explanation puts the steps of a run, by index, in causal order.
type Explanation struct {
	// Causes has the steps that each directly depends on.
	Causes [][]int
	// Needed marks the steps that the outcome depends on. They have been replayed alone.
	Needed []bool
	// OfLastStep says that the outcome is just the last step, since no single state shows the verdict.
	OfLastStep bool
	// Partial says that the run was too long to try every step, so some causes may be missing and some needed steps idle.
	Partial bool
	// Net is the occurrence net of the run.
	Net *petri.Net
}

// Applies returns an error unless a net is a reversing, a place/transition or a token-history net.
func Applies(net *petri.Net) error {
	if net.Class != petri.Reversing && net.Class != petri.PlaceTransition && net.Class != petri.TokenHistory {
		return fmt.Errorf("only runs of reversing, place/transition and token-history nets can be explained, and %s is a %s net", net.Name, net.Class)
	}
	return nil
}

// explainBudget limits the steps that are replayed to find causes, and again to find which steps can be spared.
const explainBudget = 300_000

// Run turns a trace into its occurrence net, and finds the steps that were only concurrent with its outcome.
// If ctx ends, the explanation is partial, or else the error is the cause of that.
func Run(ctx context.Context, net *petri.Net, strategy petri.Strategy, trace *play.Trace) (*Explanation, error) {
	player, err := play.NewPlayer(net, strategy)
	if err = cmp.Or(err, Applies(net)); err != nil {
		return nil, err
	}
	steps := make([]system.Step, len(trace.Moves))
	for i, move := range trace.Moves {
		if steps[i], err = player.Parse(move.Step); err == nil && net.Declare != nil {
			err = player.Advance(steps[i]) // The state says which copy the next activity is.
		}
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return nil, err
		}
	}
	player.Restart()
	if strategy == petri.DefaultStrategy {
		strategy = net.Strategy
	}
	run, err := recordRun(ctx, net, strategy, player, steps)
	if err != nil {
		return nil, err
	}
	p := newProcess(run)
	for i, f := range run.steps {
		if p.add(system.StepName(net, steps[i]), f); ctx.Err() != nil {
			break
		}
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	p.finish()
	e := &Explanation{Causes: p.suppliers, OfLastStep: play.GoalOf(trace) == nil}
	try := func(i int) bool { return player.Try(steps[i]) }
	if net.Class == petri.TokenHistory {
		try = func(i int) bool { return play.Retake(player, steps[i].Transition, run.moves[i]) }
	}
	e.addEnablers(ctx, player, try, run.steps)
	e.findNeeded(ctx, player, try, play.GoalOf(trace))
	e.Net, err = petri.NewStructured(net.Name+"_run", &p.Structure, false)
	return e, err
}

// addEnablers finds the causes that give no token: a step that changed what a later one tests is a
// cause if the later one cannot be taken without it, though all its other causes can.
func (e *Explanation) addEnablers(ctx context.Context, player *play.Player, try func(step int) bool, footprints []footprint) {
	lastTest := map[int]int{}
	for i, f := range footprints {
		for _, resource := range f.tests {
			lastTest[resource] = i
		}
	}
	budget := explainBudget
	for left, f := range slices.Backward(footprints) {
		end := 0
		for _, resource := range f.writes {
			end = max(end, lastTest[resource])
		}
		if end <= left {
			continue
		}
		if budget -= end; budget < 0 || ctx.Err() != nil {
			e.Partial = true
			return
		}
		player.Restart()
		lost := make([]bool, end+1)
		for i := range lost {
			if lost[i] = i == left || !try(i); !lost[i] || slices.ContainsFunc(e.Causes[i], func(cause int) bool { return lost[cause] }) {
				continue
			}
			if i != left && slices.ContainsFunc(footprints[i].tests, func(resource int) bool { return slices.Contains(f.writes, resource) }) {
				at, _ := slices.BinarySearch(e.Causes[i], left)
				e.Causes[i] = slices.Insert(e.Causes[i], at, left)
			}
		}
	}
}

// findNeeded marks steps that, replayed alone, still meet the goal, or with none still allow the last step.
func (e *Explanation) findNeeded(ctx context.Context, player *play.Player, try func(step int) bool, goal system.Goal) {
	steps := len(e.Causes)
	suffices := func(needed []bool) bool {
		player.Restart()
		for i := range steps {
			if needed[i] && (ctx.Err() != nil || !try(i)) {
				return false
			}
		}
		if goal == nil {
			return true
		}
		met, _ := player.Meets(goal, false)
		return met
	}
	isOutcome := func(step int, _ []bool) bool { return goal == nil && step == steps-1 }
	if e.Needed = e.keep(isOutcome); goal == nil && suffices(e.Needed) {
		return
	}
	budget := explainBudget
	e.Needed = e.keep(func(step int, rest []bool) bool {
		if budget -= steps; ctx.Err() != nil {
			budget = -1
		}
		e.Partial = e.Partial || budget < 0
		return isOutcome(step, rest) || budget < 0 || !suffices(rest)
	})
	if !suffices(e.Needed) {
		e.Needed, e.Partial = slices.Repeat([]bool{true}, steps), e.Partial || ctx.Err() != nil
	}
}

// keep goes back through the run. A step stays if one that stays depends on it, or if it is missed among the rest.
func (e *Explanation) keep(missed func(step int, rest []bool) bool) []bool {
	kept, pinned := slices.Repeat([]bool{true}, len(e.Causes)), make([]bool, len(e.Causes))
	for step, causes := range slices.Backward(e.Causes) {
		kept[step] = false
		kept[step] = pinned[step] || missed(step, kept)
		for _, cause := range causes {
			pinned[cause] = pinned[cause] || kept[step]
		}
	}
	return kept
}
