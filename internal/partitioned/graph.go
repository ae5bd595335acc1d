package partitioned

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Graph is one rank's share of the graph. It numbers that rank's states partition by partition.
//
// After an error, or once a rank has been stopped, operations do nothing and their results mean nothing. Ask Err before using any.
type Graph struct {
	group  *cluster.Group
	local  Local
	firsts [store.Partitions + 1]uint32
	// backwards has, for each edge to a state, the ID of its source for a target and the rank of that for a label.
	backwards *lts.Graph
	sets      []lts.Set
	states    int64
	complete  bool
	err       error
	outboxes  [][]byte
}

// A Set names a set of states, of which each rank has its share.
type Set int

// These are there from the start, and the marks follow them.
const (
	none Set = iota
	all
	open
	initial
	firstMark
)

func (g *Graph) size() uint32 { return g.firsts[store.Partitions] }

func (g *Graph) indexOf(id store.Target) uint32 {
	return g.firsts[id.ID().Partition()] + uint32(id.ID().Number())
}

func (g *Graph) stateAt(index uint32) State {
	p := sort.Search(store.Partitions, func(p int) bool { return g.firsts[p+1] > index })
	return State{uint32(g.group.Rank()), store.Target(store.NewID(p, uint64(index-g.firsts[p])))}
}

func (g *Graph) owns(s State) bool { return int(s.Rank) == g.group.Rank() }

func (g *Graph) newSet() lts.Set { return g.backwards.NewSet() }

// eachVisited passes on the index of each state that the search visited, and its number in the local graph.
func (g *Graph) eachVisited(visit func(index, number uint32)) {
	for p, numbers := range g.local.Numbers {
		for i, number := range numbers {
			visit(g.firsts[p]+uint32(i), number)
		}
	}
}

func (g *Graph) begin() error {
	forwards := g.local.Graph
	for _, set := range slices.Concat([]lts.Set{forwards.NewSet(), forwards.NewSet().Not(), forwards.Open, forwards.NewSet()}, forwards.Marks) {
		own := g.newSet()
		g.eachVisited(func(index, number uint32) {
			if set.Has(number) {
				own.Add(index)
			}
		})
		g.sets = append(g.sets, own)
	}
	if g.owns(g.local.Initial) {
		g.sets[initial].Add(g.indexOf(g.local.Initial.ID))
	}
	// A limit may have left out the target of an edge.
	g.sets[open] = g.sets[open].Or(g.before(g.sets[all].Not(), nil))
	type share struct {
		States int64
		Open   bool
	}
	shares, err := cluster.Gather(g.group, share{int64(forwards.Len()), g.any(g.sets[open])})
	for _, share := range shares {
		g.states += share.States
	}
	g.complete = !slices.ContainsFunc(shares, func(s share) bool { return s.Open })
	g.err = g.group.Stopped()
	return err
}

func (g *Graph) any(set lts.Set) bool {
	_, found := set.First(g.size())
	return found
}

// Len returns the number of states on all ranks.
func (g *Graph) Len() int64 { return g.states }

// Complete reports whether the graph is that of the whole system.
func (g *Graph) Complete() bool { return g.complete }

// Err returns the first error of an operation, or why a rank was stopped.
func (g *Graph) Err() error { return g.err }

type operation int

const (
	closing operation = iota
	difference
	union
	anyIn
	before
	canReach
	canStay
	firing
	dying
	takeStep
	goTo
	stayIn
	has
	steps
)

// A request is an operation with its arguments. If it makes a set, that gets the next name.
type request struct {
	Op          operation `json:",omitempty"`
	A, B        Set       `json:",omitempty"`
	Transitions []int     `json:",omitempty"`
	States      []State   `json:",omitempty"`
}

// A result has what one rank has to say. Those of paths are the same on all.
type result struct {
	Yes         bool  `json:",omitempty"`
	Transitions []int `json:",omitempty"`
	states      []State
	steps       []system.Step
}

// ask has all ranks carry out a request of rank 0.
func (g *Graph) ask(r request) result {
	if g.err != nil {
		return result{}
	}
	answer, _ := g.serve(r)
	return answer
}

func (g *Graph) serve(own request) (answer result, closed bool) {
	requests, err := cluster.Gather(g.group, own)
	r := requests[0]
	if r.Op == closing {
		return answer, true
	}
	if err == nil && g.group.Stopped() == nil {
		answer = g.carryOut(r)
		var results []result
		results, err = cluster.Gather(g.group, answer)
		answer.Yes = slices.ContainsFunc(results, func(r result) bool { return r.Yes })
	}
	g.err = cmp.Or(g.err, err, g.group.Stopped())
	return answer, false
}

