package occurrence

import (
	"maps"
	"slices"
)

// A mapping is a spatial or temporal abstraction.
type mapping struct {
	image []int
	parts map[int][]int
	// upperOf has the abstract component of each detailed one.
	upperOf map[int]int
}

func (m mapping) of(node int) int {
	if node == None {
		return None
	}
	return m.image[node]
}

func (s *Structure) mapping(r Relation, clause string) mapping {
	m := mapping{slices.Repeat([]int{None}, len(s.Nodes)), map[int][]int{}, map[int]int{}}
	for _, l := range s.linksOf(r) {
		lower, upper := s.Nodes[l.Node], s.Nodes[l.To]
		switch known, seen := m.upperOf[lower.Component]; {
		case m.image[l.Node] == l.To:
		case m.image[l.Node] != None:
			s.breach(l.At, clause, "%s is part of both %s and %s", "a node has one image", l.Node, m.image[l.Node], l.To)
		case lower.Component == upper.Component || seen && known != upper.Component:
			s.breach(l.At, clause, "the net of %s must map into one other net, and %s is not in it", "the form is: "+r.String()+" part1, part2 -> whole", l.Node, l.To)
		case lower.IsEvent != upper.IsEvent && (lower.IsEvent || r == Spatial):
			s.breach(l.At, clause, "of %s and %s, one is an event and the other a condition", "the parts come before the arrow", l.Node, l.To)
		default:
			m.image[l.Node], m.parts[l.To], m.upperOf[lower.Component] = l.To, append(m.parts[l.To], l.Node), upper.Component
		}
	}
	return m
}

func (s *Structure) checkOnto(m mapping, clause string) {
	uppers := slices.Collect(maps.Values(m.upperOf))
	slices.Sort(uppers)
	for i, n := range s.Nodes {
		if _, isDetail := m.upperOf[n.Component]; isDetail && m.image[i] == None {
			s.breach(n.At, clause, "%s is part of no abstract node", "every node of its net needs one", i)
		}
		_, isUpper := slices.BinarySearch(uppers, n.Component)
		if isUpper && !slices.ContainsFunc(m.parts[i], func(part int) bool { return s.Nodes[part].IsEvent == n.IsEvent }) {
			s.breach(n.At, clause, "%s has no part of its own kind", "every node of an abstract net needs one", i)
		}
	}
}

func (s *Structure) checkSpatial() {
	m := s.mapping(Spatial, "9(1)")
	if len(s.problems) == 0 {
		s.checkOnto(m, "9(1)")
	}
	for i := 0; i < len(s.Nodes) && len(s.problems) == 0; i++ {
		switch part, whole := s.Nodes[i], m.image[i]; {
		case whole == None:
		case part.IsEvent:
			s.order(i, whole, Spatial)
			s.order(whole, i, Spatial)
		case m.of(only(part.Pre)) != only(s.Nodes[whole].Pre) || m.of(only(part.Post)) != only(s.Nodes[whole].Post):
			s.breach(part.At, "9(2)", "the events around %s are not parts of those around %s", "a part begins and ends with its whole", i, whole)
		}
	}
}

func (s *Structure) checkTemporal() {
	m := s.mapping(Temporal, "11(1)")
	// A condition between two events of a block goes without saying.
	for i, n := range s.Nodes {
		if block := m.of(only(n.Pre)); !n.IsEvent && m.image[i] == None && block != None && block == m.of(only(n.Post)) {
			m.image[i], m.parts[block] = block, append(m.parts[block], i)
		}
	}
	s.abstract = m.image
	for _, check := range []func(mapping){s.checkLevels, s.checkBlocks, s.checkInheritance} {
		if len(s.problems) == 0 && len(m.parts) > 0 {
			check(m)
		}
	}
}

