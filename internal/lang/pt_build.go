package lang

import (
	"math"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// A weightList is one of the lists of a place/transition net that give places a weight.
type weightList int

const (
	inList weightList = iota
	outList
	readList
	inhibitList
	resetList
	finalList
)

// A listEntry's owner is a transition, or for finalList a final marking.
type listEntry struct {
	list         weightList
	owner, place int
}

// A ptBuilder joins the repeated arcs of a place/transition net, whatever format it came in.
type ptBuilder struct {
	report   *source.Report
	net      *petri.Net
	position map[listEntry]int

	warnedOfOpenBounds bool
}

func newPTBuilder(report *source.Report, net *petri.Net, expectedArcs int) *ptBuilder {
	return &ptBuilder{report: report, net: net, position: make(map[listEntry]int, expectedArcs)}
}

func (b *ptBuilder) add(entry listEntry, weight int64, at source.Pos) {
	index, repeated := b.position[entry]
	if entry.list == resetList {
		if transition := &b.net.Transitions[entry.owner]; !repeated {
			b.position[entry] = len(transition.Reset)
			transition.Reset = append(transition.Reset, entry.place)
		}
		return
	}
	arcs := b.arcs(entry)
	if !repeated {
		b.position[entry] = len(*arcs)
		*arcs = append(*arcs, petri.Arc{Place: entry.place, Weight: weight})
		return
	}
	switch arc := &(*arcs)[index]; entry.list {
	case readList:
		arc.Weight = max(arc.Weight, weight)
	case inhibitList:
		arc.Weight = min(arc.Weight, weight)
	default:
		b.increase(&arc.Weight, weight, entry.place, at)
	}
}

func (b *ptBuilder) arcs(entry listEntry) *[]petri.Arc {
	switch entry.list {
	case inList:
		return &b.net.Transitions[entry.owner].In
	case outList:
		return &b.net.Transitions[entry.owner].Out
	case readList:
		return &b.net.Transitions[entry.owner].Read
	case inhibitList:
		return &b.net.Transitions[entry.owner].Inhibit
	}
	return &b.net.FinalMarkings[entry.owner]
}

func (b *ptBuilder) increase(total *int64, amount int64, place int, at source.Pos) {
	if amount > math.MaxInt64-*total {
		b.report.Errorf(at, "the numbers for place %s add up to more than 2^63-1", source.Show(b.net.Places[place].Name))
		return
	}
	*total += amount
}

func (b *ptBuilder) checkCapacity(place petri.Place, at source.Pos) {
	if place.Capacity > 0 && place.Tokens > place.Capacity {
		b.report.Errorf(at, "place %s starts with %d tokens, more than its capacity of %d", source.Show(place.Name), place.Tokens, place.Capacity).
			Hintf("raise the capacity, or start with fewer tokens")
	}
}

// newFinalMarking returns the index of a marking that is still empty.
func (b *ptBuilder) newFinalMarking() int {
	b.net.FinalMarkings = append(b.net.FinalMarkings, nil)
	return len(b.net.FinalMarkings) - 1
}
