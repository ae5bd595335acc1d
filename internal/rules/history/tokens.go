package history

import (
	"fmt"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
)

// tokens is a token-history net. A state is a count per place, and then an event graph in canonical form.
type tokens struct {
	unguarded
	maxFires int
	// arithmetic is built when the first tracker needs it.
	arithmetic func() arithmetic
}

// NewTokens returns the system of a token-history net.
func NewTokens(net *petri.Net) system.Narrator {
	inner := pt.NewNarrator(net)
	return tokens{
		unguarded:  unguarded{net: net, inner: inner, width: len(inner.Initial())},
		arithmetic: sync.OnceValue(func() arithmetic { return newArithmetic(net) }),
	}
}

func (t tokens) Initial() system.State        { return t.inner.Initial() }
func (t tokens) NewExpander() system.Expander { return t }
func (tokens) FirstBound() int                { return 1 }

// Bounded cuts a label that has so many events in the histories of all tokens together.
func (t tokens) Bounded(maxFires int) system.System {
	t.maxFires = maxFires
	return t
}

func (t tokens) Expand(s system.State, out *system.Successors) error {
	var counted system.Successors
	if err := t.inner.NewExpander().Expand(s[:t.width], &counted); err != nil {
		return err
	}
	w := decodeEventGraph(s[t.width:])
	for i, step := range counted.Steps {
		after := counted.State(i)[:t.width:t.width]
		if err := t.fire(s, w, step, out, func(step system.Step, code system.State) { out.Add(step, append(after, code...)) }); err != nil {
			return err
		}
	}
	return nil
}

// fire gives add the steps of a transition that the counts enable, each with the code of the event graph that it leaves.
func (t tokens) fire(s system.State, w eventGraph, step system.Step, out *system.Successors, add func(system.Step, system.State)) error {
	f := firing{tokens: t, eventGraph: w, before: s, step: step, transition: &t.net.Transitions[step.Transition], out: out, add: add}
	if f.choose(0); f.err != nil {
		return fmt.Errorf("transition %s: %w", f.transition.Name, f.err)
	}
	return nil
}

// A firing tries every choice of tokens for one transition, taking them out of the event graph as it goes.
type firing struct {
	tokens
	eventGraph eventGraph
	before     system.State
	step       system.Step
	transition *petri.Transition
	// causes are the events of the chosen tokens.
	causes []int
	out    *system.Successors
	add    func(system.Step, system.State)
	// chosen, unless nil, gets the event of every choice that the guard allows, in place of add.
	chosen func(event)
	// codes are the results so far.
	codes   []system.State
	choices int
	cut     bool
	err     error
}

const mostChoices = 100_000

func (f *firing) choose(arc int) {
	if arc == len(f.transition.In) {
		f.emit()
		return
	}
	in := f.transition.In[arc]
	blank := int64(f.before[in.Place])
	for _, e := range f.eventGraph {
		if held := e.held(in.Place); held != nil {
			blank -= *held
		}
	}
	f.take(arc, 0, in.Weight, blank)
}

// take picks wanted tokens among those of the events from this one on, and the blank ones with no history.
func (f *firing) take(arc, event int, wanted, blank int64) {
	if f.choices++; f.choices > mostChoices && f.err == nil {
		f.err = fmt.Errorf("it can choose its tokens in more than %d ways", mostChoices)
	}
	place := f.transition.In[arc].Place
	for ; event < len(f.eventGraph) && wanted > 0; event++ {
		held := f.eventGraph[event].held(place)
		if held == nil {
			continue
		}
		for n := min(*held, wanted); n > 0 && f.err == nil; n-- {
			*held, f.causes = *held-n, append(f.causes, event)
			f.take(arc, event+1, wanted-n, blank)
			*held, f.causes = *held+n, f.causes[:len(f.causes)-1]
		}
	}
	if wanted <= blank && f.err == nil {
		f.choose(arc + 1)
	}
}

func (f *firing) emit() {
	added := event{label: f.net.History.LabelOf[f.step.Transition], past: f.eventGraph.newSet()}
	for _, cause := range f.causes {
		added.past.addHistory(f.eventGraph, cause)
	}
	if f.cut || !f.allows(added.past) {
		return
	}
	if f.cut = f.maxFires > 0 && f.eventGraph.count(added.label) >= f.maxFires; f.cut {
		f.out.CutOff(f.step)
		return
	}
	for _, arc := range f.transition.Out {
		added.tokens = append(added.tokens, tokenCount{arc.Place, arc.Weight})
	}
	slices.SortFunc(added.tokens, func(a, b tokenCount) int { return a.place - b.place })
	if f.chosen != nil {
		f.chosen(added)
		return
	}
	code, effort := f.eventGraph.with(added, f.transition.Reset).canonical()
	f.out.Effort += effort
	if !slices.ContainsFunc(f.codes, func(other system.State) bool { return system.Equal(other, code) }) {
		f.add(system.Step{Transition: f.step.Transition, Binding: uint64(len(f.codes))}, code)
		f.codes = append(f.codes, code)
	}
}

// allows evaluates the guard on the union of the chosen histories.
func (f *firing) allows(union eventSet) (holds bool) {
	g := f.net.History.Guards[f.step.Transition]
	if g == nil {
		return true
	}
	var events []int
	evaluator := guard.Evaluator{History: guard.History{Before: func(a, b int) bool { return f.eventGraph[events[b]].past.has(events[a]) }}}
	for i, e := range f.eventGraph {
		if union.has(i) {
			events, evaluator.Labels = append(events, i), append(evaluator.Labels, e.label)
		}
	}
	holds, f.err = evaluator.Holds(g.Formula)
	f.out.Effort += evaluator.Work
	return holds
}
