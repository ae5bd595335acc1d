package play

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// shortenBudget limits the steps that are replayed to shorten one run.
const shortenBudget = 60_000

// Shorten leaves out ever smaller stretches of a run, and whatever they enabled, as long as it still
// meets the goal. withStates is as for Player.Meets.
func Shorten(ctx context.Context, net *petri.Net, strategy petri.Strategy, run []system.Step, goal system.Goal, withStates bool) []system.Step {
	player, err := NewPlayer(net, strategy)
	if err != nil {
		return run
	}
	budget := shortenBudget
	for gap := len(run) / 2; gap > 0; gap /= 2 {
		for at := 0; at < len(run) && budget > 0; budget -= len(run) + len(net.Transitions)/8 {
			player.Restart()
			shorter := slices.DeleteFunc(slices.Concat(run[:at], run[min(at+gap, len(run)):]), func(step system.Step) bool {
				return ctx.Err() != nil || !player.Try(step)
			})
			if met, _ := player.Meets(goal, withStates); ctx.Err() != nil {
				return run
			} else if met {
				run = shorter
			} else {
				at += gap
			}
		}
	}
	return run
}
