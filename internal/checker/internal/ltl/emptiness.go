package ltl

import (
	"context"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/checker/internal/eval"
	"github.com/rpncheck/rpncheck/internal/checker/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/props"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// Check decides f for all fair runs, with a lasso, or a prefix that nothing can mend, if
// it fails. The marks of g start with those of the atoms. The product with the automaton
// is built on the fly and left at the first violation. A context that ends gives props.Unknown.
func Check(ctx context.Context, g *statespace.Graph, f *props.Formula, atoms *eval.Atoms, fairness Fairness) (props.Verdict, *graphs.Path, error) {
	p := &product{g, g.NewReader(), newAutomaton(f, atoms), fairness}
	s := &search{product: p, ctx: ctx, ranks: &denseRanks{states: g.Len()}, inside: func(node) bool { return true }}
	var accepting []node
	for _, start := range p.starts() {
		if accepting == nil {
			accepting = s.from(start)
		}
	}
	visited := func(n node) bool { return s.ranks.get(n) != 0 }
	switch {
	case p.automaton.err != nil || ctx.Err() != nil:
		return props.Unknown, nil, p.automaton.err
	case accepting != nil:
		return props.Fails, p.lasso(accepting, visited), nil
	case s.doomed:
		path := &graphs.Path{}
		if !slices.ContainsFunc(p.starts(), p.dooms) {
			appendEdges(path, p.shortestWalk(p.starts(), visited, func(_ node, a arrow) bool { return p.dooms(a.to) }).arrows)
		}
		return props.Fails, path, nil
	case s.escapes || fairness.ForwardGraph:
		return props.Unknown, nil, nil
	}
	return props.Holds, nil, nil
}

// dooms reports whether the formula is violated at n whatever follows.
func (p *product) dooms(n node) bool {
	return slices.ContainsFunc(p.automaton.moves(int(n.mode/2)), func(m move) bool { return len(m.next) == 0 && p.allows(&m, n.state) })
}

// A search is Couvreur's: depth first, merging the components on its path as cycles close.
type search struct {
	*product
	ctx    context.Context
	inside func(node) bool
	// ranks gives each node of live its position there, counting from 1.
	ranks ranks
	live  []node
	roots []root
	// collect, if set, takes the accepting components instead of their being tested.
	collect func([]node)

	// escapes says that a violation might go on beyond the graph; doomed that one surely does.
	escapes, doomed bool
	entered         int
}

// A root is the first node of a component.
type root struct {
	rank uint32
	// always are the eventualities that every arrow of the component puts off, and
	// entering those that the arrow into it does.
	always, entering uint64
	cyclic           bool
}

func (r root) accepts() bool { return r.cyclic && r.always == 0 }

const finished = math.MaxUint32

type frame struct {
	node
	cursor
}

func (s *search) enter(a arrow) frame {
	s.live = append(s.live, a.to)
	s.ranks.set(a.to, uint32(len(s.live)))
	s.roots = append(s.roots, root{rank: uint32(len(s.live)), always: ^uint64(0), entering: a.postponed})
	if s.graph.Open.Has(a.to.state) || s.fairness.ForwardGraph {
		moves := s.automaton.moves(int(a.to.mode / 2))
		s.escapes = s.escapes || slices.ContainsFunc(moves, func(m move) bool { return s.allows(&m, a.to.state) })
		s.doomed = s.doomed || s.dooms(a.to)
	}
	s.entered++
	return frame{node: a.to}
}

// from returns a strongly connected set of nodes with a fair, accepting cycle, or nil.
func (s *search) from(start node) []node {
	if s.ranks.get(start) != 0 {
		return nil
	}
	const checkEvery = 1 << 12
	for frames := []frame{s.enter(arrow{to: start})}; len(frames) > 0; {
		f := &frames[len(frames)-1]
		a, ok := s.next(f.node, &f.cursor)
		if !ok {
			if fair := s.leave(f.node); fair != nil {
				return fair
			}
			frames = frames[:len(frames)-1]
			continue
		}
		switch rank := s.ranks.get(a.to); {
		case rank == finished || !s.inside(a.to):
		case rank == 0:
			if frames = append(frames, s.enter(a)); s.entered%checkEvery == 0 && (s.ctx.Err() != nil || s.automaton.err != nil) {
				return nil
			}
		default:
			if top := s.merge(rank, a.postponed); top.accepts() && s.fairness.Transitions == Unfair {
				return s.live[top.rank-1:]
			}
		}
	}
	return nil
}

func (s *search) merge(rank uint32, always uint64) root {
	top := len(s.roots) - 1
	for ; s.roots[top].rank > rank; top-- {
		always &= s.roots[top].always & s.roots[top].entering
	}
	s.roots = s.roots[:top+1]
	s.roots[top].always &= always
	s.roots[top].cyclic = true
	return s.roots[top]
}

// leave finishes the component of a node, if the node is its root.
func (s *search) leave(n node) (fair []node) {
	top := s.roots[len(s.roots)-1]
	if top.rank != s.ranks.get(n) {
		return nil
	}
	component := s.live[top.rank-1:]
	if top.accepts() && s.collect != nil {
		s.collect(slices.Clone(component))
	} else if top.accepts() {
		fair = s.fairPart(slices.Clone(component))
	}
	for _, member := range component {
		s.ranks.set(member, finished)
	}
	s.live, s.roots = s.live[:top.rank-1], s.roots[:len(s.roots)-1]
	return fair
}

type ranks interface {
	get(node) uint32
	set(node, uint32)
}

// denseRanks has a row for each mode that is reached.
type denseRanks struct {
	states uint32
	rows   [][]uint32
}

func (r *denseRanks) get(n node) uint32 {
	if int(n.mode) >= len(r.rows) || r.rows[n.mode] == nil {
		return 0
	}
	return r.rows[n.mode][n.state]
}

func (r *denseRanks) set(n node, rank uint32) {
	for int(n.mode) >= len(r.rows) {
		r.rows = append(r.rows, nil)
	}
	if r.rows[n.mode] == nil {
		r.rows[n.mode] = make([]uint32, r.states)
	}
	r.rows[n.mode][n.state] = rank
}

type sparseRanks map[node]uint32

func (r sparseRanks) get(n node) uint32       { return r[n] }
func (r sparseRanks) set(n node, rank uint32) { r[n] = rank }