func (g *Graph) carryOut(r request) (answer result) {
	a, b := g.sets[r.A], g.sets[r.B]
	switch r.Op {
	case difference:
		g.sets = append(g.sets, a.Minus(b))
	case union:
		g.sets = append(g.sets, a.Or(b))
	case before:
		g.sets = append(g.sets, g.before(a, nil))
	case canReach:
		g.sets = append(g.sets, g.canReach(a, b, nil, nil))
	case canStay:
		g.sets = append(g.sets, g.canStay(a, b))
	case firing:
		g.sets = append(g.sets, g.firing(r.Transitions[0]))
	case anyIn:
		answer.Yes = g.any(a)
	case has:
		answer.Yes = g.owns(r.States[0]) && a.Has(g.indexOf(r.States[0].ID))
	case dying:
		answer.Transitions = g.dying(r.Transitions)
	case takeStep, goTo, stayIn:
		answer.states, answer.Yes = g.extend(r.Op, r.States[0], a, b)
	case steps:
		var err error
		answer.steps, err = g.local.Steps(r.States)
		g.group.Fail(err)
	case closing:
	}
	return answer
}

// Attend carries out the requests of rank 0, until that closes the graph.
func (g *Graph) Attend() error {
	for closed := false; !closed; {
		_, closed = g.serve(request{})
	}
	return g.backwards.Close()
}

// Close ends the attending of the other ranks.
func (g *Graph) Close() error {
	g.serve(request{Op: closing})
	return g.backwards.Close()
}

func (g *Graph) make(r request) Set {
	if g.ask(r); g.err != nil {
		return none
	}
	return Set(len(g.sets) - 1)
}

// None returns the empty set.
func (*Graph) None() Set { return none }

// All returns the set of all states.
func (*Graph) All() Set { return all }

// Open returns the states with steps that the graph lacks.
func (*Graph) Open() Set { return open }

// Mark returns the states that satisfy a predicate.
func (*Graph) Mark(predicate int) Set { return firstMark + Set(predicate) }

// Not returns the complement.
func (g *Graph) Not(s Set) Set { return g.make(request{Op: difference, A: all, B: s}) }

// And returns the intersection.
func (g *Graph) And(a, b Set) Set { return g.make(request{Op: difference, A: a, B: g.Not(b)}) }

// Or returns the union.
func (g *Graph) Or(a, b Set) Set { return g.make(request{Op: union, A: a, B: b}) }

// Any reports whether a set has a state.
func (g *Graph) Any(s Set) bool { return g.ask(request{Op: anyIn, A: s}).Yes }

// HasInitial reports whether a set has the initial state.
func (g *Graph) HasInitial(s Set) bool { return g.NewPath().EndsIn(s) }

// Before returns the states with an edge to a target.
func (g *Graph) Before(targets Set) Set { return g.make(request{Op: before, A: targets}) }

// Deadlocks returns the states that are known to have no step.
func (g *Graph) Deadlocks() Set { return g.Not(g.Or(g.Before(all), open)) }

// CanReach returns the states with a path through within to a target.
func (g *Graph) CanReach(within, targets Set) Set {
	return g.make(request{Op: canReach, A: within, B: targets})
}

// CanStay returns the states with a path that stays within for ever, or until it stops at one of ends.
func (g *Graph) CanStay(within, ends Set) Set {
	return g.make(request{Op: canStay, A: within, B: ends})
}

// Firing returns the states in which a transition fires forwards. The graph must have labels.
func (g *Graph) Firing(transition int) Set {
	return g.make(request{Op: firing, Transitions: []int{transition}})
}

// Dying returns those of some transitions that are known never to fire again from some state on. The graph must have labels.
func (g *Graph) Dying(transitions []int) []int {
	return g.ask(request{Op: dying, Transitions: transitions}).Transitions
}

// guard runs a task that reads a graph, and notes its error. The group watches the time, so readers do not.
func (g *Graph) guard(graph *lts.Graph, task func()) {
	_, err := graph.Guard(func() error {
		task()
		return nil
	})
	g.group.Fail(err)
}

func newReader(graph *lts.Graph) *lts.Reader { return graph.NewReader(context.Background()) }
