package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A footprint is what one step of a run touches. A resource is a place, a named token, or a part of the history.
type footprint struct {
	// takes and reads need tokens to be there, and gives leaves new ones.
	takes, reads, gives []amount
	// suppliers has the step that gave each of takes, or occurrence.None. If it is nil, the oldest tokens are taken.
	suppliers []int
	// tests are the resources whose state can forbid the step, and writes those whose state it changes.
	tests, writes []int
	// empties are the places that it resets.
	empties []int
}

// An amount is some tokens of one resource. name is what to call those that are given.
type amount struct {
	resource int
	count    int64
	name     string
}

// A recordedRun has the initial tokens and a footprint for each step.
type recordedRun struct {
	start []amount
	steps []footprint
	// moves are those of a token-history net.
	moves []play.Move
	// stateName names the state of a resource that some step tests.
	stateName func(resource int) string
}

// recordRun takes the steps, from the player's initial state.
func recordRun(ctx context.Context, net *petri.Net, strategy petri.Strategy, player *play.Player, steps []system.Step) (recordedRun, error) {
	if net.Class == petri.Reversing {
		return recordNamed(ctx, net, strategy, player, steps)
	}
	if net.Class == petri.TokenHistory {
		return recordChosen(ctx, net, player, steps)
	}
	for _, step := range steps {
		if err := cmp.Or(player.Advance(step), context.Cause(ctx)); err != nil {
			return recordedRun{}, err
		}
	}
	return recordCounted(net, steps), nil
}

// recordChosen takes the very tokens that each step chose. A guard reads only those, so it adds no cause.
func recordChosen(ctx context.Context, net *petri.Net, player *play.Player, steps []system.Step) (recordedRun, error) {
	unguarded := *net
	unguarded.History = nil
	run, places := recordCounted(&unguarded, steps), map[string]int{}
	for i, place := range net.Places {
		places[place.Name] = i
	}
	for i, step := range steps {
		move, err := player.Take(step)
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return run, err
		}
		f := &run.steps[i]
		f.takes, run.moves = nil, append(run.moves, play.Move{Event: move.Event, Taken: move.Taken})
		for _, taken := range move.Taken {
			supplier := occurrence.None
			if taken.Last != nil {
				supplier = taken.Last.Number - 1
			}
			f.takes, f.suppliers = append(f.takes, amount{places[taken.Place], taken.Count, ""}), append(f.suppliers, supplier)
		}
	}
	return run, nil
}

func recordCounted(net *petri.Net, steps []system.Step) (run recordedRun) {
	history := len(net.Places)
	run.stateName = func(resource int) string {
		if resource == history {
			return "history"
		}
		return "count of " + net.Places[resource].Name
	}
	for i, place := range net.Places {
		run.start = append(run.start, amount{i, place.Tokens, place.Name})
	}
	for _, step := range steps {
		t, f := &net.Transitions[step.Transition], footprint{}
		for _, arc := range t.In {
			f.takes = append(f.takes, amount{arc.Place, arc.Weight, ""})
		}
		for _, arc := range t.Read {
			f.reads = append(f.reads, amount{arc.Place, arc.Weight - petri.WeightAt(t.In, arc.Place), ""})
		}
		for _, arc := range t.Out {
			f.gives = append(f.gives, amount{arc.Place, arc.Weight, net.Places[arc.Place].Name})
			if net.Places[arc.Place].Capacity > 0 {
				f.tests = append(f.tests, arc.Place)
			}
		}
		for _, arc := range t.Inhibit {
			f.tests = append(f.tests, arc.Place)
		}
		for _, arc := range slices.Concat(t.In, t.Out) {
			f.writes = append(f.writes, arc.Place)
		}
		f.empties, f.writes = t.Reset, append(f.writes, t.Reset...)
		if m := net.History; m != nil && m.Guards[step.Transition] != nil {
			f.tests = append(f.tests, history)
		}
		if m := net.History; m != nil && guardsSee(m, m.LabelOf[step.Transition]) {
			f.writes = append(f.writes, history)
		}
		run.steps = append(run.steps, f)
	}
	return run
}

func guardsSee(m *guard.Monitor, label int) bool {
	return m.NeedsWhole() || slices.ContainsFunc(m.Cells, func(c guard.Cell) bool { return c.Weights == nil || c.Weights[label] != 0 })
}

// recordNamed takes and gives back every token of the molecules that a step names.
func recordNamed(ctx context.Context, net *petri.Net, strategy petri.Strategy, player *play.Player, steps []system.Step) (run recordedRun, err error) {
	history := len(net.Reversing.Tokens)
	run.stateName = func(resource int) string {
		if resource >= history {
			return "history"
		}
		return "place of " + net.Reversing.Tokens[resource].Name
	}
	lying := func(tokens []int) (amounts []amount) {
		slices.SortFunc(tokens, func(x, y int) int {
			return cmp.Or(cmp.Compare(player.PlaceOf(x), player.PlaceOf(y)), cmp.Compare(x, y))
		})
		for _, token := range tokens {
			if place := player.PlaceOf(token); place != petri.Nowhere {
				amounts = append(amounts, amount{token, 1, net.Reversing.Tokens[token].Name + " in " + net.Places[place].Name})
			}
		}
		return amounts
	}
	all := make([]int, len(net.Reversing.Tokens))
	for token := range all {
		all[token] = token
	}
	run.start = lying(all)
	for _, step := range steps {
		moved := player.Affected(step)
		if err := cmp.Or(player.Advance(step), context.Cause(ctx)); err != nil {
			return run, err
		}
		f := footprint{tests: testedBy(net, step), gives: lying(moved)}
		for _, given := range f.gives {
			f.takes, f.writes = append(f.takes, given), append(f.writes, given.resource)
		}
		// Backtracking asks which step was the last, and the collective undo whether its transition has fired.
		if part, ok := map[petri.Strategy]int{petri.Backtrack: history, petri.Collective: history + int(step.Transition)}[strategy]; ok {
			if f.writes = append(f.writes, part); step.Kind == system.Undo {
				f.tests = append(f.tests, part)
			}
		}
		run.steps = append(run.steps, f)
	}
	return run, nil
}

// testedBy returns the tokens that a step only asks about. An undo asks for no absences.
func testedBy(net *petri.Net, step system.Step) (tested []int) {
	t, bound := &net.Transitions[step.Transition], system.BoundTokens(net, step)
	condition := t.Reversing.UndoWhen
	for _, arc := range t.In {
		if step.Kind == system.Undo {
			continue
		}
		condition, tested = t.Reversing.When, append(tested, arc.Named.AbsentTokens...)
		for _, bond := range arc.Named.AbsentBonds {
			tested = append(tested, bond.A, bond.B)
		}
	}
	for i, term := range tested {
		if term >= len(net.Reversing.Tokens) {
			tested[i] = bound[term-len(net.Reversing.Tokens)]
		}
	}
	if condition != nil {
		tested = append(tested, condition.Reads()...)
	}
	return tested
}
