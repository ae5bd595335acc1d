// Package classical replaces the history guards of a net by places and arcs, so that the result is bisimilar
// to it. It follows Theorems 6.1 and 7.1 of "History-Dependent Petri Nets". The finitely many histories that
// guards tell apart become places, and a difference of counts becomes a counter place. Where no lower bound on
// such a difference is found, by a search or by the state equation, it takes inhibitor arcs.
// It also has the log extension, which keeps the guards and moves the history into a token.
package classical

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Direction is a cell of the monitor, or its negation.
type Direction struct {
	Cell int
	Sign int64
}

// A literal says that a direction is at least bound.
type literal struct {
	Direction
	bound int64
}

// A Floor returns the least value that a direction takes in any run, or a number below that, if it knows one.
type Floor func(Direction) (floor int64, known bool)

type translation struct {
	source, net *petri.Net
	monitor     *guard.Monitor
	names       map[string]bool
	// controls are the values that the finite cells can have together, with 0 in the others.
	controls     [][]int64
	controlAfter [][]int
	firstControl int
	// clauses has, for each transition and control, the guard as a disjunction of conjunctions.
	clauses  [][][][]literal
	counters []counter
	notes    []string
	// origins has the transition that each new one is a copy of.
	origins []int
}

const mostTransitions, mostCountedInControl = 100_000, 64

var errTooLarge = fmt.Errorf("the net without guards would have more than %d transitions", mostTransitions)

// Translate returns a bisimilar net without guards, and says how each kind of guard was replaced.
func Translate(net *petri.Net, floor Floor) (*petri.Net, []string, error) {
	x, err := translate(net, floor)
	return x.net, x.notes, err
}

// ByGuards is Translate with only the floors that the guards imply. It also says which transition each is a
// copy of. It returns nil if no theorem applies.
func ByGuards(net *petri.Net) (translated *petri.Net, origins []int) {
	x, _ := translate(net, func(Direction) (int64, bool) { return 0, false }) // An error leaves no net.
	return x.net, x.origins
}

func translate(net *petri.Net, floor Floor) (translation, error) {
	switch {
	case net.Class == petri.TokenHistory:
		return translation{}, errors.New("no theorem applies: they are about global histories, and these belong to tokens")
	case net.History == nil:
		return translation{net: net, notes: []string{"the net has no history guards, so it is written as it is"}}, nil
	case net.History.NeedsWhole():
		t := slices.IndexFunc(net.History.Guards, func(g *guard.Guard) bool { return g != nil && g.Whole })
		return translation{}, fmt.Errorf("no theorem applies: the guard of %s is neither a counting formula nor one that a small automaton can follow", net.Transitions[t].Name)
	}
	x := translation{source: net, monitor: net.History, names: map[string]bool{}}
	x.net = &petri.Net{Name: net.Name, Class: net.Class, Strategy: net.Strategy, Places: slices.Clone(net.Places)}
	for _, place := range net.Places {
		x.names[place.Name] = true
	}
	for _, t := range net.Transitions {
		x.names[t.Name] = true
	}
	if err := cmp.Or(x.addControls(), x.splitGuards()); err != nil {
		return translation{}, err
	}
	x.addCounters(floor)
	for t := range net.Transitions {
		if err := x.addCopies(t); err != nil {
			return translation{}, err
		}
	}
	if len(x.notes) == 0 {
		x.notes = []string{"Theorem 7.1: every guard is always true or always false"}
	}
	return x, nil
}

func (x *translation) freshName(stem string) string {
	for {
		if !x.names[stem] {
			x.names[stem] = true
			return stem
		}
		stem += "_"
	}
}

func (x *translation) addPlace(name string, tokens int64) int {
	x.net.Places = append(x.net.Places, petri.Place{Name: x.freshName(name), Tokens: tokens})
	return len(x.net.Places) - 1
}

func isFinite(c *guard.Cell) bool {
	return c.Weights == nil || c.Monotone && c.Largest <= mostCountedInControl
}

func (x *translation) addControls() error {
	x.controls, x.firstControl = [][]int64{make([]int64, len(x.monitor.Cells))}, len(x.net.Places)
	numbers := map[string]int{fmt.Sprint(x.controls[0]): 0}
	for from := 0; from < len(x.controls); from++ {
		if len(x.controls)*len(x.source.Transitions) > mostTransitions {
			return errTooLarge
		}
		x.controlAfter = append(x.controlAfter, nil)
		for label := range x.monitor.Labels {
			next := slices.Clone(x.controls[from])
			for i := range next {
				if cell := &x.monitor.Cells[i]; isFinite(cell) {
					next[i] = cell.After(next[i], label)
				}
			}
			key := fmt.Sprint(next)
			if _, known := numbers[key]; !known {
				numbers[key], x.controls = len(x.controls), append(x.controls, next)
			}
			x.controlAfter[from] = append(x.controlAfter[from], numbers[key])
		}
	}
	if len(x.controls) > 1 {
		for i := range x.controls {
			x.addPlace(fmt.Sprintf("history[%d]", i), int64(max(1-i, 0)))
		}
		x.notes = append(x.notes, fmt.Sprintf("Theorem 7.1: the %d histories that temporal guards and plain counts tell apart are places", len(x.controls)))
	}
	return nil
}

func (x *translation) splitGuards() error {
	x.clauses = make([][][][]literal, len(x.source.Transitions))
	for t, g := range x.monitor.Guards {
		for _, control := range x.controls {
			clauses := [][]literal{nil}
			if g != nil {
				clauses = x.disjuncts(g.Test, true, &guard.Evaluator{Monitor: x.monitor, Cells: control})
			}
			if x.clauses[t] = append(x.clauses[t], clauses); len(clauses) > mostTransitions {
				return errTooLarge
			}
		}
	}
	return nil
}

// disjuncts is Lemma 6.2, with the finite cells filled in. Past mostTransitions the result is of no use.
func (x *translation) disjuncts(f *guard.Formula, wanted bool, evaluator *guard.Evaluator) (clauses [][]literal) {
	switch {
	case f.Op == guard.Not:
		return x.disjuncts(f.Args[0], !wanted, evaluator)
	case f.Op == guard.CellAtLeast && !isFinite(&x.monitor.Cells[f.Cell]):
		if wanted {
			return [][]literal{{{Direction{f.Cell, 1}, f.Bound}}}
		}
		return [][]literal{{{Direction{f.Cell, -1}, 1 - f.Bound}}}
	case f.Op == guard.CellAtLeast || f.Op == guard.CellAccepts:
		if holds, _ := evaluator.Holds(f); holds == wanted {
			return [][]literal{nil}
		}
		return nil
	}
	conjunction := (f.Op == guard.And) == wanted
	if conjunction {
		clauses = [][]literal{nil}
	}
	for _, arg := range f.Args {
		more := x.disjuncts(arg, wanted, evaluator)
		if max(len(more), len(clauses)) > mostTransitions || conjunction && len(more)*len(clauses) > mostTransitions {
			return make([][]literal, mostTransitions+1)
		}
		if conjunction {
			clauses = product(clauses, more)
		} else if clauses = append(clauses, more...); slices.ContainsFunc(more, func(c []literal) bool { return len(c) == 0 }) && len(more) <= mostTransitions {
			return [][]literal{nil}
		}
	}
	return clauses
}

func product[T any](these, those [][]T) (all [][]T) {
	for _, a := range these {
		for _, b := range those {
			all = append(all, slices.Concat(a, b))
		}
	}
	return all
}
