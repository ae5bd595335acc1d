package rpn

import (
	"strings"

	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func (w writer) structured() {
	s := w.Net.Occurrences
	list := func(nodes ...int) string {
		names := s.Names(nodes)
		for i, name := range names {
			names[i] = source.SpellExactly(name)
		}
		return strings.Join(names, ", ")
	}
	w.header(": " + petri.Structured.String())
	for _, c := range s.Components {
		w.Linef("\noccurrence %s {", source.SpellExactly(c.Name))
		for _, node := range c.Nodes {
			if n := s.Nodes[node]; n.IsEvent {
				w.Linef("  %s -> %s -> %s", list(n.Pre...), list(node), list(n.Post...))
			} else if len(n.Pre)+len(n.Post) == 0 {
				w.Linef("  %s", list(node))
			}
		}
		w.Linef("}")
	}
	for i, l := range s.Links {
		if i == 0 {
			w.Linef("")
		}
		switch {
		case l.Relation == occurrence.Sync:
			w.Linef("sync %s", list(l.Node, l.To))
		case l.Relation < occurrence.Retains:
			w.Linef("%s %s -> %s", l.Relation, list(l.Node), list(l.To))
		case l.Head == occurrence.None:
			w.Linef("%s %s: %s", l.Relation, list(l.To), list(l.Node))
		default:
			w.Linef("%s %s: %s -> %s", l.Relation, list(l.To), list(l.Node), list(l.Head))
		}
	}
	for node, n := range s.Nodes {
		if n.Evidence != occurrence.NotConsidered {
			w.Linef("%s %s", n.Evidence, list(node))
		}
	}
}
