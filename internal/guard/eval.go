package guard

import (
	"errors"
	"slices"
)

// A History is a labelled partial order.
type History struct {
	Labels []int
	// Before reports whether one event precedes another. If it is nil, events are in the order of their numbers.
	Before func(a, b int) bool
}

// An Evaluator evaluates formulas on a history, or on the cells of a monitor.
type Evaluator struct {
	History
	Monitor *Monitor
	Cells   []int64
	// Work counts the events looked at.
	Work int

	events []int
	// occurrences, unless nil, has the events of each label in order.
	occurrences [][]int
}

const mostWork = 100_000_000

// ErrTooCostly is returned where quantifiers nest too deeply for the history.
var ErrTooCostly = errors.New("its guard takes more than 100 million steps on one history; lower --max-fires, or nest fewer quantifiers")

// Holds evaluates a closed formula.
func (j *Evaluator) Holds(f *Formula) (bool, error) {
	if holds := j.holds(f); j.Work <= mostWork {
		return holds, nil
	}
	return false, ErrTooCostly
}

func (j *Evaluator) holds(f *Formula) bool {
	switch f.Op {
	case And:
		return !slices.ContainsFunc(f.Args, func(arg *Formula) bool { return !j.holds(arg) })
	case Or:
		return slices.ContainsFunc(f.Args, j.holds)
	case Not:
		return !j.holds(f.Args[0])
	case HasLabel:
		return j.Labels[j.events[f.X]] == f.Label
	case SameLabel:
		return j.Labels[j.events[f.X]] == j.Labels[j.events[f.Y]]
	case NotAfter:
		a, b := j.events[f.X], j.events[f.Y]
		return a == b || j.Before == nil && a < b || j.Before != nil && j.Before(a, b)
	case CellAtLeast:
		return j.Cells[f.Cell] >= f.Bound
	case CellAccepts:
		return j.Monitor.Cells[f.Cell].accepting[j.Cells[f.Cell]]
	default:
		return j.sum(f.Terms) >= f.Bound
	}
}

func (j *Evaluator) sum(terms []Term) (sum int64) {
	for i := range terms {
		term := &terms[i]
		for len(j.events) <= term.X {
			j.events = append(j.events, 0)
		}
		if !term.narrowed || j.occurrences == nil {
			for event := 0; event < len(j.Labels) && j.Work <= mostWork; event++ {
				sum += j.share(term, event)
			}
			continue
		}
		for _, label := range term.labels {
			for events := j.occurrences[label]; len(events) > 0 && j.Work <= mostWork; events = events[1:] {
				sum += j.share(term, events[0])
			}
		}
	}
	return sum
}

func (j *Evaluator) share(term *Term, event int) int64 {
	j.Work++
	if j.events[term.X] = event; j.holds(term.Body) {
		return term.Factor
	}
	return 0
}
