package onthefly

import (
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A witness is a run that bears out the value of a CTL formula, as far as one run can.
type witness struct {
	*branching
	run question.Run
	end id
}

// show extends the run, at whose end a formula has a known value. It reports false if that is about all runs.
func (w *witness) show(n *node, v value) bool {
	is := func(n *node) func(id) bool { return func(s id) bool { return n.known(s) == yes } }
	switch {
	case n.op == formula.True:
	case n.op == formula.Not:
		return w.show(n.args[0], -v)
	case n.op == formula.And && v == no:
		return w.show(n.args[slices.IndexFunc(n.args, func(arg *node) bool { return arg.known(w.end) == no })], no)
	case n.op == formula.And:
		shown, before := true, len(w.run.Steps)
		for i := 0; i < len(n.args) && len(w.run.Steps) == before; i++ {
			shown = w.show(n.args[i], yes) && shown
		}
		return shown || len(w.run.Steps) > before
	case v == no:
		return false
	case n.op == formula.ExistsNext:
		w.step(is(n.args[0]))
		w.show(n.args[0], yes)
	case n.op == formula.ExistsUntil:
		steps, end, found := w.shortestRun(w.end, is(n), is(n.args[1]))
		if w.run.Steps, w.end = append(w.run.Steps, steps...), end; found {
			w.show(n.args[1], yes)
		}
	default:
		w.stay(is(n))
	}
	return w.ctx.Err() == nil
}

// step takes one to a wanted state, if there is one.
func (w *witness) step(wanted func(id) bool) bool {
	e := w.expand(w.end)
	for edge, step := range e.Steps {
		if to, met := w.find(e.State(edge)); met && wanted(to) {
			w.run.Steps, w.end = append(w.run.Steps, step), to
			return true
		}
	}
	return false
}

// stay goes on to a deadlock or round a cycle.
func (w *witness) stay(within func(id) bool) {
	positions := map[id]int{}
	for timeslice.Poll(w.ctx) == nil {
		positions[w.end] = len(w.run.Steps)
		if w.run.Lasso = w.step(func(s id) bool { _, seen := positions[s]; return seen }); w.run.Lasso {
			w.run.Loop = positions[w.end]
			return
		} else if !w.step(within) {
			return
		}
	}
}
