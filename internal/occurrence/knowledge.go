package occurrence

import (
	"cmp"
	"maps"
	"slices"
)

// systems numbers the nets so that those which communicate, directly or not, share a number.
func (s *Structure) systems() func(node int) int {
	leader := make([]int, len(s.Components))
	for i := range leader {
		leader[i] = i
	}
	find := func(node int) int {
		c := s.Nodes[node].Component
		for leader[c] != c {
			c, leader[c] = leader[c], leader[leader[c]]
		}
		return c
	}
	for _, l := range s.linksOf(Async, Sync) {
		leader[find(l.Node)] = find(l.To)
	}
	return find
}

func (s *Structure) linkRetention() {
	links := s.linksOf(Retains, Discards)
	if len(links) == 0 {
		return
	}
	systemOf, said := s.systems(), map[Link]bool{}
	_, communicates := s.communications()
	for _, l := range links {
		_, sends := communicates[[2]int{l.Node, l.Head}]
		switch {
		case !s.Nodes[l.To].IsEvent || systemOf(l.Node) == systemOf(l.To):
			s.breach(l.At, "12", "%s must be an event, and of a system that does not communicate with that of %s", "the form is: retain e: c1, f1, c1 -> f1", l.To, l.Node)
		case l.Head != None && !sends && !s.hasArc(l.Node, l.Head):
			s.breach(l.At, "12", "there is no arc from %s to %s", "an arc is part of a chain, or a communication", l.Node, l.Head)
		case said[Link{Retains + Discards - l.Relation, l.Item, l.To, 0}]:
			s.breach(l.At, "12", "%s both retains and discards "+s.Spell(l.Item), "keep one of the two", l.To)
		}
		said[Link{l.Relation, l.Item, l.To, 0}] = true
		sources := []int{l.Node, l.Head}
		if l.Head == None && !s.Nodes[l.Node].IsEvent {
			sources = s.Nodes[l.Node].Pre
		}
		for _, source := range sources {
			if source != None && s.Nodes[source].IsEvent {
				s.order(source, l.To, l.Relation)
			}
		}
	}
}

func (s *Structure) linkJudgement() {
	systemOf := s.systems()
	for _, l := range s.linksOf(Judges) {
		if !s.Nodes[l.Node].IsEvent || !s.Nodes[l.To].IsEvent || systemOf(l.Node) == systemOf(l.To) {
			s.breach(l.At, "14", "%s and %s must be events of systems that do not communicate", "the form is: judge verdict: event", l.To, l.Node)
		}
		s.order(l.Node, l.To, Judges)
	}
}

// eachKnowing passes what each event of a net that retains anything knows, before and after its own links.
// A set is handed on, and copied only where the net forks.
func (s *Structure) eachKnowing(visit func(event int, links []Link, known map[Item]bool, updated bool)) {
	linksAt, knowing := map[int][]Link{}, map[int]bool{}
	for _, l := range s.linksOf(Retains, Discards, Judges) {
		linksAt[l.To], knowing[s.Nodes[l.To].Component] = append(linksAt[l.To], l), true
	}
	waiting := map[int]map[Item]bool{}
	for _, e := range s.inOrder(func(node int) bool { return s.Nodes[node].IsEvent && knowing[s.Nodes[node].Component] }) {
		known := map[Item]bool{}
		for _, c := range s.Nodes[e].Pre {
			other := waiting[c]
			if delete(waiting, c); len(other) > len(known) {
				known, other = other, known
			}
			maps.Copy(known, other)
		}
		visit(e, linksAt[e], known, false)
		for _, l := range linksAt[e] {
			switch l.Relation {
			case Retains:
				known[l.Item] = true
			case Discards:
				delete(known, l.Item)
			default:
			}
		}
		visit(e, linksAt[e], known, true)
		for i, c := range s.Nodes[e].Post {
			if waiting[c] = known; i > 0 {
				waiting[c] = maps.Clone(known)
			}
		}
	}
}

func (s *Structure) inOrder(wanted func(node int) bool) (nodes []int) {
	for node := range s.Nodes {
		if wanted(node) {
			nodes = append(nodes, node)
		}
	}
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Or(s.ranks[a]-s.ranks[b], a-b) })
	return nodes
}

func (s *Structure) checkKnowledge() {
	arcsAt := map[int][]Item{}
	for _, l := range s.linksOf(Retains) {
		if l.Head != None {
			arcsAt[l.Node], arcsAt[l.Head] = append(arcsAt[l.Node], l.Item), append(arcsAt[l.Head], l.Item)
		}
	}
	s.eachKnowing(func(e int, links []Link, known map[Item]bool, updated bool) {
		for _, l := range links {
			if !updated && l.Relation == Discards && !known[l.Item] {
				s.breach(l.At, "12(3)", "%s discards "+s.Spell(l.Item)+", which no event just before it knows", "retain it first", e)
			} else if updated && l.Relation == Judges && !known[l.Item] {
				s.breach(l.At, "14(2)", "%s judges %s without knowing it", "retain it, there or earlier", e, l.Node)
			}
			for _, arc := range arcsAt[l.Node] {
				if updated && known[arc] && (arc == l.Item || l.Relation == Discards) && (!known[Item{arc.Node, None}] || !known[Item{arc.Head, None}]) {
					s.breach(l.At, "12(2)", "%s knows the arc "+s.Spell(arc)+" but not both its ends", "retain and discard an arc together with its ends", e)
				}
			}
		}
	})
}

// Info returns what an event knows: nodes, and then arcs.
func (s *Structure) Info(event int) (items []Item) {
	s.eachKnowing(func(e int, _ []Link, known map[Item]bool, updated bool) {
		if e == event && updated {
			items = slices.SortedFunc(maps.Keys(known), func(a, b Item) int {
				return cmp.Or(min(a.Head, 0)-min(b.Head, 0), a.Node-b.Node, a.Head-b.Head)
			})
		}
	})
	return items
}
