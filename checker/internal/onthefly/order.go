package onthefly

import (
	"math/rand/v2"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// An order chooses the step of a state that a search takes first. The others follow in turn.
type order struct {
	random *rand.Rand
	policy policy
	// salt ranks the transitions.
	salt uint64
	last system.Step
}

type policy int

const (
	// byRank always prefers the same transitions, so a run soon comes round to where it was.
	byRank policy = iota
	evenly
	// draining keeps to the last transition.
	draining
	// byChangingRank goes far in one direction, and then in another.
	byChangingRank
	policies
)

func newOrder() *order { return &order{random: rand.New(rand.NewPCG(1, 9))} }

func (o *order) change() { o.policy, o.salt = policy(o.random.IntN(int(policies))), o.random.Uint64() }

func (o *order) first(steps []system.Step) (chosen int) {
	if len(steps) < 2 {
		return 0
	}
	switch o.policy {
	case draining:
		if chosen = slices.Index(steps, o.last); chosen < 0 {
			chosen = o.random.IntN(len(steps))
		}
	case evenly:
		chosen = o.random.IntN(len(steps))
	default:
		if o.policy == byChangingRank && o.random.IntN(64) == 0 {
			o.salt = o.random.Uint64()
		}
		var highest uint64
		for i, step := range steps {
			rank := (o.salt ^ uint64(step.Transition)<<2 ^ uint64(step.Kind)) * 0x9E3779B97F4A7C15
			if rank = (rank ^ rank>>32) * 0xBF58476D1CE4E5B9; rank >= highest {
				chosen, highest = i, rank
			}
		}
	}
	o.last = steps[chosen]
	return chosen
}

// A cursor goes through the steps of a state on the path of a search.
type cursor struct {
	state        id
	first, taken int32
}

func (o *order) start(e *expansion) cursor {
	return cursor{state: e.id, first: int32(o.first(e.Steps))}
}

// next returns the state after the next step, if there is one.
func (c *cursor) next(s *space) (to id, ok bool) {
	e := s.expand(c.state)
	if int(c.taken) >= len(e.Steps) {
		return 0, false
	}
	c.taken++
	return s.number(e.State(int(c.first+c.taken-1) % len(e.Steps))), true
}

// firstBudget is the work of the first attempt. Each has half as much again as the one before.
const firstBudget = 1 << 14
