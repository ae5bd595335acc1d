package pt

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A narrator runs a net with a whole word per place, and puts it into words.
type narrator struct{ *rules }

// NewNarrator returns the system that traces are played on.
func NewNarrator(net *petri.Net) system.Narrator { return narrator{compile(net)} }

func (n narrator) Initial() system.State        { return asState(n.initial()) }
func (n narrator) NewExpander() system.Expander { return n }

func asState(m marking) system.State {
	s := make(system.State, max(len(m), 1))
	for p, count := range m {
		s[p] = uint64(count)
	}
	return s
}

func (n narrator) Expand(s system.State, out *system.Successors) error {
	m := n.view(s)
	for t := range n.all {
		if n.all[t].Enabled(m) {
			next := slices.Clone(m)
			if err := n.fire(t, next); err != nil {
				return err
			}
			out.Add(system.Step{Transition: int32(t)}, asState(next))
		}
	}
	return nil
}

// view shares its memory with s.
func (n narrator) view(s system.State) marking {
	return unsafe.Slice((*int64)(unsafe.Pointer(&s[0])), len(n.net.Places))
}

func (n narrator) List(s system.State, out *system.Successors) error {
	for t, r := range n.all {
		if r.Enabled(n.view(s)) {
			out.Skip(system.Step{Transition: int32(t)})
		}
	}
	return nil
}

func (n narrator) Apply(s system.State, step system.Step) (system.State, bool, error) {
	if step.Kind != system.Fire || !n.all[step.Transition].Enabled(n.view(s)) {
		return s, false, nil
	}
	return s, true, n.fire(int(step.Transition), n.view(s))
}

func (n narrator) Probe(q petri.Quantity) system.Probe {
	if q.Kind == petri.AllTokens {
		return func(s system.State) (sum int64) {
			for _, count := range n.view(s) {
				sum = saturatingAdd(sum, count)
			}
			return sum
		}
	}
	return probe(q, n.Initial(), func(place int) system.Probe {
		return func(s system.State) int64 { return int64(s[place]) }
	})
}

func probe(q petri.Quantity, initial system.State, count func(place int) system.Probe) system.Probe {
	switch q.Kind {
	case petri.TokenCount:
		return count(q.Place)
	case petri.PlaceAtInitial:
		now := count(q.Place)
		return func(s system.State) int64 { return system.Truth(now(s) == now(initial)) }
	case petri.AtInitial:
		return func(s system.State) int64 { return system.Truth(system.Equal(s, initial)) }
	default:
		return nil
	}
}

func (n narrator) Describe(s system.State) (m system.Marking) {
	for p, count := range n.view(s) {
		if count > 0 {
			m = append(m, system.Holding{Place: n.net.Places[p].Name, Count: count})
		}
	}
	return m
}

func (n narrator) WhyNot(s system.State, step system.Step) string {
	if step.Kind != system.Fire {
		return "steps of a place/transition net cannot be undone"
	}
	m, needs := n.view(s), n.all[step.Transition].Needs
	unmet := needs[slices.IndexFunc(needs, func(n need) bool { return !n.Met(m[n.Place]) })]
	place, count := n.net.Places[unmet.Place], m[unmet.Place]
	if count < unmet.Least {
		return fmt.Sprintf("it needs %d in %s, which holds %d", unmet.Least, place.Name, count)
	}
	for _, arc := range n.net.Transitions[step.Transition].Inhibit {
		if arc.Place == unmet.Place && count >= arc.Weight {
			return fmt.Sprintf("it is inhibited while %s holds %d or more, and that holds %d", place.Name, arc.Weight, count)
		}
	}
	return fmt.Sprintf("it would leave more in %s than its capacity of %d", place.Name, place.Capacity)
}
