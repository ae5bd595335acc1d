package search

import (
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/partitioned"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// NewStack returns a stack for a check on g, which moves to disk as it grows. T must hold no pointers.
func NewStack[T any](g *Graph) *lts.Stack[T] { return lts.NewStack[T](g.Graph) }

// A Graph is a state space with its edges, or the part of one that lies within a limit.
type Graph struct {
	*lts.Graph
	// Partitioned is set if the search was spread. Checks must then use it, since the rest is only this rank's share.
	Partitioned *partitioned.Graph
	sys         system.System
	ctx         context.Context
	// A partitioned graph keeps the states on disk, and on rank 0 the cluster, until it is closed.
	disk    *store.Disk
	cluster *Cluster
}

// graph returns the graph if it is wanted, and otherwise drops it. It adds to an earlier error.
func (s *search) graph(wanted bool, err error) (*Graph, error) {
	g := &Graph{Graph: s.builder.Graph(), sys: s.limited(), ctx: s.ctx}
	if wanted && s.group != nil {
		local := partitioned.Local{Graph: g.Graph, Steps: s.stepsAlong}
		for p := range store.Partitions {
			local.Numbers[p], local.Counts[p] = s.builder.Numbers(p), uint32(s.states.End(p))
		}
		initial := s.stretch(0).keyOf(s.sys.Initial())
		local.Initial = partitioned.State{Rank: uint32(initial.Owner(s.ranks)), ID: store.Target(store.NewID(initial.Partition(), 0))}
		g.Partitioned, err = s.backwards.Graph(s.group, local)
		g.disk, wanted = s.disk, err == nil
	} else if s.backwards != nil {
		err = errors.Join(err, s.backwards.Close())
	}
	if !wanted {
		return nil, errors.Join(err, g.Close())
	}
	return g, nil
}

func (s *search) stateOf(id store.ID) partitioned.State {
	local, _ := s.local(id)
	return partitioned.State{Rank: uint32(id >> s.rankShift), ID: store.Target(local)}
}

func (s *search) stepsAlong(states []partitioned.State) ([]system.Step, error) {
	path := make([]store.ID, len(states))
	for i, state := range states {
		path[i] = state.ID.ID() | store.ID(state.Rank)<<s.rankShift
	}
	tails, err := s.tailsAlong([][]store.ID{path})
	if errors.Is(err, errStopped) {
		// The group knows that.
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return tails[0].steps, nil
}

func (g *Graph) close() error {
	if g.Partitioned == nil {
		return g.Close()
	}
	defer g.cluster.end()
	return errors.Join(g.Partitioned.Close(), g.release())
}

func (g *Graph) release() error { return errors.Join(g.Close(), g.disk.Close()) }

// Under returns the graph for a check that is abandoned once ctx ends.
func (g *Graph) Under(ctx context.Context) *Graph {
	return &Graph{Graph: g.Graph, sys: g.sys, ctx: ctx}
}

// NewReader returns a reader that watches the context, so no check on a graph needs to.
func (g *Graph) NewReader() *lts.Reader { return g.Graph.NewReader(g.ctx) }

// Poll abandons the check at hand if its context has ended.
func (g *Graph) Poll() { lts.Poll(g.ctx) }

// A GraphQuery says what a graph is to record besides the targets of its edges.
type GraphQuery struct {
	// Marks may not read where steps lead.
	Marks  []system.Goal
	Labels bool
	// Query has goals to look for on the way. If it has a Space, they and the marks may read only the
	// kinds and transitions of steps.
	Query
}

// WithGraphs passes the graph of sys to use. Where sys needs a bound, it does so for each
// bound that Within would try, until use reports that it has seen enough. A graph
// is valid only during the call, and a context that ends yields none. If there is an
// error, nothing that use found can be trusted.
func WithGraphs(ctx context.Context, sys system.System, gq GraphQuery, opts Options, use func(*Graph) (enough bool, err error)) (Outcome, error) {
	gq.graph = &gq
	return raiseBound(sys, gq.Query, opts, func(sys system.System, q Query) (Outcome, error) {
		out, err := Search(ctx, sys, q, opts)
		if out.graph == nil {
			return out, err
		}
		var enough bool
		if err == nil {
			// Only Examine can say that memory is short, so use must pass it each check that may Require some.
			_, err = out.graph.Guard(func() (err error) {
				enough, err = use(out.graph)
				return err
			})
		}
		if ctx.Err() != nil && !enough {
			out.stop, out.Complete, out.Limit = cancelled, false, context.Cause(ctx).Error()
		}
		if err = errors.Join(err, out.graph.close()); enough {
			out.stop = goalsFound
		}
		// Working on a graph costs about twice as much as finding it.
		out.graph, out.work = nil, 3*out.work
		return out, err
	})
}

// Steps turns a path from the initial state, given by the position of each edge among
// those of its state, into steps.
func (g *Graph) Steps(path []int) ([]system.Step, error) {
	steps, _, err := g.follow(path)
	return steps, err
}

// Inspect returns what NewInspection finds at the end of a path. The graph must be of an Audited system.
func (g *Graph) Inspect(path []int) ([]system.Step, error) {
	_, end, err := g.follow(path)
	if err != nil {
		return nil, err
	}
	return g.sys.(system.Audited).NewInspection()(end), nil
}

func (g *Graph) follow(path []int) ([]system.Step, system.State, error) {
	state, expander := g.sys.Initial(), g.sys.NewExpander()
	steps := make([]system.Step, len(path))
	var next system.Successors
	for i, edge := range path {
		if i%256 == 255 {
			lts.Poll(g.ctx)
		}
		next.Reset()
		if err := expander.Expand(state, &next); err != nil {
			return nil, nil, err
		}
		steps[i], state = next.Steps[edge], append(state[:0], next.State(edge)...)
	}
	return steps, state, nil
}
