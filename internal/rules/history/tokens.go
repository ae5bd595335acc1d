package history

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
)

// tokens is a token-history net. A state is a count per place, and then an event graph in canonical form.
type tokens struct {
	unguarded
	maxFires int
}

// NewTokens returns the system of a token-history net.
func NewTokens(net *petri.Net) system.Narrator {
	inner := pt.NewNarrator(net)
	return tokens{unguarded: unguarded{net: net, inner: inner, width: len(inner.Initial())}}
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
		f := firing{
			tokens: t, eventGraph: w, before: s, after: counted.State(i)[:t.width], step: step,
			transition: &t.net.Transitions[step.Transition], out: out, first: len(out.Steps),
		}
		if f.choose(0); f.err != nil {
			return fmt.Errorf("transition %s: %w", f.transition.Name, f.err)
		}
	}
	return nil
}

// A firing tries every choice of tokens for one transition, taking them out of the event graph as it goes.
type firing struct {
	tokens
	eventGraph    eventGraph
	before, after system.State
	step          system.Step
	transition    *petri.Transition
	// causes are the events of the chosen tokens.
	causes         []int
	out            *system.Successors
	first, choices int
	cut            bool
	err            error
}

const mostChoices = 100_000

func (f *firing) choose(arc int) {
	if arc == len(f.transition.In) {
		f.fire()
		return
	}
	in := f.transition.In[arc]
	blank := int64(f.before[in.Place])
	for _, e := range f.eventGraph {
		blank -= e.tokens[in.Place]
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
		held := f.eventGraph[event].tokens
		for n := min(held[place], wanted); n > 0 && f.err == nil; n-- {
			held[place], f.causes = held[place]-n, append(f.causes, event)
			f.take(arc, event+1, wanted-n, blank)
			held[place], f.causes = held[place]+n, f.causes[:len(f.causes)-1]
		}
	}
	if wanted <= blank && f.err == nil {
		f.choose(arc + 1)
	}
}

func (f *firing) fire() {
	added := event{label: f.net.History.LabelOf[f.step.Transition], past: new(big.Int), tokens: map[int]int64{}}
	for _, cause := range f.causes {
		added.past.Or(added.past, f.eventGraph[cause].past).SetBit(added.past, cause, 1)
	}
	if f.cut || !f.allows(added.past) {
		return
	}
	if f.cut = f.maxFires > 0 && f.eventGraph.count(added.label) >= f.maxFires; f.cut {
		f.out.CutOff(f.step)
		return
	}
	for _, arc := range f.transition.Out {
		added.tokens[arc.Place] = arc.Weight
	}
	code, effort := f.eventGraph.with(added, f.transition.Reset).canonical()
	next := append(slices.Clone(f.after), code...)
	f.out.Effort += effort
	for i := f.first; i < len(f.out.Steps); i++ {
		if system.Equal(f.out.State(i), next) {
			return
		}
	}
	f.out.Add(system.Step{Transition: f.step.Transition, Binding: uint64(len(f.out.Steps) - f.first)}, next)
}

// allows evaluates the guard on the union of the chosen histories.
func (f *firing) allows(union *big.Int) (holds bool) {
	g := f.net.History.Guards[f.step.Transition]
	if g == nil {
		return true
	}
	var events []int
	evaluator := guard.Evaluator{History: guard.History{Before: func(a, b int) bool { return f.eventGraph[events[b]].past.Bit(events[a]) == 1 }}}
	for i, e := range f.eventGraph {
		if union.Bit(i) == 1 {
			events, evaluator.Labels = append(events, i), append(evaluator.Labels, e.label)
		}
	}
	holds, f.err = evaluator.Holds(g.Formula)
	f.out.Effort += evaluator.Work
	return holds
}
