package ltl

import (
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A fairnessRecord records which transitions are enabled at some nodes and fired by some arrows.
type fairnessRecord struct {
	*product
	nodes   int
	enabled map[int]int
	fired   map[int]bool
}

func (p *product) newFairnessRecord() *fairnessRecord {
	return &fairnessRecord{p, 0, map[int]int{}, map[int]bool{}}
}

// firing returns the transition that an edge fires forwards, or -1.
func (p *product) firing(s uint32, edge int) int {
	if edge == stutter || p.reader.Label(s, edge).Kind() != system.Fire {
		return -1
	}
	return p.reader.Label(s, edge).Transition()
}

func (p *product) enabledAt(s uint32) (transitions []int) {
	for edge := range p.reader.Out(s) {
		if t := p.firing(s, edge); t >= 0 {
			transitions = append(transitions, t)
		}
	}
	slices.Sort(transitions)
	return slices.Compact(transitions)
}

func (l *fairnessRecord) visit(n node) {
	l.nodes++
	for _, t := range l.enabledAt(n.state) {
		l.enabled[t]++
	}
}

func (l *fairnessRecord) take(from node, a arrow) { l.fired[l.firing(from.state, int(a.edge))] = true }

// starved lists the transitions that a run through all that was recorded would be unfair to.
func (l *fairnessRecord) starved() (transitions []int) {
	for t, count := range l.enabled {
		if !l.fired[t] && (l.fairness.Transitions == question.Strong || count == l.nodes) {
			transitions = append(transitions, t)
		}
	}
	slices.Sort(transitions)
	return transitions
}

func members(nodes []node) func(node) bool {
	set := nodeSet{}
	for _, n := range nodes {
		set.add(n)
	}
	return set.has
}

// A node takes nodeBytes in a list, and about splitBytes while its component is split: its sparse rank and its place in a part.
const nodeBytes, splitBytes = 8, 48

// fairPart returns a strongly connected part of an accepting component that is accepting
// and starves no transition, or nil. It drops the nodes that cannot be on a fair cycle and
// splits what is left, until nothing changes. What an open state enables is not known.
func (s *emptiness) fairPart(component []node) []node {
	s.claim(nodeBytes * int64(len(component)))
	for work := [][]node{component}; len(work) > 0 && s.ctx.Err() == nil; {
		nodes := work[len(work)-1]
		work = work[:len(work)-1]
		l, inside := s.newFairnessRecord(), members(nodes)
		for _, n := range nodes {
			l.visit(n)
			s.each(n, func(a arrow) bool {
				if inside(a.to) {
					l.take(n, a)
				}
				return true
			})
		}
		starved := l.starved()
		rest := slices.DeleteFunc(slices.Clone(nodes), func(n node) bool {
			return s.graph.Open.Has(n.state) || len(starved) > 0 &&
				slices.ContainsFunc(s.enabledAt(n.state), func(t int) bool { return slices.Contains(starved, t) })
		})
		if len(rest) == len(nodes) {
			return nodes
		}
		before := s.claimed
		s.claim(splitBytes * int64(len(rest)))
		split := s.newEmptiness(s.ctx, sparseRanks{}, members(rest))
		split.collect = func(part []node) { work = append(work, part) }
		for _, n := range rest {
			split.from(n)
		}
		s.claimed = before
	}
	return nil
}

// lasso builds a short run into a fair, accepting set of nodes and round it.
func (p *product) lasso(inside, visited func(node) bool) *graphs.Path {
	path := &graphs.Path{Lasso: true}
	var cycle walk
	if i := slices.IndexFunc(p.starts(), inside); i >= 0 {
		cycle.start = p.starts()[i]
	} else {
		stem := p.shortestWalk(p.starts(), visited, func(_ node, a arrow) bool { return inside(a.to) })
		appendEdges(path, stem.arrows)
		cycle.start = stem.end()
	}
	always, l := ^uint64(0), p.newFairnessRecord()
	extend := func(wanted func(from node, a arrow) bool) {
		for _, a := range p.shortestWalk([]node{cycle.end()}, inside, wanted).arrows {
			if always &= a.postponed; p.fairness.Transitions != question.Unfair {
				l.visit(a.to)
				l.take(cycle.end(), a)
			}
			cycle.arrows = append(cycle.arrows, a)
		}
	}
	for closed := false; !closed; {
		switch starved := l.starved(); {
		case always != 0:
			extend(func(_ node, a arrow) bool { return always&^a.postponed != 0 })
		case cycle.end() != cycle.start:
			extend(func(_ node, a arrow) bool { return a.to == cycle.start })
		case len(starved) > 0:
			extend(func(from node, a arrow) bool {
				return p.firing(from.state, int(a.edge)) == starved[0] ||
					p.fairness.Transitions == question.Weak && !slices.Contains(p.enabledAt(a.to.state), starved[0])
			})
		default:
			closed = true
		}
	}
	path.Loop = len(path.Edges)
	appendEdges(path, cycle.arrows)
	return path
}
