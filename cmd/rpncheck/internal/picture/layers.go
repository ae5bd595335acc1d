package picture

import "slices"

// layers puts each node in a column so that most edges lead to the right, and says which connected part it is in.
func (d *Diagram) layers() (column, part []int) {
	out, around := make([][]int, len(d.nodes)), make([][]int, len(d.nodes))
	for _, e := range d.edges {
		around[e.from], around[e.to] = append(around[e.from], e.to), append(around[e.to], e.from)
		if e.kind == flow || e.kind == transport || e.kind == leadIn || d.nodes[e.from].shape == transition {
			out[e.from] = append(out[e.from], e.to)
		}
	}
	order := d.runOrder(out)
	position, column := make([]int, len(order)), make([]int, len(order))
	for i, n := range order {
		position[n] = i
	}
	for _, n := range order {
		for _, other := range around[n] {
			if position[other] > position[n] {
				column[other] = max(column[other], column[n]+1)
			}
		}
	}
	// What nothing leads to moves up to where it is needed.
	for _, n := range slices.Backward(order) {
		if len(around[n]) > 0 && !slices.ContainsFunc(around[n], func(other int) bool { return position[other] < position[n] }) {
			column[n] = column[slices.MinFunc(around[n], func(a, b int) int { return column[a] - column[b] })] - 1
		}
	}
	return column, parts(around)
}

// runOrder lists the nodes as a run from the start would meet them: a transition waits for its inputs while it can.
func (d *Diagram) runOrder(out [][]int) (order []int) {
	missing, listed := make([]int, len(d.nodes)), make([]bool, len(d.nodes))
	for _, targets := range out {
		for _, n := range targets {
			missing[n]++
		}
	}
	var waiting []int
	list := func(n int) {
		if !listed[n] {
			listed[n], order = true, append(order, n)
		}
	}
	for n, node := range d.nodes {
		if node.start || missing[n] == 0 && node.shape != caption {
			list(n)
		}
	}
	for next, spare := 0, 0; len(order) < len(d.nodes); {
		switch {
		case next < len(order):
			for _, n := range out[order[next]] {
				if missing[n]--; missing[n] == 0 || d.nodes[n].shape != transition {
					list(n)
				} else {
					waiting = append(waiting, n)
				}
			}
			next++
		case len(waiting) > 0:
			list(waiting[0])
			waiting = waiting[1:]
		default:
			if d.nodes[spare%len(d.nodes)].shape != caption || spare >= len(d.nodes) {
				list(spare % len(d.nodes))
			}
			spare++
		}
	}
	return d.withUndosBetween(order)
}

// withUndosBetween moves the caption of each undo to just after the earlier of its states.
func (d *Diagram) withUndosBetween(order []int) (moved []int) {
	captions, placed := map[int][]int{}, map[int]bool{}
	for _, e := range d.edges {
		if e.kind == undoLeadIn {
			captions[e.from] = append(captions[e.from], e.to)
		} else if e.kind == undo && d.nodes[e.from].shape == caption {
			captions[e.to] = append(captions[e.to], e.from)
		}
	}
	for _, n := range order {
		for _, next := range append([]int{n}, captions[n]...) {
			if !placed[next] {
				placed[next], moved = true, append(moved, next)
			}
		}
	}
	return moved
}

func parts(around [][]int) []int {
	part, count := slices.Repeat([]int{-1}, len(around)), 0
	for root := range around {
		if part[root] >= 0 {
			continue
		}
		part[root] = count
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, n := range around[queue[0]] {
				if part[n] < 0 {
					part[n], queue = count, append(queue, n)
				}
			}
		}
		count++
	}
	return part
}
