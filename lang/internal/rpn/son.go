package rpn

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/scope"
)

// A sonReader reads the chains and links of a structured occurrence net.
type sonReader struct {
	*scope.Scope
	*occurrence.Structure
	components map[string]int
}

func readStructured(s *scope.Scope, net *petri.Net, statements []syntax.Statement) {
	r := sonReader{s, &occurrence.Structure{}, map[string]int{}}
	r.Reserve(s.Census.Nodes+s.Census.Nodes/16, s.Census.Links) // with some room for the first conditions
	s.Unroll(statements, func(statement *syntax.Statement) {
		switch clause := statement.Clause.(type) {
		case *syntax.Occurrence:
			name, _ := r.Name(clause.Name.Expr)
			component := r.component(name, statement.At)
			s.Unroll(statement.Block, func(line *syntax.Statement) {
				if chain, ok := line.Clause.(*syntax.Chain); ok {
					r.chain(component, chain.Lists)
				}
			})
		case *syntax.Chain:
			if clause.Keyword == "" {
				r.chain(r.component("main", statement.At), clause.Lists)
			}
		}
	})
	if !s.Report.Failed() {
		s.Unroll(statements, r.links)
	}
	if s.Report.Failed() {
		return
	}
	for _, problem := range r.Check() {
		s.Report.Errorf(source.Pos(problem.At), "%s", problem.Message).Hintf("%s", problem.Hint)
	}
	if !s.Report.Failed() {
		net.Adopt(r.Level(false))
	}
}

func (r sonReader) component(name string, at source.Pos) int {
	if _, known := r.components[name]; !known {
		r.components[name], r.Components = len(r.Components), append(r.Components, occurrence.Component{Name: name, At: int(at)})
	}
	return r.components[name]
}

// chain starts with a condition, unless its first node is known to be an event.
func (r sonReader) chain(component int, lists [][]*syntax.Expr) {
	previous, nodes := make([]int, 0, 4), make([]int, 0, 4)
	isEvent := false
	for i, list := range lists {
		for j, written := range list {
			name, ok := r.Name(written)
			node, known := r.Find(name)
			if i+j == 0 {
				isEvent = known && r.Nodes[node].IsEvent
			}
			switch {
			case !ok:
				return
			case !known:
				node = r.Add(occurrence.Node{Name: name, IsEvent: isEvent, Component: component, At: int(written.At)})
			case r.Nodes[node].Component != component:
				r.Report.Errorf(written.At, "Definition 5: %s is already a node of %s, and nets are disjoint", source.Show(name), source.Show(r.Components[r.Nodes[node].Component].Name)).
					Hintf("give it another name, and join the nets with async or sync")
				return
			case r.Nodes[node].IsEvent != isEvent:
				r.Report.Errorf(written.At, "Definition 1: %s cannot be both a condition and an event", source.Show(name)).
					Hintf("a chain starts with a condition, and the two kinds take turns; it first stands on %s", r.Report.File.Cite(source.Pos(r.Nodes[node].At)))
				return
			}
			nodes = append(nodes, node)
		}
		if len(nodes) > 1 && len(previous) > 1 {
			r.Report.Errorf(list[0].At, "Definition 1(i): a condition has one event on each side, so an arrow cannot join two lists").Hintf("write a chain for each event")
			return
		}
		for _, from := range previous {
			for _, to := range nodes {
				r.Join(from, to)
			}
		}
		previous, nodes, isEvent = nodes, previous[:0], !isEvent
	}
}

func (r sonReader) nodes(list ...*syntax.Expr) (nodes []int) {
	for _, written := range list {
		name, ok := r.Name(written)
		if node, known := r.Find(name); known {
			nodes = append(nodes, node)
		} else if note := r.Report.Errorf(written.At, "unknown node %s", source.Show(name)); ok && note != nil {
			note.Hintf("a node is declared by standing in a chain").Suggest(name, nodeNamesOf(r.Structure))
		}
	}
	return nodes
}

func nodeNamesOf(s *occurrence.Structure) []string {
	names := make([]string, len(s.Nodes))
	for i, n := range s.Nodes {
		names[i] = n.Name
	}
	return names
}

const mostLinksInLine = 1_000_000

func (r sonReader) link(keyword string, from []int, head int, to []int, at source.Pos) {
	relation := occurrence.Async
	for relation.String() != keyword {
		relation++
	}
	if len(from)*len(to) > mostLinksInLine {
		r.Report.Errorf(at, "this line has more than %d links", mostLinksInLine)
		return
	}
	for _, a := range from {
		r.Report.Poll()
		for _, b := range to {
			r.Links = append(r.Links, occurrence.Link{Relation: relation, Item: occurrence.Item{Node: a, Head: head}, To: b, At: int(at)})
		}
	}
}

func (r sonReader) links(statement *syntax.Statement) {
	switch line := statement.Clause.(type) {
	case *syntax.Knowledge:
		for _, item := range line.Items {
			if ends := r.nodes(item...); len(ends) == len(item) {
				r.link(line.Keyword, ends[:1], slices.Concat(ends, []int{occurrence.None})[1], r.nodes(line.Event), item[0].At)
			}
		}
	case *syntax.Chain:
		switch line.Keyword {
		case "":
		case "correct", "erroneous":
			r.evidence(line.Lists[0], map[string]occurrence.Standing{"correct": occurrence.Correct, "erroneous": occurrence.Erroneous}[line.Keyword])
		case "sync":
			var previous []int
			for _, written := range line.Lists[0] {
				event := r.nodes(written)
				r.link(line.Keyword, previous, occurrence.None, event, written.At)
				previous = event
			}
		default:
			for i, list := range line.Lists[1:] {
				if from := line.Lists[i]; len(from) > 0 { // A range may be empty.
					r.link(line.Keyword, r.nodes(from...), occurrence.None, r.nodes(list...), from[0].At)
				}
			}
		}
	}
}

func (r sonReader) evidence(list []*syntax.Expr, standing occurrence.Standing) {
	for _, written := range list {
		for _, node := range r.nodes(written) {
			n := &r.Nodes[node]
			if n.IsEvent || n.Evidence != occurrence.NotConsidered && n.Evidence != standing {
				r.Report.Errorf(written.At, "%s cannot be %s", source.Show(n.Name), standing).Hintf("only a condition is correct or erroneous, and not both")
			}
			n.Evidence = standing
		}
	}
}
