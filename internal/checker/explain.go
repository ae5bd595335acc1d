package checker

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// An Explanation puts the steps of a run, by index, in causal order.
type Explanation struct {
	// Causes has the steps that each directly depends on.
	Causes [][]int
	// Needed marks the steps that the outcome depends on. They have been replayed alone.
	Needed []bool
	// OfLastStep says that the outcome is just the last step, since no single state shows the verdict.
	OfLastStep bool
	// Net is the occurrence net of the run.
	Net *lang.Net
}

// CanExplain returns an error unless a net is a reversing or a place/transition net.
func CanExplain(net *lang.Net) error {
	if net.Class != lang.Reversing && net.Class != lang.PlaceTransition {
		return fmt.Errorf("only runs of reversing and place/transition nets can be explained, and %s is a %s net", net.Name, net.Class)
	}
	return nil
}

// explainBudget limits the steps that are replayed to find out which can be spared.
const explainBudget = 300_000

// Explain turns a trace into its occurrence net, and finds the steps that were only concurrent with its outcome.
func Explain(net *lang.Net, strategy lang.Strategy, trace *Trace) (*Explanation, error) {
	player, err := statespace.NewPlayer(net, strategy)
	if err = cmp.Or(err, CanExplain(net)); err != nil {
		return nil, err
	}
	start, steps, moves := player.Marking(), make([]statespace.Step, len(trace.Moves)), make([]statespace.Move, len(trace.Moves))
	for i, name := range trace.Steps() {
		if steps[i], err = statespace.ParseStep(net, name); err == nil {
			moves[i], err = player.Take(steps[i])
		}
		if err != nil {
			return nil, err
		}
	}
	p := newProcess(net, start, steps, moves)
	e := &Explanation{Causes: p.causes, OfLastStep: trace.goal == nil}
	suffices := func(needed []bool) bool {
		player.Restart()
		for i, step := range steps {
			if needed[i] && !player.Try(step) {
				return false
			}
		}
		if trace.goal == nil {
			return true
		}
		met, _ := player.Meets(trace.goal, false)
		return met
	}
	budget := explainBudget
	e.Needed = e.keep(func(step int, kept []bool) bool {
		budget -= len(steps)
		return e.OfLastStep && step == len(steps)-1 || !e.OfLastStep && (budget < 0 || !suffices(kept))
	})
	if !suffices(e.Needed) {
		e.Needed = slices.Repeat([]bool{true}, len(steps))
	}
	e.Net, err = lang.NewStructured(net.Name+"_run", &p.Structure, false)
	return e, err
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