func (s *Structure) checkLevels(m mapping) {
	s.checkOnto(m, "11(1)")
	taken := map[int]bool{}
	for _, lower := range slices.Sorted(maps.Keys(m.upperOf)) {
		upper, above := m.upperOf[lower], m.upperOf[lower]
		for i, more := 0, true; more && above != lower && i < len(m.upperOf); i++ {
			if next, ok := m.upperOf[above]; ok {
				above = next
			} else {
				more = false
			}
		}
		if taken[upper] || above == lower {
			s.breach(s.Components[upper].At, "11(1)", "the net "+s.Components[upper].Name+" abbreviates two nets, or in the end itself", "each net has an abstract net of its own")
		}
		taken[upper] = true
	}
}

func (s *Structure) checkBlocks(m mapping) {
	for i, n := range s.Nodes {
		image := m.image[i]
		switch parts := m.parts[i]; {
		case !n.IsEvent && len(parts) > 1:
			s.breach(n.At, "11(3)", "the condition %s stands for both %s and %s", "only events abbreviate several nodes", i, parts[0], parts[1])
		case n.IsEvent:
			s.checkAtomic(m, i)
		}
		if n.IsEvent || image == None {
			continue
		}
		from, to := m.of(only(n.Pre)), m.of(only(n.Post))
		if upper := s.Nodes[image]; upper.IsEvent && (from != image || to != image) || !upper.IsEvent && from == to && from != None {
			s.breach(n.At, "11(2)", "%s must be in a block just if the events on both its sides are", "leave the conditions of a block out; they follow from its events", i)
		} else if !upper.IsEvent && (from != only(upper.Pre) || to != only(upper.Post)) {
			s.breach(upper.At, "11(4)", "the arcs of %s are not those that it inherits from %s", "an abstract event has the conditions around its block", image, i)
		}
	}
}

// checkAtomic makes sure that all that enters a block comes before all that leaves it.
func (s *Structure) checkAtomic(m mapping, block int) {
	outside := func(node int) bool { return m.image[node] != block }
	for _, entry := range m.parts[block] {
		input := slices.IndexFunc(s.Nodes[entry].Pre, outside)
		if input < 0 || len(m.parts[block]) == 1 {
			continue
		}
		seen := map[int]bool{entry: true}
		for queue := []int{entry}; len(queue) > 0; queue = queue[1:] {
			for _, next := range s.Nodes[queue[0]].Post {
				if !outside(next) && !seen[next] {
					seen[next], queue = true, append(queue, next)
				}
			}
		}
		for _, exit := range m.parts[block] {
			if output := slices.IndexFunc(s.Nodes[exit].Post, outside); output >= 0 && !seen[exit] {
				s.breach(s.Nodes[block].At, "11(2)", "%s is no block: its input %s does not come before its output %s", "a block is atomic (Definition 4), so split it",
					block, s.Nodes[entry].Pre[input], s.Nodes[exit].Post[output])
				return
			}
		}
	}
}

// communications lists who is not after whom, with where the model says so.
func (s *Structure) communications() (pairs [][2]int, at map[[2]int]int) {
	at = map[[2]int]int{}
	for _, l := range s.linksOf(Async, Sync) {
		pairs, at[[2]int{l.Node, l.To}] = append(pairs, [2]int{l.Node, l.To}), l.At
		if l.Relation == Sync {
			pairs, at[[2]int{l.To, l.Node}] = append(pairs, [2]int{l.To, l.Node}), l.At
		}
	}
	return pairs, at
}

func (s *Structure) checkInheritance(m mapping) {
	const hint = "abstract events communicate just if some events in their blocks do"
	pairs, at := s.communications()
	inherited := map[[2]int]bool{}
	for _, pair := range pairs {
		image := [2]int{m.image[pair[0]], m.image[pair[1]]}
		if _, said := at[image]; !said && image[0] != None {
			s.breach(at[pair], "11(5)", "%s sends to %s, but %s does not send to %s", hint, pair[0], pair[1], image[0], image[1])
		}
		inherited[image] = true
	}
	for _, pair := range pairs {
		if len(m.parts[pair[0]]) > 0 && !inherited[pair] {
			s.breach(at[pair], "11(5)", "%s sends to %s, but no event in its block does", hint, pair[0], pair[1])
		}
	}
}
