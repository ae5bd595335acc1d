package picture

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"
)

type point struct{ x, y float64 }

// A box is a node with its place on the page.
type box struct {
	node
	point
	column, part int
	neighbours   []int
}

// A layout has a box for each node and then for each bend, and the boxes that each edge passes.
type layout struct {
	*Diagram
	boxes  []box
	routes [][]int
	size   point
}

const (
	radius, lineHeight, letterWidth = 17.0, 16.0, 7.2
	margin, longestText             = 20.0, 44
)

func clipped(text string) string {
	if runes := []rune(text); len(runes) > longestText {
		return string(runes[:longestText-1]) + "…"
	}
	return text
}

func widthOf(texts ...string) (width float64) {
	for _, text := range texts {
		width = max(width, letterWidth*float64(utf8.RuneCountInString(clipped(text))))
	}
	return width
}

// half is half the size of the shape itself.
func (n node) half() point {
	switch n.shape {
	case place:
		return point{radius, radius}
	case transition:
		return point{max(widthOf(n.name)/2+9, 15), 15}
	case state:
		return point{widthOf(n.notes...)/2 + 10, float64(len(n.notes))*lineHeight/2 + 6}
	case caption:
		return point{widthOf(n.name)/2 + 3, 8}
	default:
		return point{}
	}
}

// room is half the size with the texts around it. A place keeps a line for tokens that may come.
func (n node) room() point {
	switch n.shape {
	case place:
		return point{max(widthOf(n.name), widthOf(n.notes...), 2*radius) / 2, radius + lineHeight + 8}
	case transition:
		return point{max(n.half().x, widthOf(n.notes...)/2), 24 + float64(len(n.notes))*lineHeight}
	default:
		return point{n.half().x, n.half().y + 7}
	}
}

func (d *Diagram) layOut() *layout {
	l := &layout{Diagram: d.captioned()}
	column, part := l.layers()
	for i, n := range l.nodes {
		l.boxes = append(l.boxes, box{node: n, column: column[i], part: part[i]})
	}
	for _, e := range l.edges {
		route, direction := []int{e.from}, cmp.Compare(column[e.to], column[e.from])
		for c := column[e.from] + direction; c != column[e.to]; c += direction {
			route, l.boxes = append(route, len(l.boxes)), append(l.boxes, box{node: node{shape: bend}, column: c, part: part[e.from]})
		}
		route = append(route, e.to)
		for i, b := range route[1:] {
			l.boxes[b].neighbours, l.boxes[route[i]].neighbours = append(l.boxes[b].neighbours, route[i]), append(l.boxes[route[i]].neighbours, b)
		}
		l.routes = append(l.routes, route)
	}
	columns := make([][][]int, slices.Max(part)+1)
	for i, b := range l.boxes {
		for len(columns[b.part]) <= b.column {
			columns[b.part] = append(columns[b.part], nil)
		}
		columns[b.part][b.column] = append(columns[b.part][b.column], i)
	}
	l.size = point{2 * margin, margin}
	for _, ofPart := range columns {
		l.arrange(ofPart)
		l.settle(ofPart)
	}
	l.size.y += margin
	return l
}

// arrange sweeps to and fro, and moves each box towards its neighbours. The first sweeps also sort the columns.
func (l *layout) arrange(columns [][]int) {
	const sortingSweeps, sweeps = 9, 24
	for sweep := range sweeps {
		for i := range columns {
			from := 1 - 2*(sweep%2)
			if from < 0 {
				i = len(columns) - 1 - i
			}
			wanted := map[int]float64{}
			for _, b := range columns[i] {
				sum, count := 0.0, 0.0
				for _, other := range l.boxes[b].neighbours {
					if sweep >= sortingSweeps || l.boxes[other].column == i-from {
						sum, count = sum+l.boxes[other].y, count+1
					}
				}
				if wanted[b] = l.boxes[b].y; count > 0 {
					wanted[b] = sum / count
				}
			}
			if sweep < sortingSweeps {
				slices.SortStableFunc(columns[i], func(a, b int) int { return cmp.Compare(wanted[a], wanted[b]) })
			}
			l.stack(columns[i], wanted)
		}
	}
}

// stack puts boxes as near to their wanted heights as their order allows, by pooling those that would overlap.
func (l *layout) stack(column []int, wanted map[int]float64) {
	type pool struct{ sum, count float64 }
	var pools []pool
	offsets, bottom := make([]float64, len(column)), 0.0
	for i, b := range column {
		offsets[i] = bottom + l.boxes[b].room().y
		bottom, pools = offsets[i]+l.boxes[b].room().y, append(pools, pool{wanted[b] - offsets[i], 1})
		for n := len(pools) - 1; n > 0 && pools[n-1].sum/pools[n-1].count > pools[n].sum/pools[n].count; n-- {
			pools = append(pools[:n-1], pool{pools[n-1].sum + pools[n].sum, pools[n-1].count + pools[n].count})
		}
	}
	i := 0
	for _, p := range pools {
		for range int(p.count) {
			l.boxes[column[i]].y = offsets[i] + p.sum/p.count
			i++
		}
	}
}

// settle gives the columns of a part their x, and puts it below the parts before.
func (l *layout) settle(columns [][]int) {
	all, gaps := slices.Concat(columns...), make([]float64, len(columns))
	top, bottom := math.Inf(1), math.Inf(-1)
	for _, b := range all {
		top, bottom = min(top, l.boxes[b].y-l.boxes[b].room().y), max(bottom, l.boxes[b].y+l.boxes[b].room().y)
	}
	for i, route := range l.routes {
		for j, b := range route[1:] {
			if from, to := l.boxes[route[j]], l.boxes[b]; from.part == l.boxes[all[0]].part {
				at := min(from.column, to.column)
				gaps[at] = max(gaps[at], min(math.Abs(from.y-to.y)/4, 90), widthOf(l.edges[i].label)*float64(1-min(j, 1))+4)
			}
		}
	}
	x := margin
	for i, column := range columns {
		half := 0.0
		for _, b := range column {
			half = max(half, l.boxes[b].room().x)
		}
		for _, b := range column {
			l.boxes[b].point = point{x + half, l.boxes[b].y - top + l.size.y}
		}
		l.size.x, x = max(l.size.x, x+2*half+margin), x+2*half+gaps[i]+30
	}
	l.size.y += bottom - top
}
