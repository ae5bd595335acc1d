package statespace

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace/internal/system"
)

// A Player takes a net through a run, one step at a time. It uses the rules as they
// are, with no bound, table or quotient.
type Player struct {
	net      *lang.Net
	rules    tallied
	expander system.Expander
	state    State
	marking  Marking
	next     Successors
	// fault is the error, if any, from finding next.
	fault error
}

// A NotEnabledError says why a step of the net cannot be taken now.
type NotEnabledError struct {
	Step, Why string
}

func (e *NotEnabledError) Error() string { return fmt.Sprintf("%s is not enabled: %s", e.Step, e.Why) }

// NewPlayer returns a player in the initial state.
func NewPlayer(net *lang.Net, strategy lang.Strategy) (*Player, error) {
	rules, err := newNarrator(net, strategy)
	if err != nil {
		return nil, err
	}
	p := &Player{net: net, rules: tallied{rules, map[int]int64{}}, expander: rules.NewExpander()}
	p.enter(rules.Initial())
	return p, nil
}

func (p *Player) enter(state State) {
	p.state, p.marking = state, p.rules.Describe(state)
	p.next.Reset()
	p.fault = p.expander.Expand(state, &p.next)
}

// Marking returns the current marking.
func (p *Player) Marking() Marking { return p.marking }

// Enabled spells the steps that can be taken now, forward ones first.
func (p *Player) Enabled() ([]string, error) {
	if p.fault != nil {
		return nil, p.fault
	}
	steps := slices.Clone(p.next.Steps)
	slices.SortStableFunc(steps, func(a, b Step) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Transition, b.Transition))
	})
	return StepNames(p.net, steps), nil
}

// Play takes the step with this spelling. If the net has such a step but it is not
// enabled, the error is a *NotEnabledError.
func (p *Player) Play(spelling string) (Move, error) {
	step, err := parseStep(p.net, spelling)
	if err != nil {
		return Move{}, err
	}
	return p.Take(step)
}

// Take is Play for a step that a search returned.
func (p *Player) Take(step Step) (Move, error) {
	if p.fault != nil {
		return Move{}, p.fault
	}
	name, i := system.StepName(p.net, step), slices.Index(p.next.Steps, step)
	if i < 0 {
		return Move{}, &NotEnabledError{name, p.rules.WhyNot(p.state, step)}
	}
	switch step.Kind {
	case Fire:
		p.rules.fired[int(step.Transition)]++
	case Undo:
		p.rules.fired[int(step.Transition)]--
	}
	before := p.marking
	p.enter(slices.Clone(p.next.State(i)))
	return moveBetween(name, before, p.marking), nil
}

// Meets tests the current state against a goal.
func (p *Player) Meets(goal Goal) (bool, error) {
	if p.fault != nil {
		return false, p.fault
	}
	return goal(p.rules)(p.state, &p.next)
}

// tallied answers lang.Fired from the run itself, since not every state records it.
type tallied struct {
	system.Narrator
	fired map[int]int64
}

func (t tallied) Probe(q lang.Quantity) Probe {
	if q.Kind == lang.Fired {
		return func(State) int64 { return t.fired[q.Transition] }
	}
	return t.Narrator.Probe(q)
}
