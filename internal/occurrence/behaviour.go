package occurrence

import (
	"maps"
	"slices"
)

func (s *Structure) checkBehaviour() {
	phases, upperOf := map[int]map[int]bool{}, map[int]int{}
	for _, l := range s.linksOf(Behaviour) {
		lower, upper := s.Nodes[l.Node], s.Nodes[l.To]
		known, seen := upperOf[lower.Component]
		switch {
		case lower.IsEvent || upper.IsEvent || lower.Component == upper.Component:
			s.breach(l.At, "7", "%s and %s must be conditions of different occurrence nets", "the form is: behaviour c1, c2 -> version1", l.Node, l.To)
		case seen && known != upper.Component:
			s.breach(l.At, "7", "the net of %s is abstracted by two nets, "+s.Components[known].Name+" and that of %s", "a behaviour belongs to one system", l.Node, l.To)
		case phases[l.To] == nil:
			phases[l.To] = map[int]bool{l.Node: true}
		default:
			phases[l.To][l.Node] = true
		}
		upperOf[lower.Component] = upper.Component
	}
	for _, upper := range slices.Compact(slices.Sorted(maps.Values(upperOf))) {
		if len(s.problems) == 0 {
			s.followVersions(upper, phases)
		}
	}
}

func (s *Structure) initial(component int) []int {
	return slices.DeleteFunc(slices.Clone(s.Components[component].Nodes), func(node int) bool { return len(s.Nodes[node].Pre) > 0 })
}

// followVersions walks a line-like net. A condition with no phase stands for a behaviour that was not recorded (Remark 2).
func (s *Structure) followVersions(upper int, phases map[int]map[int]bool) {
	c, start := s.Components[upper], s.initial(upper)
	if len(start) > 1 || slices.ContainsFunc(c.Nodes, func(node int) bool { return len(s.Nodes[node].Pre) > 1 || len(s.Nodes[node].Post) > 1 }) {
		s.breach(c.At, "7", "the net "+c.Name+" abstracts a behaviour, so it must be a single chain", "give each system a net of its own")
		return
	}
	var cut []int
	lower, update, begun := None, None, map[int]bool{}
	for version := start[0]; ; version = s.Nodes[update].Post[0] {
		phase, next := phases[version], None
		if len(phase) > 0 {
			next = s.Nodes[slices.Min(slices.Collect(maps.Keys(phase)))].Component
		}
		if next == lower {
			s.modifyOnline(update, cut)
		} else if s.checkFinal(cut, version); begun[next] {
			s.breach(s.Nodes[version].At, "7(1)", "the phase of %s returns to the net "+s.Components[next].Name, "the phases of one net follow each other", version)
		} else {
			cut, begun[next], lower = s.modifyOffline(update, cut, next), next != None, next
		}
		if cut, update = s.crossPhase(version, cut, phase), only(s.Nodes[version].Post); update == None || len(s.problems) > 0 {
			s.checkFinal(cut, version)
			return
		}
	}
}

func (s *Structure) checkFinal(cut []int, version int) {
	if i := slices.IndexFunc(cut, func(c int) bool { return len(s.Nodes[c].Post) > 0 }); i >= 0 && len(s.problems) == 0 {
		s.breach(s.Nodes[version].At, "7(1)", "at %s the phases stop at %s, before their net is finished", "every condition of that net belongs to some phase", version, cut[i])
	}
}

// modifyOnline puts an update strictly between the events on either side of a cut.
func (s *Structure) modifyOnline(update int, cut []int) {
	for _, c := range cut {
		for _, earlier := range s.Nodes[c].Pre {
			s.order(earlier, update, Behaviour)
		}
		for _, later := range s.Nodes[c].Post {
			s.order(update, later, Behaviour)
		}
	}
}

// modifyOffline lets an update, if there is one, end one behaviour and start the next, whose initial cut it returns.
func (s *Structure) modifyOffline(update int, final []int, next int) (initial []int) {
	if next != None {
		initial = s.initial(next)
	}
	for _, c := range final {
		s.order(c, update, Behaviour)
	}
	for i := 0; i < len(initial) && update != None; i++ {
		s.order(update, initial[i], Behaviour)
	}
	return initial
}

// crossPhase plays the events that lead into a phase, and returns the cut where it ends.
func (s *Structure) crossPhase(version int, cut []int, phase map[int]bool) []int {
	const hint = "a phase is all the conditions between two cuts, and starts with the cut where the one before ends"
	reached, arrived, fired := slices.Clone(cut), map[int]int{}, map[int]bool{}
	for i := 0; i < len(reached); i++ {
		if !phase[reached[i]] {
			s.breach(s.Nodes[version].At, "7(1)", "the phase of %s lacks %s", hint, version, reached[i])
			return nil
		}
		for _, e := range s.Nodes[reached[i]].Post {
			if arrived[e]++; arrived[e] == len(s.Nodes[e].Pre) && slices.ContainsFunc(s.Nodes[e].Post, func(c int) bool { return phase[c] }) {
				reached, fired[e] = append(reached, s.Nodes[e].Post...), true
			}
		}
	}
	if len(reached) < len(phase) {
		left := maps.Clone(phase)
		for _, c := range reached {
			delete(left, c)
		}
		s.breach(s.Nodes[version].At, "7(1)", "the phase of %s cannot reach %s", hint, version, slices.Min(slices.Collect(maps.Keys(left))))
	}
	return slices.DeleteFunc(reached, func(c int) bool { return fired[only(s.Nodes[c].Post)] })
}
