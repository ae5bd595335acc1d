package picture

import (
	"fmt"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
)

var dotEdges = map[kind]string{
	undo: `, style=dashed, color="` + undoInk + `", fontcolor="` + undoInk + `"`, read: ", dir=none", inhibit: ", arrowhead=odot",
	reset: ", style=dashed, arrowhead=normalnormal", transport: ", arrowhead=diamond",
}

// quoted joins lines, with nothing in them that Graphviz would take for an escape or an entity.
func quoted(lines ...string) string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(terminal.Escape(line))
	}
	return `"` + strings.Join(texts, `\n`) + `"`
}

// DOT leaves the layout to Graphviz.
func (d *Diagram) DOT() string {
	var text strings.Builder
	fmt.Fprintf(&text, "digraph %s {\n  rankdir=LR;\n", quoted(d.title))
	for i, n := range d.nodes {
		switch named := quoted(append([]string{n.name}, n.notes...)...); n.shape {
		case place:
			fmt.Fprintf(&text, "  n%d [shape=circle, label=%s, xlabel=%s];\n", i, quoted(n.inside), named)
		case transition:
			fmt.Fprintf(&text, "  n%d [shape=box, label=%s];\n", i, named)
		default:
			look := "rounded" + map[bool]string{true: ",bold"}[n.start] + map[bool]string{true: ",dashed"}[n.dashed]
			fmt.Fprintf(&text, "  n%d [shape=box, style=%q, label=%s];\n", i, look, quoted(n.notes...))
		}
	}
	for _, e := range d.edges {
		fmt.Fprintf(&text, "  n%d -> n%d [label=%s%s];\n", e.from, e.to, quoted(e.label), dotEdges[e.kind])
	}
	return text.String() + "}\n"
}
