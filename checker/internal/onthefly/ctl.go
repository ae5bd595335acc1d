package onthefly

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// CTL works out just the subformulas and states that the answer depends on, like the certain-zero algorithm
// of Dalsgaard and others. A part that takes too long stays open for a while, so that another can decide.
type CTL struct {
	// Brief tries for a moment, before the formula is simplified.
	Brief bool
}

// Offer implements schedule.Method.
func (m CTL) Offer(asked question.Question) (schedule.Offer, bool) {
	q, ok := asked.(*question.CTL)
	return offer(m.Brief), ok && !q.ToTerminal && (!m.Brief || !q.Simplified)
}

func offer(isBrief bool) schedule.Offer {
	if isBrief {
		return schedule.Offer{Kind: question.Reduction, Stage: schedule.Simplify, Weight: 2}
	}
	return schedule.Offer{Kind: question.Reduction, Stage: schedule.Main, Weight: 3, Stores: true}
}

func workOf(isBrief bool) int64 {
	if isBrief {
		return brief
	}
	return thorough
}

// Run implements schedule.Method. It leaves errors in the model to the plain search.
func (m CTL) Run(ctx context.Context, job *schedule.Job) error {
	q := job.Questions[0].(*question.CTL)
	order, budget := newOrder(), int64(firstBudget)
	explore(ctx, job.Model, job.Model.System, workOf(m.Brief), func(s *space) {
		c := &branching{space: s, order: order, nodes: map[*formula.Formula]*node{}}
		root, value := c.translate(formula.Basic(q.Formula)), open
		for ; value == open && s.going() && budget < 4*s.mostWork; budget += budget / 2 {
			order.change()
			c.shares = []int64{4, 64, 1024}[order.random.IntN(3)]
			value = c.value(root, 0, s.work+budget)
		}
		if value == open {
			return
		}
		w := witness{branching: c}
		if answer := (question.Truth{Holds: value == yes}); w.show(root, value) {
			answer.Run = &w.run
			q.Answer(answer, s.evidence())
		} else if ctx.Err() == nil {
			q.Answer(answer, s.evidence())
		}
	})
	return nil
}

// A value is what is known of a formula in a state.
type value int8

const (
	no value = iota - 1
	open
	yes
)

// A node is a formula in the operators of formula.Basic, or with the operator True one that has a test.
type node struct {
	op     formula.Op
	args   []*node
	test   test
	values column[value]
	// cost orders the parts of a conjunction.
	cost int
	// The rest belongs to the search for an until or an EG, of which only one is under way at a time.
	path
}

type branching struct {
	*space
	order *order
	nodes map[*formula.Formula]*node
	// shares is into how many parts a search divides its work among the searches within it.
	shares int64
}

func (c *branching) translate(f *formula.Formula) *node {
	if n := c.nodes[f]; n != nil {
		return n
	}
	n := &node{op: f.Op}
	if c.nodes[f] = n; !formula.Temporal(f) {
		n.op, n.test = formula.True, c.compile(f)
		return n
	}
	for _, arg := range f.Args {
		n.args = append(n.args, c.translate(arg))
		n.cost += n.args[len(n.args)-1].cost
	}
	switch n.op {
	case formula.And:
		slices.SortStableFunc(n.args, func(a, b *node) int { return a.cost - b.cost })
	case formula.ExistsNext:
		n.cost++
	case formula.ExistsUntil, formula.ExistsGlobally:
		n.cost = min(n.cost+8, 1<<20)
	default:
	}
	return n
}

// known returns what has been worked out already.
func (n *node) known(s id) value {
	if n.op == formula.Not {
		return -n.args[0].known(s)
	}
	return n.values.get(s)
}

// value works on a formula until the work of the space reaches a deadline.
func (c *branching) value(n *node, s id, deadline int64) (v value) {
	if v = n.known(s); v != open {
		return v
	}
	switch n.op {
	case formula.Not:
		return -c.value(n.args[0], s, deadline)
	case formula.True:
		v = value(2*system.Truth(c.passes(n.test, s)) - 1)
	case formula.And:
		v = yes
		for i := 0; i < len(n.args) && v != no; i++ {
			v = min(v, c.value(n.args[i], s, c.share(deadline, len(n.args)-i)))
		}
	case formula.ExistsNext:
		v = c.next(n.args[0], s, deadline)
	default:
		v = c.search(n, s, deadline)
	}
	if c.err != nil {
		return open
	}
	n.values.set(c.space, s, v)
	return v
}

// share returns the deadline for the first of so many parts.
func (c *branching) share(deadline int64, parts int) int64 {
	return c.work + (deadline-c.work)/int64(min(parts, 4))
}

func (c *branching) next(arg *node, s id, deadline int64) value {
	e := c.expand(s)
	v, left, steps := no, len(e.Steps), c.order.start(e)
	if e.Cut {
		v = open
	}
	for ; left > 0 && v != yes; left-- {
		to, ok := steps.next(c.space)
		if !ok || c.work > deadline || !c.going() {
			return open
		}
		v = max(v, c.value(arg, to, c.share(deadline, left)))
	}
	return v
}

// search looks for the run of an until or an EG. When it finds one, every state whose strongly connected
// component is still open leads to it. A component that is closed before that has none.
func (c *branching) search(n *node, from id, deadline int64) value {
	w := pathSearch{branching: c, node: n, deadline: deadline, inner: (deadline - c.work) / c.shares}
	n.restart()
	for found := w.visit(from); !found; {
		if len(n.frames) == 0 && !w.doubtful {
			return no
		} else if len(n.frames) == 0 || c.work > deadline || !c.going() {
			return open
		}
		if to, ok := n.frames[len(n.frames)-1].next(c.space); ok {
			found = w.visit(to)
			continue
		}
		for _, s := range n.leave(c.space) {
			if !w.doubtful && c.err == nil {
				n.values.set(c.space, s, no)
			}
		}
	}
	for _, s := range n.live {
		if c.err == nil {
			n.values.set(c.space, s, yes)
		}
	}
	return yes
}

type pathSearch struct {
	*branching
	node            *node
	deadline, inner int64
	// doubtful says that a state was passed over, from which there may be a run.
	doubtful bool
}

// visit reports whether there is a run from a state. If there may be one, it goes on the path.
func (w *pathSearch) visit(s id) bool {
	n := w.node
	if v := n.values.get(s); v != open || n.finished(s) {
		return v == yes
	} else if n.isLive(s) {
		n.merge(s)
		return n.op == formula.ExistsGlobally
	}
	arrived := no
	if n.op == formula.ExistsUntil {
		arrived = w.value(n.args[1], s, min(w.work+w.inner, w.deadline))
	}
	if arrived == yes {
		n.values.set(w.space, s, yes)
		return true
	}
	stays := w.value(n.args[0], s, min(w.work+w.inner, w.deadline))
	if w.doubtful = w.doubtful || arrived == open || stays == open; stays != yes {
		n.finish(w.space, s)
		return false
	}
	e := w.expand(s)
	w.doubtful = w.doubtful || e.Cut
	n.enter(w.space, w.order.start(e))
	return n.op == formula.ExistsGlobally && len(e.Steps) == 0 && !e.Cut
}
