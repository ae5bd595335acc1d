package reference

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
)

// A Partial graph is a space within a bound on firings. Anything may follow its Open states.
type Partial struct {
	Graph
	Open  []bool
	rules Rules
	nodes []Node
}

// Partial links the nodes of a space that may have been cut.
func (r Rules) Partial(space Space) Partial {
	p := Partial{Graph: r.Graph(space), Open: make([]bool, len(space.Nodes)), rules: r, nodes: space.Nodes}
	for s, node := range space.Nodes {
		p.Open[s] = len(p.Edges[s]) < len(r.Successors(node.State))
	}
	return p
}

// Verdict is what the part shows of a property of the whole system. It leaves bounds, levels of liveness
// and causal consistency unknown, and takes every run to be fair.
func (p Partial) Verdict(property formula.Property) formula.Verdict {
	always := func(f *formula.Formula) *formula.Formula { return formula.Make(formula.AllGlobally, f) }
	can := func(f *formula.Formula) *formula.Formula { return formula.Make(formula.ExistsFinally, f) }
	f, all := property.Formula, formula.Make(formula.And)
	for _, t := range property.Transitions {
		all.Args = append(all.Args, can(formula.CanFire(t)))
	}
	switch property.Kind {
	case formula.DeadlockFree:
		f = always(formula.Make(formula.Not, formula.Make(formula.Deadlock)))
	case formula.Reachable:
		f = can(f)
	case formula.Invariant:
		f = always(f)
	case formula.Home:
		f = always(can(f))
	case formula.QuasiLive:
		f = all
	case formula.Live:
		f = always(all)
	case formula.Siphon, formula.Trap:
		inside := formula.Make(formula.Equal, formula.Tokens(property.Places...), formula.Constant(0))
		if property.Kind == formula.Trap {
			inside = formula.Make(formula.Not, inside)
		}
		f = always(formula.Make(formula.Implies, inside, formula.Make(formula.AllNext, inside)))
	case formula.Persistent:
		return verdict(!slices.Contains(p.Open, true) && p.persistent(), p.persistent())
	case formula.LTL:
		return verdict(!p.violated(f, true), !p.violated(f, false))
	case formula.CTL:
	default:
		return formula.Unknown
	}
	return verdict(p.ctl(f, false)[0], p.ctl(f, true)[0])
}

func verdict(surely, possibly bool) formula.Verdict {
	switch {
	case surely:
		return formula.Holds
	case possibly:
		return formula.Unknown
	}
	return formula.Fails
}

func (p Partial) persistent() bool {
	for _, node := range p.nodes {
		steps := p.rules.Successors(node.State)
		for _, taken := range steps {
			later := p.rules.Successors(taken.State)
			for _, other := range steps {
				if other.Step.Transition != taken.Step.Transition &&
					!slices.ContainsFunc(later, func(next Successor) bool { return p.rules.Spell(next.Step) == p.rules.Spell(other.Step) }) {
					return false
				}
			}
		}
	}
	return true
}

// ctl gives an open state one more successor, where everything holds if hopeful is set, and otherwise nothing does.
func (p Partial) ctl(f *formula.Formula, hopeful bool) []bool {
	var args [][]bool
	for i := 0; temporal(f) && i < len(f.Args); i++ {
		negative := f.Op == formula.Not || f.Op == formula.Implies && i == 0
		args = append(args, append(p.ctl(f.Args[i], hopeful != negative), hopeful))
	}
	beyond, g := len(p.Edges), Graph{Edges: slices.Clone(p.Edges), Holds: p.Holds}
	for s, open := range p.Open {
		if open {
			g.Edges[s] = append(slices.Clone(g.Edges[s]), Edge{To: beyond})
		}
	}
	truths := append(slices.Repeat([]bool{f.Op == formula.ExistsGlobally || f.Op == formula.AllGlobally}, beyond), hopeful)
	for changed := true; changed; {
		changed = false
		for s := range beyond {
			if now := g.equation(f, args, truths, s); now != truths[s] {
				truths[s], changed = now, true
			}
		}
	}
	return truths[:beyond]
}

