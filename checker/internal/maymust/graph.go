package maymust

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A graph is the states of an abstraction that can be reached, in breadth-first order from 0.
type graph struct {
	budget   *budget
	marker   marker
	counters *counters
	states   []state
	// expanded is the number of states whose moves are known. Anything may follow the others.
	expanded int32
	// firstMove has an entry for each expanded state, and one more.
	firstMove []int32
	moves     []move
	targets   []int32
	// entering has, from firstEntering on for each state, the moves that may lead there.
	firstEntering, entering []int32
	// parabolic says that every state which can be reached from another can be reached by undos and then forward steps.
	parabolic bool
	// exact says that every move must exist and has one target, so the graph is bisimilar to the system.
	exact bool
}

type state struct {
	node
	vector int32
}

// A move is a step of some of the states that an abstract state stands for, or if it must exist of all of them.
type move struct {
	step        system.Step
	from        int32
	first, last int32
	must        bool
}

// certain moves can be replayed: the step exists, and leads to a known abstract state.
func (m move) certain() bool { return m.must && m.last == m.first+1 }

func (g *graph) size() int32 { return int32(len(g.states)) }

func (g *graph) complete() bool { return g.expanded == g.size() }

func (g *graph) movesOf(s int32) []move {
	if s >= g.expanded {
		return nil
	}
	return g.moves[g.firstMove[s]:g.firstMove[s+1]]
}

func (g *graph) targetsOf(m move) []int32 { return g.targets[m.first:m.last] }

// A learner is an abstraction that assumes something of the net, and finds out as it goes whether that is so.
type learner interface {
	// stale reports whether the assumption has been changed since it was last asked.
	stale() bool
}

// build expands states until all are, or the budget ends.
func build(b *budget, a abstraction, marks marker, c *counters, margin int64) (*graph, error) {
	// What a learner has to learn it mostly learns early, so small graphs are tried first.
	for limit := min(256, b.nodes); ; {
		c.reset(margin)
		g := &graph{budget: b, marker: marks, counters: c, states: []state{{}}, firstMove: []int32{0}, exact: true}
		numbers := map[state]int32{{}: 0}
		l, learns := a.(learner)
		for stale := false; !stale; limit = min(4*limit, b.nodes) {
			if err := g.grow(a, numbers, limit); err != nil {
				return nil, err
			}
			if stale = learns && l.stale(); stale && b.left <= 0 {
				return nil, errTooLarge
			} else if !stale && (g.complete() || limit == b.nodes || b.left <= 0) {
				g.index()
				return g, nil
			} else if stale {
				break
			}
		}
	}
}

func (g *graph) grow(a abstraction, numbers map[state]int32, limit int) (err error) {
	add := func(step system.Step, must bool, targets ...node) {
		m := move{step: step, from: g.expanded, first: int32(len(g.targets)), must: must}
		vectors, tooLarge := g.counters.after(g.states[m.from].vector, step)
		for _, target := range targets {
			for _, vector := range vectors {
				next := state{target, vector}
				number, known := numbers[next]
				if !known {
					number = g.size()
					numbers[next], g.states = number, append(g.states, next)
				}
				g.targets = append(g.targets, number)
			}
		}
		if m.last, err = int32(len(g.targets)), cmp.Or(err, tooLarge); m.last > m.first {
			g.moves, g.exact = append(g.moves, m), g.exact && m.certain()
		}
	}
	for before := len(g.targets); !g.complete() && len(g.states) < limit && g.budget.spend(2+len(g.targets)-before); g.expanded++ {
		before = len(g.targets)
		if err := cmp.Or(a.expand(g.states[g.expanded].node, add), err); err != nil {
			return err
		}
		g.firstMove = append(g.firstMove, int32(len(g.moves)))
	}
	return nil
}

func (g *graph) index() {
	g.firstEntering, g.entering = make([]int32, g.size()+2), make([]int32, len(g.targets))
	for _, target := range g.targets {
		g.firstEntering[target+2]++
	}
	for s := range g.size() {
		g.firstEntering[s+2] += g.firstEntering[s+1]
	}
	for i, m := range g.moves {
		for _, target := range g.targetsOf(m) {
			g.entering[g.firstEntering[target+1]] = int32(i)
			g.firstEntering[target+1]++
		}
	}
}

func (g *graph) movesInto(s int32) []int32 {
	return g.entering[g.firstEntering[s]:g.firstEntering[s+1]]
}

// bounces reports whether a forward move can surely be undone at once, which leads back to the same state.
func (g *graph) bounces(m move) bool {
	undo := m.step
	undo.Kind = system.Undo
	return m.step.Kind == system.Fire && m.certain() &&
		slices.ContainsFunc(g.movesOf(g.targets[m.first]), func(back move) bool { return back.step == undo && back.must })
}

// pathTo returns the certain moves of a shortest path from a state, through within, to a target.
func (g *graph) pathTo(from int32, within, targets set) (path []move, end int32, found bool) {
	via := map[int32]int32{from: -1}
	for queue := []int32{from}; len(queue) > 0 && g.budget.poll(); queue = queue[1:] {
		if end = queue[0]; targets[end] {
			for s := end; s != from; s = g.moves[via[s]].from {
				path = append(path, g.moves[via[s]])
			}
			slices.Reverse(path)
			return path, end, true
		}
		for i, m := range g.movesOf(end) {
			if _, seen := via[g.targets[m.first]]; within[end] && m.certain() && !seen {
				via[g.targets[m.first]], queue = g.firstMove[end]+int32(i), append(queue, g.targets[m.first])
			}
		}
	}
	return nil, from, false
}

func stepsOf(path []move) []system.Step {
	steps := make([]system.Step, len(path))
	for i, m := range path {
		steps[i] = m.step
	}
	return steps
}
