package statespace

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Player takes a net through a run, one step at a time. It uses the rules as they
// are, with no bound, table or quotient.
type Player struct {
	net      *petri.Net
	rules    tallied
	expander system.Expander
	state    State
	// marking, if described, and next are worked out when they are first needed.
	marking   Marking
	described bool
	next      Successors
	known     knowledge
}

// knowledge is how much of the next steps a player has worked out.
type knowledge int

const (
	noSteps knowledge = iota
	stepsOnly
	stepsAndStates
)

// A NotEnabledError says why a step of the net cannot be taken now.
type NotEnabledError struct {
	Step, Why string
}

func (e *NotEnabledError) Error() string { return fmt.Sprintf("%s is not enabled: %s", e.Step, e.Why) }

// NewPlayer returns a player in the initial state.
func NewPlayer(net *petri.Net, strategy petri.Strategy) (*Player, error) {
	rules, err := newNarrator(net, strategy)
	if err != nil {
		return nil, err
	}
	return &Player{net: net, rules: tallied{rules, map[int]int64{}}, expander: rules.NewExpander(), state: rules.Initial()}, nil
}

func (p *Player) lookAhead(wanted knowledge) error {
	if p.known >= wanted {
		return nil
	}
	p.next.Reset()
	if stepper, ok := p.rules.Narrator.(system.Stepper); ok && wanted == stepsOnly {
		stepper.List(p.state, &p.next)
		p.known = stepsOnly
		return nil
	}
	err := p.expander.Expand(p.state, &p.next)
	if p.known = stepsAndStates; err != nil {
		p.known = noSteps
	}
	return err
}

// Marking returns the current marking.
func (p *Player) Marking() Marking {
	if !p.described {
		p.marking, p.described = p.rules.Describe(p.state), true
	}
	return p.marking
}

// Enabled spells the steps that can be taken now, forward ones first.
func (p *Player) Enabled() ([]string, error) {
	if err := p.lookAhead(stepsOnly); err != nil {
		return nil, err
	}
	steps := slices.Concat(p.next.Steps, p.next.Skipped)
	slices.SortStableFunc(steps, func(a, b Step) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Transition, b.Transition))
	})
	return StepNames(p.net, steps), nil
}

// Play takes the step with this spelling. If the net has such a step but it is not
// enabled, the error is a *NotEnabledError.
func (p *Player) Play(spelling string) (Move, error) {
	if p.net.Occurrences != nil {
		return p.playEvents(spelling)
	}
	step, err := ParseStep(p.net, spelling)
	if err != nil {
		return Move{}, err
	}
	return p.Take(step)
}

// Take is Play for a step that a search returned.
func (p *Player) Take(step Step) (Move, error) {
	before := p.Marking()
	if err := p.Advance(step); err != nil {
		return Move{}, err
	}
	if step.Kind == Delay {
		return Move{Step: system.StepName(p.net, step), Delay: int64(step.Binding), After: p.Marking()}, nil
	}
	return moveBetween(system.StepName(p.net, step), before, p.Marking()), nil
}

// Advance is Take without the cost of saying what changed.
func (p *Player) Advance(step Step) error {
	enabled, err := p.apply(step)
	if err != nil {
		return err
	}
	if !enabled {
		return &NotEnabledError{system.StepName(p.net, step), p.rules.WhyNot(p.state, step)}
	}
	p.advanced(step)
	return nil
}

// Try takes a step if it can, and reports whether it did.
func (p *Player) Try(step Step) bool {
	enabled, err := p.apply(step)
	if enabled {
		p.advanced(step)
	}
	return enabled && err == nil
}

// Restart goes back to the initial state.
func (p *Player) Restart() {
	p.state, p.described, p.known = p.rules.Initial(), false, noSteps
	clear(p.rules.fired)
}

func (p *Player) advanced(step Step) {
	switch step.Kind {
	case Fire:
		p.rules.fired[int(step.Transition)]++
	case Undo:
		p.rules.fired[int(step.Transition)]--
	case Delay:
	}
	p.described, p.known = false, noSteps
}

func (p *Player) apply(step Step) (enabled bool, err error) {
	if waiter, ok := p.rules.Narrator.(system.Waiter); ok && step.Kind == Delay {
		later, ok := waiter.Wait(p.state, step.Binding)
		if ok {
			p.state = later
		}
		return ok, nil
	}
	if stepper, ok := p.rules.Narrator.(system.Stepper); ok {
		return stepper.Apply(p.state, step)
	}
	if err := p.lookAhead(stepsAndStates); err != nil {
		return false, err
	}
	i := slices.Index(p.next.Steps, step)
	if i >= 0 {
		p.state = slices.Clone(p.next.State(i))
	}
	return i >= 0, nil
}

// Meets tests the current state against a goal. Unless withStates is set, the goal may
// look at which steps are enabled but not at where they lead.
func (p *Player) Meets(goal Goal, withStates bool) (bool, error) {
	if err := p.lookAhead(stepsOnly + knowledge(system.Truth(withStates))); err != nil {
		return false, err
	}
	return goal(p.rules)(p.state, &p.next)
}

// tallied answers petri.Fired from the run itself, since not every state records it.
type tallied struct {
	system.Narrator
	fired map[int]int64
}

func (t tallied) Probe(q petri.Quantity) Probe {
	if q.Kind == petri.Fired {
		return func(State) int64 { return t.fired[q.Transition] }
	}
	return t.Narrator.Probe(q)
}
