package picture

import (
	"cmp"
	"math"
)

// A style is a class in SVG, and looks as its entry in styles says.
type style string

type look struct {
	stroke, fill string
	dashed       bool
}

const ink, paper, undoInk, faint = "#26323d", "#ffffff", "#b4462a", "#5d6b78"

var styles = map[style]look{
	"place": {ink, paper, false}, "transition": {ink, "#e8eef4", false},
	"state": {ink, paper, false}, "start": {ink, "#dcebfa", false}, "open": {faint, paper, true},
	"arc": {faint, "", false}, "dashed": {faint, "", true}, "undo": {undoInk, "", true},
	"head": {faint, faint, false}, "undo-head": {undoInk, undoInk, false}, "ring": {faint, paper, false},
	"name": {"", ink, false}, "inside": {"", ink, false}, "holding": {"", "#15599c", false}, "note": {"", faint, false}, "undo-note": {"", undoInk, false},
}

// A painter is a kind of file. A curve is a point, and then three more for each cubic piece.
type painter interface {
	group(n node, paint func())
	circle(s style, centre point, radius float64)
	rectangle(s style, centre, half point, corner float64)
	curve(s style, points []point)
	polygon(s style, points ...point)
	text(s style, centre point, text string)
}

func (l *layout) paint(p painter) {
	joined, seen := map[[2]int]int{}, map[[2]int]int{}
	pair := func(route []int) [2]int { return [2]int{min(route[0], route[1]), max(route[0], route[1])} }
	for _, route := range l.routes {
		joined[pair(route)]++
	}
	for i, route := range l.routes {
		// Edges between the same two boxes fan out.
		l.paintEdge(p, l.edges[i], route, float64(seen[pair(route)])-float64(joined[pair(route)]-1)/2)
		seen[pair(route)]++
	}
	for _, b := range l.boxes[:len(l.nodes)] {
		p.group(b.node, func() { b.paint(p) })
	}
}

func (b box) paint(p painter) {
	below, notes := b.y+b.half().y+lineHeight/2+3, style("note")
	switch b.shape {
	case place:
		p.circle("place", b.point, radius)
		p.text("name", point{b.x, b.y - radius - lineHeight/2 - 2}, b.name)
		p.text("inside", b.point, b.inside)
		p.text("holding", point{b.x, below}, append(b.notes, "")[0])
		return
	case transition:
		p.rectangle("transition", b.point, b.half(), 2)
		p.text("name", b.point, b.name)
	case caption:
		p.text(map[bool]style{true: "undo-note", false: "name"}[b.dashed], b.point, b.name)
	default:
		p.rectangle(cmp.Or(map[bool]style{true: "start"}[b.start], map[bool]style{true: "open"}[b.dashed], "state"), b.point, b.half(), 8)
		below, notes = b.y-float64(len(b.notes)-1)*lineHeight/2, "name"
	}
	for i, note := range b.notes {
		p.text(notes, point{b.x, below + float64(i)*lineHeight}, note)
	}
}

// port is where an edge towards a point meets the side of a box.
func (b box) port(towards point, lane float64) point {
	half, side := b.half(), math.Copysign(1, towards.x-b.x)
	rise := max(-1, min((towards.y-b.y)/120+lane*0.9, 1)) * half.y * 0.7
	if b.shape == place {
		half.x = math.Sqrt(radius*radius - rise*rise)
	}
	return point{b.x + side*half.x, b.y + rise}
}

func (l *layout) paintEdge(p painter, e edge, route []int, lane float64) {
	last := len(route) - 1
	stops := make([]point, len(route))
	for i, b := range route {
		stops[i] = l.boxes[b].point
	}
	stops[0], stops[last] = l.boxes[e.from].port(stops[1], lane), l.boxes[e.to].port(stops[last-1], lane)
	tip, back := stops[last], math.Copysign(1, stops[last-1].x-stops[last].x)
	if e.kind != read && e.kind < leadIn {
		stops[last].x += 8 * back
	}
	points := stops[:1:1]
	for i, to := range stops[1:] {
		middle := (stops[i].x + to.x) / 2
		points = append(points, point{middle, stops[i].y}, point{middle, to.y}, to)
	}
	line, head := style("arc"), style("head")
	switch e.kind {
	case undo, undoLeadIn:
		line, head = "undo", "undo-head"
	case reset:
		line = "dashed"
	default:
	}
	p.curve(line, points)
	behind := func(x, y float64) point { return point{tip.x + x*back, tip.y + y} }
	switch e.kind {
	case read, leadIn, undoLeadIn:
	case inhibit:
		p.circle("ring", behind(4.5, 0), 4)
	case transport:
		p.polygon(head, tip, behind(6, -4), behind(12, 0), behind(6, 4))
	case reset:
		p.polygon(head, behind(7, 0), behind(14, -3.5), behind(14, 3.5))
		fallthrough
	default:
		p.polygon(head, behind(1, 0), behind(8, -3.5), behind(8, 3.5))
	}
	if e.label != "" && last > 1 {
		// Long edges leave a box side by side, and are apart only from their first bend on.
		p.text("note", point{stops[1].x, stops[1].y - 8}, e.label)
	} else if e.label != "" {
		// A label stands above its line, or below it in the lower lane, and off to the side of a slope.
		rise, slope := math.Copysign(9, lane-0.1), max(-1, min((stops[1].y-stops[0].y)/(stops[1].x-stops[0].x), 1))
		p.text("note", point{(stops[0].x+stops[1].x)/2 - rise/9*slope*min(widthOf(e.label)/2+3, 16), (stops[0].y+stops[1].y)/2 + rise}, e.label)
	}
}
