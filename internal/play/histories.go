package play

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/rules/history"
	"github.com/rpncheck/rpncheck/internal/system"
)

// follow takes the tokens that lead to a successor. Where several choices do, it takes the first.
func (p *Player) follow(successor int) error {
	step := p.next.Steps[successor]
	found, err := p.takeFirst(step.Transition, p.chosen.Number()+1, func(c history.Choice) bool {
		return p.histories.StepOf(c, step.Transition, &p.next) == successor
	})
	if !found && err == nil {
		return fmt.Errorf("internal error: no choice of tokens gives the step %s", system.StepName(p.net, step))
	}
	return err
}

// A choice is the tokens of the latest step.
type choice struct{ history.Choice }

// Number is that of the step, or 0 before the first.
func (c choice) Number() int { return system.TokenHistory{Last: c.Event}.Number() }

func (p *Player) takeFirst(transition int32, number int, fits func(history.Choice) bool) (found bool, err error) {
	err = p.histories.Choose(p.state, transition, number, func(c history.Choice) bool {
		if found = fits(c); found {
			p.chosen = choice{c}
		}
		return !found
	})
	if found {
		p.histories.Take(p.chosen.Choice)
	}
	return found, err
}

// Retake fires a transition on the tokens that it took in a move of another run, if they are there. Among fewer
// steps, t(2) may well mean other tokens. The event keeps its number, so later moves find what it made.
func Retake(p *Player, transition int32, move Move) bool {
	if p.lookAhead(stepsAndStates) != nil || !p.next.Has(system.Fire, int(transition)) {
		return false
	}
	same := func(a, b system.TokenHistory) bool {
		return a.Place == b.Place && a.Count == b.Count && a.Number() == b.Number()
	}
	successor := -1
	found, _ := p.takeFirst(transition, move.Event.Number, func(c history.Choice) bool {
		if slices.EqualFunc(c.Taken, move.Taken, same) {
			successor = p.histories.StepOf(c, transition, &p.next)
		}
		return successor >= 0
	})
	if found {
		p.state = slices.Clone(p.next.State(successor))
		p.advanced(p.next.Steps[successor])
	}
	return found
}

// WouldTake returns the tokens of each enabled step, by its spelling, or nil if tokens have no histories.
// It is no method, since Player is public.
func WouldTake(p *Player) (map[string][]system.TokenHistory, error) {
	if p.histories == nil {
		return nil, nil
	}
	if err := p.lookAhead(stepsAndStates); err != nil {
		return nil, err
	}
	takes := map[string][]system.TokenHistory{}
	for _, step := range p.next.Steps {
		if step.Binding > 0 {
			continue
		}
		err := p.histories.Choose(p.state, step.Transition, 0, func(c history.Choice) bool {
			if i := p.histories.StepOf(c, step.Transition, &p.next); i >= 0 {
				name := system.StepName(p.net, p.next.Steps[i])
				if _, known := takes[name]; !known {
					takes[name] = c.Taken
				}
			}
			return true
		})
		if err != nil {
			return nil, err
		}
	}
	return takes, nil
}
