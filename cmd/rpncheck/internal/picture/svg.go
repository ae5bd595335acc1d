package picture

import (
	"cmp"
	"fmt"
	"html"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
)

type svg struct{ strings.Builder }

// SVG draws the diagram. Places and transitions are groups with their index in data-place and data-transition.
func (d *Diagram) SVG() string {
	l, s := d.layOut(), &svg{}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="Helvetica, Arial, sans-serif" font-size="13" text-anchor="middle" stroke-width="1.3">`+"\n", l.size.x, l.size.y)
	fmt.Fprintf(s, "<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="%s"/>`+"\n", escape(d.title), paper)
	l.paint(s)
	return s.String() + "</svg>\n"
}

// escape also spells out the characters that XML forbids.
func escape(text string) string {
	return html.EscapeString(strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`).Replace(terminal.Escape(text)))
}

func (s style) attributes() string {
	l := styles[s]
	text := fmt.Sprintf(`class="%s" stroke="%s" fill="%s"`, s, cmp.Or(l.stroke, "none"), cmp.Or(l.fill, "none"))
	if l.dashed {
		text += ` stroke-dasharray="5 4"`
	}
	return text
}

func (s *svg) group(n node, paint func()) {
	if data := map[shape]string{place: "place", transition: "transition"}[n.shape]; data != "" {
		fmt.Fprintf(s, `<g data-%s="%d"><title>%s</title>`+"\n", data, n.index, escape(strings.Join(append([]string{n.name}, n.notes...), "; ")))
		defer s.WriteString("</g>\n")
	}
	paint()
}

func (s *svg) circle(st style, centre point, radius float64) {
	fmt.Fprintf(s, `<circle %s cx="%.1f" cy="%.1f" r="%.1f"/>`+"\n", st.attributes(), centre.x, centre.y, radius)
}

func (s *svg) rectangle(st style, centre, half point, corner float64) {
	fmt.Fprintf(s, `<rect %s x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.0f"/>`+"\n", st.attributes(), centre.x-half.x, centre.y-half.y, 2*half.x, 2*half.y, corner)
}

func spell(points []point) string {
	texts := make([]string, len(points))
	for i, p := range points {
		texts[i] = fmt.Sprintf("%.1f,%.1f", p.x, p.y)
	}
	return strings.Join(texts, " ")
}

func (s *svg) curve(st style, points []point) {
	fmt.Fprintf(s, `<path %s d="M%s C%s"/>`+"\n", st.attributes(), spell(points[:1]), spell(points[1:]))
}

func (s *svg) polygon(st style, points ...point) {
	fmt.Fprintf(s, `<polygon %s points="%s"/>`+"\n", st.attributes(), spell(points))
}

// text has a border in the colour of the paper, so that it can be read across a line.
func (s *svg) text(st style, centre point, text string) {
	border := ""
	if st == "note" || st == "holding" {
		border = ` stroke="` + paper + `" stroke-width="3" paint-order="stroke"`
	}
	fmt.Fprintf(s, `<text class="%s" fill="%s"%s x="%.1f" y="%.1f">%s</text>`+"\n", st, styles[st].fill, border, centre.x, centre.y+4.5, escape(clipped(text)))
}
