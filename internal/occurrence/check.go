package occurrence

import (
	"slices"
	"strings"
)

// Check returns the broken clauses of the first stage that has any, and otherwise works out the causal graph.
func (s *Structure) Check() []Problem {
	s.after, s.before, s.problems = make([][]edge, len(s.Nodes)), make([][]edge, len(s.Nodes)), nil
	s.abstract = slices.Repeat([]int{None}, len(s.Nodes))
	for _, stage := range []struct {
		check   func()
		acyclic string
	}{
		{s.checkNets, "1(iii)"}, {s.checkCommunication, "5"}, {s.checkBehaviour, "7(2)"}, {s.checkSpatial, "9(3)"},
		{s.checkTemporal, "11"}, {s.linkRetention, "12(1)"}, {s.linkJudgement, "14(1)"}, {s.checkKnowledge, ""},
	} {
		edges := s.edges
		if stage.check(); len(s.problems) == 0 && (s.edges > edges || s.ranks == nil) {
			s.rank(stage.acyclic)
		}
		if len(s.problems) > 0 {
			break
		}
	}
	return s.problems
}

func (s *Structure) order(from, to int, r Relation) {
	s.after[from], s.before[to] = append(s.after[from], edge{int32(to), uint8(r)}), append(s.before[to], edge{int32(from), uint8(r)})
	s.edges++
}

func (s *Structure) linksOf(relations ...Relation) (links []Link) {
	for i, link := range s.Links {
		if slices.Contains(relations, link.Relation) {
			if links == nil {
				links = make([]Link, 0, len(s.Links)-i)
			}
			links = append(links, link)
		}
	}
	return links
}

func (s *Structure) checkNets() {
	for _, c := range s.Components {
		if len(c.Nodes) == 0 {
			s.breach(c.At, "1", "the occurrence net "+c.Name+" has no condition", "write a chain in it, such as b1 -> e1 -> b2")
		}
	}
	for i, n := range s.Nodes {
		switch {
		case !n.IsEvent && len(n.Pre) > 1:
			s.breach(n.At, "1(i)", "the condition %s is caused by both %s and %s", "give each event a condition of its own", i, n.Pre[0], n.Pre[1])
		case !n.IsEvent && len(n.Post) > 1:
			s.breach(n.At, "1(i)", "the condition %s is ended by both %s and %s", "an event that only needs a condition makes a new copy of it", i, n.Post[0], n.Post[1])
		case n.IsEvent && (len(n.Pre) == 0 || len(n.Post) == 0):
			s.breach(n.At, "1(ii)", "the event %s needs a condition before it and one after it", "a chain starts and ends with a condition", i)
		}
		for _, to := range n.Post {
			s.order(i, to, Flow)
		}
	}
}

func (s *Structure) checkCommunication() {
	// A component that is only a detail, or only an abstraction, of a relation is on one of its levels.
	levels := map[Relation]map[int]int{Behaviour: {}, Spatial: {}, Temporal: {}}
	const detail, abstraction = 1, 2
	for _, l := range s.linksOf(Behaviour, Spatial, Temporal) {
		levels[l.Relation][s.Nodes[l.Node].Component] |= detail
		levels[l.Relation][s.Nodes[l.To].Component] |= abstraction
	}
	for _, l := range s.linksOf(Async, Sync) {
		a, b := s.Nodes[l.Node], s.Nodes[l.To]
		across := func(r Relation) bool { return levels[r][a.Component]*levels[r][b.Component] == detail*abstraction }
		switch {
		case !a.IsEvent || !b.IsEvent || a.Component == b.Component:
			s.breach(l.At, "5", "%s and %s must be events of different occurrence nets", "within one net, join events by a condition", l.Node, l.To)
		case across(Behaviour) || across(Spatial) || levels[Temporal][a.Component] != levels[Temporal][b.Component]:
			s.breach(l.At, "5", "%s and %s are on different levels of an abstraction", "communication stays on one level", l.Node, l.To)
		}
		if s.order(l.Node, l.To, l.Relation); l.Relation == Sync {
			s.order(l.To, l.Node, Sync)
		}
	}
}

// rank finds the strongly connected parts by Kosaraju's two searches. One with a condition or a strict edge in it is a causal cycle.
func (s *Structure) rank(clause string) {
	type frame struct{ node, next int }
	seen, finished := make([]bool, len(s.Nodes)), make([]int, 0, len(s.Nodes))
	stack := make([]frame, 0, len(s.Nodes))
	for root := len(s.Nodes) - 1; root >= 0; root-- {
		if !seen[root] {
			seen[root], stack = true, append(stack, frame{root, 0})
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if top.next == len(s.after[top.node]) {
				finished, stack = append(finished, top.node), stack[:len(stack)-1]
				continue
			}
			to := int(s.after[top.node][top.next].to)
			if top.next++; !seen[to] {
				seen[to], stack = true, append(stack, frame{to, 0})
			}
		}
	}
	s.ranks = slices.Repeat([]int{None}, len(s.Nodes))
	var part []int
	for rank, root := range slices.Backward(finished) {
		if s.ranks[root] != None {
			continue
		}
		s.ranks[root], part = len(finished)-rank, append(part[:0], root)
		for i := 0; i < len(part); i++ {
			for _, e := range s.before[part[i]] {
				if s.ranks[e.to] == None {
					s.ranks[e.to], part = s.ranks[root], append(part, int(e.to))
				}
			}
		}
		slices.Sort(part)
		if i := slices.IndexFunc(part, s.precedesItsRank); i >= 0 && len(part) > 1 {
			s.problems = append(s.problems, Problem{s.Nodes[part[i]].At, "Definition " + clause + ": there is a causal cycle: " + s.spellCycle(part[i]), "remove or turn round one of these links"})
			return
		}
	}
}

// precedesItsRank reports whether a node must be strictly before the others of its rank.
func (s *Structure) precedesItsRank(node int) bool {
	return !s.Nodes[node].IsEvent ||
		slices.ContainsFunc(s.after[node], func(e edge) bool { return e.strict() && s.ranks[e.to] == s.ranks[node] })
}

func (s *Structure) spellCycle(node int) string {
	const longest = 60
	steps := s.path(node, node, true)
	if len(steps) > longest {
		steps = slices.Concat(steps[:longest/2], []string{"..."}, steps[len(steps)-longest/2:])
	}
	return strings.Join(steps, " ")
}

// path spells a shortest causal chain, which if strict must pass through a condition or a strict edge. It is nil if there is none.
func (s *Structure) path(from, to int, strict bool) (steps []string) {
	type visit struct {
		node, previous int
		via            Relation
		passed         int
	}
	seen, queue := make([][2]bool, len(s.Nodes)), []visit{{from, None, Flow, 0}}
	for i := 0; i < len(queue); i++ {
		if at := queue[i]; i > 0 && at.node == to && (!strict || at.passed == 1) {
			for ; at.previous != None; at = queue[at.previous] {
				steps = append(steps, s.Nodes[at.node].Name, arrow(at.via))
			}
			steps = append(steps, s.Nodes[from].Name)
			slices.Reverse(steps)
			return steps
		}
		for _, e := range s.after[queue[i].node] {
			passed := queue[i].passed
			if !s.Nodes[queue[i].node].IsEvent || !s.Nodes[e.to].IsEvent || e.strict() {
				passed = 1
			}
			if !seen[e.to][passed] {
				seen[e.to][passed], queue = true, append(queue, visit{int(e.to), i, Relation(e.relation), passed})
			}
		}
	}
	return nil
}

func arrow(r Relation) string {
	if r == Flow {
		return "->"
	}
	return "-" + r.String() + "->"
}
