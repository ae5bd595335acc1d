package lang

import (
	"strings"

	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func writeSON(d *draft) error {
	s := d.net.Occurrences
	list := func(nodes ...int) string {
		names := s.Names(nodes)
		for i, name := range names {
			names[i] = source.SpellExactly(name)
		}
		return strings.Join(names, ", ")
	}
	d.rpnHeader(": " + petri.Structured.String())
	for _, c := range s.Components {
		d.linef("\noccurrence %s {", source.SpellExactly(c.Name))
		for _, node := range c.Nodes {
			if n := s.Nodes[node]; n.IsEvent {
				d.linef("  %s -> %s -> %s", list(n.Pre...), list(node), list(n.Post...))
			} else if len(n.Pre)+len(n.Post) == 0 {
				d.linef("  %s", list(node))
			}
		}
		d.linef("}")
	}
	for i, l := range s.Links {
		if i == 0 {
			d.linef("")
		}
		switch {
		case l.Relation == occurrence.Sync:
			d.linef("sync %s", list(l.Node, l.To))
		case l.Relation < occurrence.Retains:
			d.linef("%s %s -> %s", l.Relation, list(l.Node), list(l.To))
		case l.Head == occurrence.None:
			d.linef("%s %s: %s", l.Relation, list(l.To), list(l.Node))
		default:
			d.linef("%s %s: %s -> %s", l.Relation, list(l.To), list(l.Node), list(l.Head))
		}
	}
	for node, n := range s.Nodes {
		if n.Evidence != occurrence.NotConsidered {
			d.linef("%s %s", n.Evidence, list(node))
		}
	}
	return nil
}
