package reversing

import (
	"fmt"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

type conditionTest = func(binding []int, in petri.Surroundings) (bool, error)

// allows reads the condition, if there is one, of a step in the current state. An error stops the expansion.
func (e *expander) allows(condition *petri.Condition, r *rule, kind system.StepKind) bool {
	return condition == nil || e.ignoreConditions || e.test(condition, r, kind)
}

func (e *expander) test(condition *petri.Condition, r *rule, kind system.StepKind) bool {
	test := e.tests[condition]
	if test == nil {
		test = condition.NewTest()
		e.tests[condition] = test
	}
	e.arguments = e.arguments[:0]
	for _, v := range r.variables {
		e.arguments = append(e.arguments, e.tokens[v.tokens[v.Rank(r.binding)]].index)
	}
	e.tries += conditionTries
	holds, err := test(e.arguments, e)
	if err != nil {
		e.fail(fmt.Errorf("in the condition of %s: %w", system.StepName(e.net, r.step(kind)), err))
	}
	e.refused = !holds && err == nil
	return holds && err == nil
}

// conditionTries is what reading a condition costs, in tries of a token.
const conditionTries = 16

// PlaceOf implements petri.Surroundings.
func (e *expander) PlaceOf(token int) int {
	local := e.local[token]
	if moves := (event{kind: tokenMoves, of: local}); e.asked.kind == never || e.asked == moves {
		e.asked = moves
	} else {
		e.asked = event{}
	}
	return e.placesOf(token)[e.localPlaces[local]]
}

// Bonded implements petri.Surroundings.
func (e *expander) Bonded(a, b int) bool {
	e.asked = event{}
	return hasBond(e.state, e.netBondBit(petri.Bond{A: a, B: b}))
}

// Together implements petri.Surroundings.
func (e *expander) Together(a, b int) bool {
	e.asked = event{}
	x, hasX := e.local[a]
	y, hasY := e.local[b]
	return hasX && hasY && e.molecule[x] == e.molecule[y]
}

// Free implements petri.Surroundings.
func (e *expander) Free(token int) bool {
	e.asked = event{}
	return e.nextMember[e.molecule[e.local[token]]] == none
}

func (e *expander) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}
