package maymust

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A set has a truth for each state of a graph.
type set []bool

func (g *graph) where(test func(s int32) bool) set {
	members := make(set, g.size())
	for s := range g.size() {
		members[s] = test(s)
	}
	return members
}

func (g *graph) all() set { return slices.Repeat(set{true}, len(g.states)) }

func (a set) with(b set, combine func(x, y bool) bool) set {
	result := make(set, len(a))
	for s := range a {
		result[s] = combine(a[s], b[s])
	}
	return result
}

func (a set) not() set      { return a.with(a, func(x, _ bool) bool { return !x }) }
func (a set) and(b set) set { return a.with(b, func(x, y bool) bool { return x && y }) }
func (a set) or(b set) set  { return a.with(b, func(x, y bool) bool { return x || y }) }

func (a set) members() (states []int32) {
	for s, member := range a {
		if member {
			states = append(states, int32(s))
		}
	}
	return states
}

func (g *graph) open() set { return g.where(func(s int32) bool { return s >= g.expanded }) }

// deadlocks returns the states that surely have no step, and those that may have none.
func (g *graph) deadlocks() (surely, possibly set) {
	return g.where(func(s int32) bool { return s < g.expanded && len(g.movesOf(s)) == 0 }),
		g.where(func(s int32) bool { return !slices.ContainsFunc(g.movesOf(s), func(m move) bool { return m.must }) })
}

func (g *graph) allTargetsIn(m move, states set) bool {
	return !slices.ContainsFunc(g.targetsOf(m), func(target int32) bool { return !states[target] })
}

func (g *graph) someTargetIn(m move, states set) bool {
	return slices.ContainsFunc(g.targetsOf(m), func(target int32) bool { return states[target] })
}

func anyMove(move) bool     { return true }
func isUndo(m move) bool    { return m.step.Kind == system.Undo }
func isForward(m move) bool { return m.step.Kind != system.Undo }

// mayReach returns the states from which some such moves may lead through within to a target.
func (g *graph) mayReach(within, targets set, usable func(move) bool) set {
	reached := slices.Clone(targets)
	for queue := targets.members(); len(queue) > 0 && g.budget.poll(); queue = queue[1:] {
		for _, i := range g.movesInto(queue[0]) {
			if m := g.moves[i]; !reached[m.from] && within[m.from] && usable(m) {
				reached[m.from], queue = true, append(queue, m.from)
			}
		}
	}
	return reached
}

// mustStay returns the states from which such moves that must exist stay within for ever, or until one of ends.
func (g *graph) mustStay(within, ends set, usable func(move) bool) set {
	staying, options, spoilt := within.or(ends), make([]int32, g.size()), make([]bool, len(g.moves))
	for i, m := range g.moves {
		if spoilt[i] = !m.must || !usable(m) || !g.allTargetsIn(m, staying); !spoilt[i] {
			options[m.from]++
		}
	}
	lost := g.where(func(s int32) bool { return staying[s] && !ends[s] && options[s] == 0 }).members()
	for ; len(lost) > 0 && g.budget.poll(); lost = lost[1:] {
		staying[lost[0]] = false
		for _, i := range g.movesInto(lost[0]) {
			if from := g.moves[i].from; !spoilt[i] {
				if spoilt[i], options[from] = true, options[from]-1; options[from] == 0 && within[from] && !ends[from] {
					lost = append(lost, from)
				}
			}
		}
	}
	return staying
}

// mustReach returns the states from which steps can be chosen that lead through within to a target, whatever
// the forgotten past turns out to be. A history is finite, so a choice of undos alone cannot go on for ever.
func (g *graph) mustReach(within, targets set) set {
	reached, missing := make(set, g.size()), make([]int32, len(g.moves))
	for i, m := range g.moves {
		missing[i] = m.last - m.first
	}
	for queue := targets.members(); len(queue) > 0 && g.budget.ctx.Err() == nil; {
		for _, s := range queue {
			reached[s] = true
		}
		for ; len(queue) > 0 && g.budget.poll(); queue = queue[1:] {
			for _, i := range g.movesInto(queue[0]) {
				m := g.moves[i]
				if missing[i]--; missing[i] == 0 && m.must && within[m.from] && !reached[m.from] {
					reached[m.from], queue = true, append(queue, m.from)
				}
			}
		}
		queue = g.mustStay(within, reached, isUndo).and(reached.not()).members()
	}
	return reached
}

// mayStay returns the states from which some run may stay within for ever, or until it stops at one of ends.
// An endless run has endlessly many forward steps.
func (g *graph) mayStay(within, ends set) set {
	return g.mayReach(within, ends.and(within), anyMove).or(g.mayRepeat(within, anyMove, isForward))
}

// mayRepeat returns the states from which usable moves may stay within and take wanted ones again and again.
func (g *graph) mayRepeat(within set, usable, wanted func(move) bool) set {
	component, cyclic := g.components(within, usable), make(set, g.size())
	for _, m := range g.moves {
		if within[m.from] && usable(m) && wanted(m) && slices.ContainsFunc(g.targetsOf(m), func(s int32) bool { return component[s] == component[m.from] }) {
			cyclic[m.from] = true
		}
	}
	return g.mayReach(within, cyclic, usable)
}

// components numbers the strongly connected components of the states within, from 1, by Kosaraju's two searches.
func (g *graph) components(within set, usable func(move) bool) []int32 {
	type frame struct{ state, move, target int32 }
	var finished []int32
	var stack []frame
	unseen := slices.Clone(within)
	for root := range g.size() {
		if unseen[root] {
			unseen[root], stack = false, append(stack, frame{state: root})
		}
		for len(stack) > 0 && g.budget.poll() {
			f := &stack[len(stack)-1]
			switch moves := g.movesOf(f.state); {
			case int(f.move) == len(moves):
				finished, stack = append(finished, f.state), stack[:len(stack)-1]
			case !usable(moves[f.move]) || moves[f.move].first+f.target == moves[f.move].last:
				f.move, f.target = f.move+1, 0
			default:
				next := g.targets[moves[f.move].first+f.target]
				if f.target++; unseen[next] {
					unseen[next], stack = false, append(stack, frame{state: next})
				}
			}
		}
	}
	component := make([]int32, g.size())
	for _, root := range slices.Backward(finished) {
		if component[root] != 0 {
			continue
		}
		component[root] = root + 1
		for queue := []int32{root}; len(queue) > 0 && g.budget.poll(); queue = queue[1:] {
			for _, i := range g.movesInto(queue[0]) {
				if m := g.moves[i]; within[m.from] && component[m.from] == 0 && usable(m) {
					component[m.from], queue = root+1, append(queue, m.from)
				}
			}
		}
	}
	return component
}
