package species

import (
	"cmp"
	"slices"
)

// A molecule is a species. Each node has a class: the least of the tokens that are alike.
type molecule struct {
	place   int
	classes []int
	// bonds have the lower node first.
	bonds [][2]int
}

func bond(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

func (m molecule) bonded(a, b int) bool { return slices.Contains(m.bonds, bond(a, b)) }

// split returns the connected parts of m, and for each node the index of its part.
func (m molecule) split() (parts []molecule, partOf []int) {
	partOf, position := slices.Repeat([]int{-1}, len(m.classes)), make([]int, len(m.classes))
	neighbours := m.neighbours()
	for first := range m.classes {
		if partOf[first] >= 0 {
			continue
		}
		var part molecule
		partOf[first] = len(parts)
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			position[queue[0]], part.classes = len(part.classes), append(part.classes, m.classes[queue[0]])
			for _, next := range neighbours[queue[0]] {
				if partOf[next] < 0 {
					partOf[next], queue = len(parts), append(queue, next)
				}
			}
		}
		parts = append(parts, part)
	}
	for _, b := range m.bonds {
		part := &parts[partOf[b[0]]]
		part.bonds = append(part.bonds, bond(position[b[0]], position[b[1]]))
	}
	return parts, partOf
}

func (m molecule) neighbours() [][]int {
	all := make([][]int, len(m.classes))
	for _, b := range m.bonds {
		all[b[0]], all[b[1]] = append(all[b[0]], b[1]), append(all[b[1]], b[0])
	}
	return all
}

// sorted numbers the nodes so that equal shapes mostly become equal. Where they do not, one shape
// is two species, which costs size but loses no run.
func (m molecule) sorted() molecule {
	colours, neighbours := make([]uint64, len(m.classes)), m.neighbours()
	mix := func(x uint64) uint64 { return (x ^ x>>29 + 1) * 0x9E3779B97F4A7C15 }
	for node, class := range m.classes {
		colours[node] = mix(uint64(class))
	}
	for range min(len(colours), 4) {
		before := slices.Clone(colours)
		for node, around := range neighbours {
			for _, other := range around {
				colours[node] += mix(mix(before[other]))
			}
			colours[node] = mix(colours[node])
		}
	}
	// Going outwards from one node keeps the branches of a tree together.
	order, position := []int{slices.Index(colours, slices.Min(colours))}, make([]int, len(colours))
	result := molecule{place: m.place}
	for i := 0; i < len(order); i++ {
		position[order[i]], result.classes = i, append(result.classes, m.classes[order[i]])
		for _, next := range slices.SortedStableFunc(slices.Values(neighbours[order[i]]), func(a, b int) int { return cmp.Compare(colours[a], colours[b]) }) {
			if !slices.Contains(order, next) {
				order = append(order, next)
			}
		}
	}
	for _, b := range m.bonds {
		result.bonds = append(result.bonds, bond(position[b[0]], position[b[1]]))
	}
	slices.SortFunc(result.bonds, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return result
}
