package build

import (
	"math"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// A List is one of the lists of a place/transition net that give places a weight.
type List int

// The lists. All but Final belong to a transition.
const (
	In List = iota
	Out
	Read
	Inhibit
	Reset
	Final
)

type listEntry struct {
	list         List
	owner, place int
}

// A PT joins the repeated arcs of a place/transition net, whatever format it came in.
type PT struct {
	report *source.Report
	Net    *petri.Net
	// position has the entries of each list after the first shortList.
	position map[listEntry]int

	warnedOfOpenBounds bool
}

// NewPT returns a builder that adds to net.
func NewPT(report *source.Report, net *petri.Net) *PT {
	return &PT{report: report, Net: net, position: map[listEntry]int{}}
}

// Add gives a place a weight in a list. The owner is a transition, or for Final a final marking.
func (b *PT) Add(list List, owner, place int, weight int64, at source.Pos) {
	b.report.Poll()
	entry := listEntry{list, owner, place}
	if entry.list == Reset {
		places := &b.Net.Transitions[entry.owner].Reset
		if _, repeated := b.locate(entry, len(*places), func(i int) int { return (*places)[i] }); !repeated {
			*places = append(*places, entry.place)
		}
		return
	}
	arcs := b.arcs(entry)
	index, repeated := b.locate(entry, len(*arcs), func(i int) int { return (*arcs)[i].Place })
	if !repeated {
		*arcs = append(*arcs, petri.Arc{Place: entry.place, Weight: weight})
		return
	}
	switch arc := &(*arcs)[index]; entry.list {
	case Read:
		arc.Weight = max(arc.Weight, weight)
	case Inhibit:
		arc.Weight = min(arc.Weight, weight)
	default:
		b.Increase(&arc.Weight, weight, entry.place, at)
	}
}

// locate finds an entry in a list of some length. If it is not there, the caller must append it.
func (b *PT) locate(entry listEntry, length int, placeAt func(int) int) (index int, repeated bool) {
	for i := range min(length, shortList) {
		if placeAt(i) == entry.place {
			return i, true
		}
	}
	if length < shortList {
		return length, false
	}
	if index, repeated = b.position[entry]; !repeated {
		b.position[entry] = length
	}
	return index, repeated
}

func (b *PT) arcs(entry listEntry) *[]petri.Arc {
	switch entry.list {
	case In:
		return &b.Net.Transitions[entry.owner].In
	case Out:
		return &b.Net.Transitions[entry.owner].Out
	case Read:
		return &b.Net.Transitions[entry.owner].Read
	case Inhibit:
		return &b.Net.Transitions[entry.owner].Inhibit
	}
	return &b.Net.FinalMarkings[entry.owner]
}

// Increase adds amount to a total for a place, unless that would overflow.
func (b *PT) Increase(total *int64, amount int64, place int, at source.Pos) {
	if amount > math.MaxInt64-*total {
		b.report.Errorf(at, "the numbers for place %s add up to more than 2^63-1", source.Show(b.Net.Places[place].Name))
		return
	}
	*total += amount
}

// CheckCapacity reports a place that starts above its capacity.
func (b *PT) CheckCapacity(place petri.Place, at source.Pos) {
	if place.Capacity > 0 && place.Tokens > place.Capacity {
		b.report.Errorf(at, "place %s starts with %d tokens, more than its capacity of %d", source.Show(place.Name), place.Tokens, place.Capacity).
			Hintf("raise the capacity, or start with fewer tokens")
	}
}

// NewFinalMarking returns the index of a marking that is still empty.
func (b *PT) NewFinalMarking() int {
	b.Net.FinalMarkings = append(b.Net.FinalMarkings, nil)
	return len(b.Net.FinalMarkings) - 1
}
