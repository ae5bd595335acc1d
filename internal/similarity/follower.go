package similarity

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/labelled"
)

// A follower runs sequences on a graph, in all the states that each prefix may lead to.
type follower struct {
	graph  labelled.Graph
	budget *budget
	// sets are numbered as they are met; the empty one is 0.
	sets    [][]uint32
	numbers map[string]int32
	moves   map[move]int32
	// path has the set after each prefix of the last sequence, up to the first empty one.
	path []int32
}

type move struct {
	from  int32
	label labelled.Label
}

func newFollower(g labelled.Graph, b *budget) *follower {
	f := &follower{graph: g, budget: b, numbers: map[string]int32{}, moves: map[move]int32{}}
	f.number(nil)
	f.path = []int32{f.number([]uint32{0})}
	return f
}

func (f *follower) number(set []uint32) int32 {
	key := fmt.Sprint(set)
	number, known := f.numbers[key]
	if !known {
		number, f.sets = int32(len(f.sets)), append(f.sets, set)
		f.numbers[key] = number
	}
	return number
}

// A new move costs as much as many steps, which also bounds the memory of the sets.
const moveCost, memberCost = 256, 16

func (f *follower) step(m move) int32 {
	to, known := f.moves[m]
	if !known {
		var set []uint32
		for _, s := range f.sets[m.from] {
			for _, edge := range f.graph[s] {
				if edge.Label == m.label {
					set = append(set, edge.To)
				}
			}
		}
		slices.Sort(set)
		f.budget.spend(moveCost + memberCost*len(set))
		to = f.number(slices.Compact(set))
		f.moves[m] = to
	}
	return to
}

// share is the part of s that the graph can follow. The final delay always counts.
func (f *follower) share(s sequence, kept int) float64 {
	f.path = f.path[:min(len(f.path), kept+1)]
	for at := len(f.path) - 1; f.path[at] != 0; at++ {
		if at == len(s)-1 {
			return 1
		}
		set := f.path[at]
		if at%2 == 1 {
			set = f.step(move{set, labelled.Label(s[at])})
		}
		for units := s[at]; at%2 == 0 && units > 0 && f.budget.spend(1); units-- {
			set = f.step(move{set, labelled.Tick})
		}
		f.path = append(f.path, set)
	}
	return float64(len(f.path)-2) / float64(len(s))
}
