package ltl

import (
	"context"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/search"
)

// Check decides f for all fair runs, with a lasso, or a prefix that nothing can mend, if
// it fails. The marks of g start with those of the atoms. The product with the automaton
// is built on the fly and left at the first violation. A context that ends gives formula.Unknown.
func Check(ctx context.Context, g *search.Graph, f *formula.Formula, atoms *formula.Atoms, fairness question.Fairness) (formula.Verdict, *graphs.Path, error) {
	p := &product{graph: g, reader: g.NewReader(), automaton: NewAutomaton(ctx, f, atoms), fairness: fairness}
	s := p.newEmptiness(ctx, &denseRanks{product: p}, func(node) bool { return true })
	var accepting func(node) bool
	for _, start := range p.starts() {
		if accepting == nil {
			accepting = s.from(start)
		}
	}
	visited := func(n node) bool { return s.ranks.get(n) != 0 }
	switch {
	case ctx.Err() != nil:
		return formula.Unknown, nil, nil //nolint:nilerr // A time limit is no error.
	case p.automaton.Err != nil:
		return formula.Unknown, nil, p.automaton.Err
	case accepting != nil:
		return formula.Fails, p.lasso(accepting, visited), nil
	case s.doomed:
		path := &graphs.Path{}
		if !slices.ContainsFunc(p.starts(), p.dooms) {
			appendEdges(path, p.shortestWalk(p.starts(), visited, func(_ node, a arrow) bool { return p.dooms(a.to) }).arrows)
		}
		return formula.Fails, path, nil
	case s.escapes || fairness.UndosMissing:
		return formula.Unknown, nil, nil
	}
	return formula.Holds, nil, nil
}

// dooms reports whether the formula is violated at n whatever follows.
func (p *product) dooms(n node) bool {
	return slices.ContainsFunc(p.moves(n), Move.Final)
}

// The emptiness check is Couvreur's: depth first, merging the components on its path as cycles close.
type emptiness struct {
	*product
	ctx    context.Context
	inside func(node) bool
	// ranks gives each node of live its position there, from 1 to alive.
	ranks  ranks
	live   *lts.Stack[node]
	alive  uint32
	roots  *lts.Stack[root]
	frames *lts.Stack[frame]
	// collect, if set, takes the accepting components instead of their being tested.
	collect func([]node)

	// escapes says that a violation might go on beyond the graph; doomed that one surely does.
	escapes, doomed bool
	entered         int
}

func (p *product) newEmptiness(ctx context.Context, ranks ranks, inside func(node) bool) *emptiness {
	return &emptiness{
		product: p, ctx: ctx, inside: inside, ranks: ranks,
		live: search.NewStack[node](p.graph), roots: search.NewStack[root](p.graph), frames: search.NewStack[frame](p.graph),
	}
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

func (s *emptiness) enter(a arrow) {
	s.live.Push(a.to)
	s.alive++
	s.ranks.set(a.to, s.alive)
	s.roots.Push(root{rank: s.alive, always: ^uint64(0), entering: a.postponed})
	if s.graph.Open.Has(a.to.state) || s.fairness.UndosMissing {
		s.escapes = s.escapes || len(s.moves(a.to)) > 0
		s.doomed = s.doomed || s.dooms(a.to)
	}
	s.entered++
	s.frames.Push(frame{node: a.to})
}

// from returns the test for a strongly connected set of nodes with a fair, accepting cycle, or nil.
func (s *emptiness) from(start node) func(node) bool {
	if s.ranks.get(start) != 0 {
		return nil
	}
	const checkEvery = 1 << 12
	s.frames.Clear()
	for s.enter(arrow{to: start}); !s.frames.Empty(); {
		f := s.frames.Top()
		a, ok := s.next(f.node, &f.cursor)
		if !ok {
			if fair := s.leave(f.node); fair != nil {
				return members(fair)
			}
			s.frames.Pop()
			continue
		}
		switch rank := s.ranks.get(a.to); {
		case rank == finished || !s.inside(a.to):
		case rank == 0:
			if s.enter(a); s.entered%checkEvery == 0 && (s.ctx.Err() != nil || s.automaton.Err != nil) {
				return nil
			}
		default:
			if top := s.merge(rank, a.postponed); top.accepts() && s.fairness.Transitions == question.Unfair {
				return func(n node) bool { return s.ranks.get(n) >= top.rank && s.ranks.get(n) != finished }
			}
		}
	}
	return nil
}

func (s *emptiness) merge(rank uint32, always uint64) root {
	top := s.roots.Top()
	for ; top.rank > rank; top = s.roots.Top() {
		always &= top.always & top.entering
		s.roots.Pop()
	}
	top.always, top.cyclic = top.always&always, true
	return *top
}

// leave finishes the component of a node, if the node is its root.
func (s *emptiness) leave(n node) (fair []node) {
	top := *s.roots.Top()
	if top.rank != s.ranks.get(n) {
		return nil
	}
	s.roots.Pop()
	defer func(before int64) { s.claimed = before }(s.claimed)
	var component []node
	for ; s.alive >= top.rank; s.alive-- {
		member := *s.live.Top()
		if s.ranks.set(member, finished); top.accepts() {
			component = appendClaiming(s.product, component, member)
		}
		s.live.Pop()
	}
	if top.accepts() && s.collect != nil {
		s.collect(component)
	} else if top.accepts() {
		return s.fairPart(component)
	}
	return nil
}

type ranks interface {
	get(node) uint32
	set(node, uint32)
}

// denseRanks has a row for each mode that is reached.
type denseRanks struct {
	product *product
	rows    [][]uint32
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
		r.product.claim(4 * int64(r.product.graph.Len()))
		r.rows[n.mode] = make([]uint32, r.product.graph.Len())
	}
	r.rows[n.mode][n.state] = rank
}

type sparseRanks map[node]uint32

func (r sparseRanks) get(n node) uint32       { return r[n] }
func (r sparseRanks) set(n node, rank uint32) { r[n] = rank }
