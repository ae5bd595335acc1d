// Package history has the firing rules of nets whose guards read the past, after van Hee, Serebrenik,
// Sidorova and van der Aalst, "History-Dependent Petri Nets".
//
// With a global history, a state is a marking and the cells of a guard.Monitor, and the events
// themselves only if a guard needs them. With token histories, it is a marking and the graph of the
// events that made the tokens, in a canonical form, so that isomorphic graphs are one state.
package history

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
)

// unguarded is the net without its guards. Its state is the start of every state here.
type unguarded struct {
	system.Irreducible
	net   *petri.Net
	inner system.System
	// width is the least length of an inner state, and cells the number of words that always follow those.
	width, cells int
	// widened says that inner states may be longer than width.
	widened bool
}

func (u unguarded) Probe(q petri.Quantity) system.Probe {
	probe := u.inner.Probe(q)
	if probe == nil {
		return nil
	}
	return func(s system.State) int64 { return probe(u.innerState(s)) }
}

func (u unguarded) AppendMarking(dst, s system.State) system.State {
	return append(dst, u.innerState(s)...)
}
func (u unguarded) MarkingIsState() bool        { return false }
func (u unguarded) Relaxed() *system.Vectors    { return pt.VectorsOf(u.net) }
func (u unguarded) Approximated() system.System { return pt.New(u.net) }

// Describe and WhyNot need an inner system that is a Narrator.
func (u unguarded) Describe(s system.State) system.Marking {
	return u.inner.(system.Narrator).Describe(s[:u.width])
}

func (u unguarded) WhyNot(s system.State, step system.Step) string {
	var next system.Successors
	if u.inner.(system.Stepper).List(s[:u.width], &next) != nil || !next.Has(step.Kind, int(step.Transition)) {
		return u.inner.(system.Narrator).WhyNot(s[:u.width], step)
	} else if step.Binding > 0 {
		return "there are fewer ways to choose its tokens"
	}
	return "the history does not satisfy its guard: " + strings.Join(u.net.History.Guards[step.Transition].Lines, " and ")
}

// global keeps a word for each cell of the monitor, and then, if a guard needs them, a word for each event.
type global struct {
	unguarded
	monitor *guard.Monitor
	whole   bool
	// maxFires, unless 0, cuts a label that has occurred so often.
	maxFires int
	// cellsByLabel is built when the first tracker needs it.
	cellsByLabel func() [][]int32
}

// NewGlobal adds the guards of a net to the system of the net without them.
func NewGlobal(net *petri.Net, inner system.System) system.Narrator {
	byLabel := sync.OnceValue(func() [][]int32 { return cellsByLabel(net.History) })
	return global{monitor: net.History, whole: net.History.NeedsWhole(), cellsByLabel: byLabel}.over(net, inner)
}

func (g global) over(net *petri.Net, inner system.System) system.Narrator {
	packer, isPacked := inner.(system.Packer)
	g.unguarded = unguarded{
		net: net, inner: inner, width: len(inner.Initial()), cells: len(g.monitor.Cells),
		widened: isPacked && len(packer.Packing().Extensions) > 0,
	}
	if g.whole {
		return wholeGlobal{g}
	}
	return g
}

func (g global) Initial() system.State {
	return append(g.inner.Initial(), make(system.State, len(g.monitor.Cells))...)
}

func (g global) Probe(q petri.Quantity) system.Probe {
	if q.Kind == petri.MonitorCell {
		return func(s system.State) int64 { return int64(s[g.width+q.Place]) }
	}
	return g.unguarded.Probe(q)
}

// FindPump takes a difference that has left all its bounds behind for a hint of growth.
func (g global) FindPump(start system.State, run []system.Step) *system.Pump {
	if pump := g.inner.(system.Growing).FindPump(g.innerState(start), run); pump != nil {
		pump.Proved = pump.Proved && !slices.ContainsFunc(run[pump.From:pump.To], func(step system.Step) bool { return g.monitor.Guards[step.Transition] != nil })
		return pump
	}
	const margin = 4
	fired := make([]int64, len(g.monitor.Labels))
	for _, step := range run {
		fired[g.monitor.LabelOf[step.Transition]]++
	}
	for i, cell := range g.monitor.Cells {
		if cell.Weights == nil || cell.Monotone {
			continue
		}
		value := int64(start[g.width+i])
		for label, weight := range cell.Weights {
			value += weight * fired[label]
		}
		if max(value, -value) > cell.Largest+margin {
			return &system.Pump{}
		}
	}
	// The runs that are looked at need not be those that drift, so any long one counts.
	if len(run) >= longRun && slices.ContainsFunc(g.monitor.Cells, func(c guard.Cell) bool { return c.Weights != nil && !c.Monotone }) {
		return &system.Pump{}
	}
	return nil
}

const longRun = 256

type wholeGlobal struct{ global }

func (wholeGlobal) FirstBound() int { return 1 }

func (w wholeGlobal) Bounded(maxFires int) system.System {
	w.maxFires = maxFires
	return w
}

// guards judge the steps of one state, whose history is in the evaluator.
type guards struct {
	global
	evaluator guard.Evaluator
}

func (g global) newGuards() guards {
	return guards{g, guard.Evaluator{Monitor: g.monitor, Cells: make([]int64, g.cells)}}
}

// admit reports whether to follow a step that the marking enables. If the bound cuts it, it tells out.
func (g *guards) admit(step system.Step, out *system.Successors) (follows bool, err error) {
	if own := g.monitor.Guards[step.Transition]; own != nil {
		if holds, err := g.evaluator.Holds(own.Test); err != nil {
			return false, fmt.Errorf("transition %s: %w", g.net.Transitions[step.Transition].Name, err)
		} else if !holds {
			return false, nil
		}
	}
	if g.maxFires > 0 && g.evaluator.Occurrences(g.monitor.LabelOf[step.Transition]) >= g.maxFires {
		out.CutOff(step)
		return false, nil
	}
	return true, nil
}

type globalExpander struct {
	guards
	expander system.Expander
	found    system.Successors
	next     system.State
}

func (g global) NewExpander() system.Expander {
	return &globalExpander{guards: g.newGuards(), expander: g.inner.NewExpander()}
}

func (e *globalExpander) Expand(s system.State, out *system.Successors) error {
	e.found.Reset()
	outgrown := e.expander.Expand(e.innerState(s), &e.found)
	if outgrown != nil && !errors.Is(outgrown, system.ErrOutgrown) {
		return outgrown
	}
	j, cells := &e.evaluator, s[e.width:][:len(e.monitor.Cells)]
	events, _ := e.split(s)
	for c, word := range cells {
		j.Cells[c] = int64(word)
	}
	j.Truncate(len(events))
	for event, word := range events {
		j.SetLabel(event, int(word-1))
	}
	j.Work = 0
	for i, step := range e.found.Steps {
		if follows, err := e.admit(step, out); err != nil {
			return err
		} else if !follows {
			continue
		}
		label := e.monitor.LabelOf[step.Transition]
		e.next = append(e.next[:0], e.found.State(i)[:e.width]...)
		for c, value := range j.Cells {
			e.next = append(e.next, uint64(e.monitor.Cells[c].After(value, label)))
		}
		if e.whole {
			e.next = append(append(e.next, events...), uint64(label+1))
		}
		if added := system.Trim(e.found.State(i)[e.width:], 0); len(added) > 0 {
			e.next = append(append(e.next, 0), added...)
		}
		out.Add(step, e.next)
	}
	out.Effort += j.Work
	return outgrown
}
