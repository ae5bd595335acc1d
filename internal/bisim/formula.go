package bisim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/labelled"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Formula of Hennessy-Milner logic says that a step with Label leads to a state
// where all of Then hold, or if Negated that none does.
type Formula struct {
	Negated bool
	Label   labelled.Label
	Then    []*Formula
}

const mostFormulaParts = 100_000

// Depth is the number of steps that it takes to tell the initial states apart.
func (p *Partition) Depth() int { return int(p.parting(0, p.second)) }

// Distinguish returns a formula that only the first graph satisfies, or nil if it would be too large.
func (p *Partition) Distinguish() *Formula {
	room := mostFormulaParts
	if f := p.distinguish(0, p.second, &room); room > 0 {
		return f
	}
	return nil
}

func (p *Partition) distinguish(s, t uint32, room *int) *Formula {
	*room--
	round := p.parting(s, t)
	for _, negated := range []bool{false, true} {
		for _, edge := range p.graph[s] {
			replies := slices.DeleteFunc(slices.Clone(p.graph[t]), func(reply labelled.Edge) bool { return reply.Label != edge.Label })
			if slices.ContainsFunc(replies, func(reply labelled.Edge) bool {
				parted := p.parting(edge.To, reply.To)
				return parted == 0 || parted >= round
			}) {
				continue
			}
			f := &Formula{Negated: negated, Label: edge.Label}
			for _, reply := range replies {
				if *room > 0 && !slices.ContainsFunc(f.Then, func(part *Formula) bool { return !part.HoldsAt(p.graph, reply.To) }) {
					f.Then = append(f.Then, p.distinguish(edge.To, reply.To, room))
				}
			}
			return f
		}
		s, t = t, s
	}
	return nil
}

// HoldsAt evaluates f in a state.
func (f *Formula) HoldsAt(g labelled.Graph, state uint32) bool {
	type question struct {
		f     *Formula
		state uint32
	}
	known := map[question]bool{}
	var holds func(q question) bool
	holds = func(q question) bool {
		if _, ok := known[q]; !ok {
			known[q] = q.f.Negated != slices.ContainsFunc(g[q.state], func(edge labelled.Edge) bool {
				return edge.Label == q.f.Label && !slices.ContainsFunc(q.f.Then, func(part *Formula) bool { return !holds(question{part, edge.To}) })
			})
		}
		return known[q]
	}
	return holds(question{f, state})
}

// head spells the first step of f, with a row of delays as one, and returns the formula that it ends with.
func (f *Formula) head(names []string) (step string, last *Formula) {
	if f.Label >= 0 {
		return names[f.Label], f
	}
	units := 1
	for ; len(f.Then) == 1 && f.Then[0].Label < 0 && !f.Then[0].Negated; f = f.Then[0] {
		units++
	}
	return fmt.Sprint("+", units), f
}

// Run returns the steps of f if, but for a negation at its root, it says only that they can be taken.
func (f *Formula) Run(names []string) (steps []string) {
	for {
		step, last := f.head(names)
		if steps = append(steps, step); len(last.Then) == 0 {
			return steps
		}
		if f = last.Then[0]; len(last.Then) > 1 || f.Negated {
			return nil
		}
	}
}

// Spell writes f like <a>(<b>true and not <+2>true).
func (f *Formula) Spell(text *strings.Builder, names []string) {
	step, last := f.head(names)
	if name, undo := strings.CutPrefix(step, "~"); f.Label >= 0 {
		step = map[bool]string{true: "~"}[undo] + petri.Spell(name)
	}
	fmt.Fprintf(text, "%s<%s>", map[bool]string{true: "not "}[f.Negated], step)
	switch {
	case len(last.Then) == 0:
		text.WriteString("true")
	case len(last.Then) == 1 && !last.Then[0].Negated:
		last.Then[0].Spell(text, names)
	default:
		separator := "("
		for _, part := range last.Then {
			text.WriteString(separator)
			part.Spell(text, names)
			separator = " and "
		}
		text.WriteString(")")
	}
}
