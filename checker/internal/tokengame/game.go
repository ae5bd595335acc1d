// Package tokengame takes random runs of a place/transition net, at a cost for each step that follows what it changes.
// A run may be aimed at a formula, by going back from what the formula lacks to a transition that is enabled.
package tokengame

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A game is a marking with its enabled transitions. It is also the system that formulas are compiled for.
type game struct {
	net system.Vectors
	// cells has the count of each place, and then for each transition the number of its needs that are not met.
	cells, initial system.State
	needers        [][]need
	// plenty is, for each place, a count from which on more tokens make no difference.
	plenty []int64
	// position has that of each transition in enabled, if it is there.
	enabled, position []int32
	run               []int32
	// changed has the cells that the latest step changed in a way that a formula can see.
	changed []int32
	work    int64
}

type need struct {
	transition  int32
	least, most int64
}

func newGame(net system.Vectors) *game {
	places := len(net.Initial)
	g := &game{net: net, initial: make(system.State, places+len(net.Rules)), needers: make([][]need, places), plenty: make([]int64, places), position: make([]int32, len(net.Rules))}
	for place, count := range net.Initial {
		g.initial[place] = uint64(count)
	}
	for t, rule := range net.Rules {
		for _, n := range rule.Needs {
			g.needers[n.Place] = append(g.needers[n.Place], need{int32(t), n.Least, n.Most})
			if g.plenty[n.Place] = max(g.plenty[n.Place], n.Least); n.Most < system.Unlimited {
				g.plenty[n.Place] = max(g.plenty[n.Place], n.Most+1)
			}
			g.initial[places+t] += uint64(system.Truth(!n.Met(net.Initial[n.Place])))
		}
	}
	return g
}

func (g *game) Initial() system.State        { return g.initial }
func (g *game) NewExpander() system.Expander { return nil }

func (g *game) Probe(q petri.Quantity) system.Probe {
	if q.Kind != petri.TokenCount {
		return nil
	}
	return func(s system.State) int64 { return int64(s[q.Place]) }
}

// overCells returns f in terms of the cells, or nil if it reads more than counts and enabled transitions.
func (g *game) overCells(f *formula.Formula) *formula.Formula {
	switch q := f.Quantity; {
	case f.Op == formula.Enabled:
		return formula.Make(formula.Equal, formula.Tokens(len(g.net.Initial)+f.Transition), formula.Constant(0))
	case f.Op == formula.Measure && q.Kind == petri.PlaceAtInitial:
		return formula.Make(formula.Equal, formula.Tokens(q.Place), formula.Constant(g.net.Initial[q.Place]))
	case len(f.Args) == 0:
		return f
	}
	args := make([]*formula.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = g.overCells(arg)
	}
	return formula.Make(f.Op, args...)
}

// Reads reports whether a game can look for a state formula.
func Reads(f *formula.Formula) bool { return isDeadlock(f) || ReadsCells(f) }

func isDeadlock(f *formula.Formula) bool { return f.Op == formula.Deadlock || f.Op == formula.Stuck }

// ReadsCells reports whether a formula speaks only of counts and enabled transitions.
func ReadsCells(f *formula.Formula) bool {
	if f.Op == formula.Measure {
		return f.Quantity.Kind == petri.TokenCount || f.Quantity.Kind == petri.PlaceAtInitial
	}
	return !isDeadlock(f) && f.Op != formula.Undoable && !slices.ContainsFunc(f.Args, func(arg *formula.Formula) bool { return !ReadsCells(arg) })
}

func (g *game) count(place int) int64 { return int64(g.cells[place]) }

func (g *game) isEnabled(t int32) bool { return g.cells[len(g.net.Initial)+int(t)] == 0 }

func (g *game) restart() {
	g.cells, g.enabled, g.run, g.changed = append(g.cells[:0], g.initial...), g.enabled[:0], g.run[:0], g.changed[:0]
	for t := range int32(len(g.net.Rules)) {
		if g.isEnabled(t) {
			g.position[t], g.enabled = int32(len(g.enabled)), append(g.enabled, t)
		}
	}
	g.work += int64(len(g.cells))
}

// fire reports false if a count gets too large, after which the game must be restarted.
func (g *game) fire(t int32) bool {
	const stepWork = 16
	g.run, g.changed, g.work = append(g.run, t), g.changed[:0], g.work+stepWork
	for _, e := range g.net.Rules[t].Effects {
		before := g.count(e.Place)
		kept := before * system.Truth(!e.Reset)
		if e.Add > math.MaxInt64-kept {
			return false
		}
		after := kept + e.Add
		g.cells[e.Place], g.changed = uint64(after), append(g.changed, int32(e.Place))
		if g.work += 2; min(before, after) < g.plenty[e.Place] {
			g.reconsider(e.Place, before, after)
		}
	}
	return true
}

func (g *game) reconsider(place int, before, after int64) {
	g.work += int64(len(g.needers[place]))
	for _, n := range g.needers[place] {
		was, is := n.least <= before && before <= n.most, n.least <= after && after <= n.most
		if was == is {
			continue
		}
		t, cell := n.transition, int32(len(g.net.Initial))+n.transition
		switch unmet := g.cells[cell]; {
		case is && unmet == 1:
			g.position[t], g.enabled, g.changed = int32(len(g.enabled)), append(g.enabled, t), append(g.changed, cell)
		case was && unmet == 0:
			last := g.enabled[len(g.enabled)-1]
			g.enabled[g.position[t]], g.position[last] = last, g.position[t]
			g.enabled, g.changed = g.enabled[:len(g.enabled)-1], append(g.changed, cell)
		}
		g.cells[cell] += uint64(system.Truth(was) - system.Truth(is))
	}
}

func (g *game) steps() []system.Step {
	steps := make([]system.Step, len(g.run))
	for i, t := range g.run {
		steps[i].Transition = t
	}
	return steps
}
