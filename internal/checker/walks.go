package checker

import (
	"cmp"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/reduce"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// walkBudget is a second or two of work, as the search counts it.
const walkBudget = 150_000_000

// walk takes random runs in turn through the system itself, for all quarries at once, and
// through each quarry's reduction, whose stubborn sets steer towards it.
func (r *race) walk() {
	if !reduce.Allows(r.ctx, reduce.Walks) {
		return
	}
	var goals []system.Goal
	for _, e := range r.entrants {
		goals = append(goals, e.goal)
	}
	plain, guided := search.NewWalker(r.sys, goals, r.opts.Options), make([]*search.Walker, len(r.entrants))
	// Each walker has a budget of its own, so that what it finds does not depend on when the others stop.
	type allowance struct{ steps, work int64 }
	share := allowance{cmp.Or(r.opts.MaxStates, math.MaxInt64), walkBudget / 2}
	left := slices.Repeat([]allowance{{share.steps, share.work / int64(len(r.entrants))}}, len(r.entrants))
	for busy := true; busy && r.ctx.Err() == nil; {
		if busy = share.steps > 0 && share.work > 0; busy {
			steps, work := plain.Walk(r.ctx, share.steps, share.work, func(i int, run []system.Step) {
				r.answer(r.entrants[i], answer{run: run, methods: []reduce.Method{reduce.Walks}})
			})
			share = allowance{share.steps - steps, share.work - work}
		}
		for i, e := range r.entrants {
			if len(r.entrants) > mostReduced || e.ctx.Err() != nil || left[i].steps <= 0 || left[i].work <= 0 || e.reduced() == nil {
				continue
			}
			reduced := e.reduced()
			if guided[i] == nil {
				guided[i] = search.NewWalker(reduced.System(), []system.Goal{reduced.goal}, r.opts.Options)
			}
			steps, work := guided[i].Walk(e.ctx, left[i].steps, left[i].work, func(_ int, run []system.Step) {
				r.answer(e, answer{run: reduced.lift(run), methods: append(reduced.methods(), reduce.Walks)})
			})
			left[i], busy = allowance{left[i].steps - steps, left[i].work - guidedCost*work}, true
		}
	}
}

// guidedCost is how much dearer a step is with stubborn sets.
const guidedCost = 4

// shortenBudget limits the steps that are replayed to shorten one run.
const shortenBudget = 60_000

// shorten leaves out ever smaller stretches of a run, and whatever they enabled, as long as it still meets the goal.
func (c *checking) shorten(run []system.Step, goal system.Goal) ([]system.Step, error) {
	player, err := play.NewPlayer(c.net, c.opts.Strategy)
	if err != nil {
		return nil, err
	}
	budget := shortenBudget
	for gap := len(run) / 2; gap > 0; gap /= 2 {
		for at := 0; at < len(run) && budget > 0; budget -= len(run) + len(c.net.Transitions)/8 {
			player.Restart()
			shorter := slices.DeleteFunc(slices.Concat(run[:at], run[min(at+gap, len(run)):]), func(step system.Step) bool { return !player.Try(step) })
			if met, _ := player.Meets(goal, false); met {
				run = shorter
			} else {
				at += gap
			}
		}
	}
	return run, nil
}