// violated reports whether a run violates an LTL formula. With hopeful set, so does one that comes to an open state.
// It is the tableau of Lichtenstein and Pnueli: a node guesses which temporal parts hold from the next state on.
func (p Partial) violated(f *formula.Formula, hopeful bool) bool {
	t := tableau{Partial: p}
	t.collect(f)
	var nodes []guess
	next, seen := map[guess][]guess{}, map[guess]bool{}
	visit := func(n guess) {
		if !seen[n] {
			seen[n], nodes = true, append(nodes, n)
		}
	}
	for promised := range 1 << len(t.parts) {
		if !t.holds(f, guess{0, promised}) {
			visit(guess{0, promised})
		}
	}
	for i := 0; i < len(nodes); i++ {
		if hopeful && p.Open[nodes[i].state] {
			return true
		}
		next[nodes[i]] = t.successors(nodes[i])
		for _, n := range next[nodes[i]] {
			visit(n)
		}
	}
	// Keep the nodes from which every promise can be kept again and again.
	for before := -1; before != len(nodes); {
		before = len(nodes)
		for part := -1; part < len(t.parts); part++ {
			leads := map[guess]bool{}
			for changed := true; changed; {
				changed = false
				for _, n := range slices.Backward(nodes) {
					if !leads[n] && slices.ContainsFunc(next[n], func(m guess) bool { return seen[m] && (leads[m] || part < 0 || t.keeps(t.parts[part], m)) }) {
						leads[n], changed = true, true
					}
				}
			}
			nodes, seen = slices.DeleteFunc(nodes, func(n guess) bool { return !leads[n] }), leads
		}
	}
	return len(nodes) > 0
}

type tableau struct {
	Partial
	parts []*formula.Formula
	// into remembers, by state, the guesses there that fit each guess of the state before.
	into map[int]map[int][]guess
}

// A guess has a bit for each part: for X f whether f holds in the next state, and for the others whether they do.
type guess struct{ state, promised int }

func (t *tableau) collect(f *formula.Formula) {
	if f.Op >= formula.Next {
		t.parts = append(t.parts, f)
	}
	for _, arg := range f.Args {
		t.collect(arg)
	}
}

func (t *tableau) holds(f *formula.Formula, n guess) bool {
	if !temporal(f) {
		return t.Holds(f, n.state)
	}
	here := func(arg *formula.Formula) bool { return t.holds(arg, n) }
	first, last, later := f.Args[0], f.Args[len(f.Args)-1], f.Op >= formula.Next && n.promised>>slices.Index(t.parts, f)&1 == 1
	switch f.Op {
	case formula.Not:
		return !here(first)
	case formula.And:
		return every(f.Args, here)
	case formula.Or:
		return slices.ContainsFunc(f.Args, here)
	case formula.Implies:
		return !here(first) || here(last)
	case formula.Finally:
		return later || here(first)
	case formula.Globally:
		return later && here(first)
	case formula.Until:
		return here(last) || later && here(first)
	case formula.Release:
		return here(last) && (later || here(first))
	}
	return later
}

// keeps reports whether a node does not put off what a part promises, or for G and R what their negations do.
func (t *tableau) keeps(part *formula.Formula, n guess) bool {
	eventual := part.Op == formula.Finally || part.Op == formula.Until
	return part.Op == formula.Next || t.holds(part, n) != eventual || t.holds(part.Args[len(part.Args)-1], n) == eventual
}

func (t *tableau) successors(n guess) (next []guess) {
	edges := t.Edges[n.state]
	if len(edges) == 0 && !t.Open[n.state] {
		edges = []Edge{{To: n.state}}
	}
	if t.into == nil {
		t.into = map[int]map[int][]guess{}
	}
	for _, e := range edges {
		if t.into[e.To] == nil {
			t.into[e.To] = map[int][]guess{}
			for promised := range 1 << len(t.parts) {
				fits := 0
				for i, part := range t.parts {
					if part.Op == formula.Next {
						part = part.Args[0]
					}
					fits |= int(oneIf(t.holds(part, guess{e.To, promised}))) << i
				}
				t.into[e.To][fits] = append(t.into[e.To][fits], guess{e.To, promised})
			}
		}
		next = append(next, t.into[e.To][n.promised]...)
	}
	return next
}
