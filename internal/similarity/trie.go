package similarity

import (
	"fmt"
	"math"
)

// A trie has a node for each prefix of the stored sequences.
type trie struct {
	nodes []node
	// path has the nodes of the last sequence, as far as there are any, from the root on.
	path   []int32
	budget *budget
}

type node struct {
	element        int64
	child, sibling int32
	// shortest is, for each side, the least length of a sequence with this prefix.
	shortest [2]int32
}

type side int

const (
	stored side = iota
	passing
)

const none, mostNodes = math.MaxInt32, 16_000_000

// walk notes a sequence on its prefixes, and returns their nodes.
func (t *trie) walk(s sequence, kept int, of side) []int32 {
	if kept == 0 {
		t.path = append(t.path[:0], 0)
	}
	t.path = t.path[:min(len(t.path), kept+1)]
	for _, element := range s[len(t.path)-1:] {
		parent := t.path[len(t.path)-1]
		child := t.nodes[parent].child
		for child != 0 && t.nodes[child].element != element {
			child = t.nodes[child].sibling
		}
		if child == 0 && of == passing {
			break
		}
		if child == 0 {
			child, t.nodes = int32(len(t.nodes)), append(t.nodes, node{element, 0, t.nodes[parent].child, [2]int32{none, none}})
			t.nodes[parent].child = child
		}
		t.path = append(t.path, child)
	}
	if len(t.nodes) > mostNodes {
		t.budget.err = fmt.Errorf("the sequences of both nets have more than the limit of %d prefixes; lower --loops", mostNodes)
	}
	for i := len(t.path) - 1; i >= 0 && t.nodes[t.path[i]].shortest[of] > int32(len(s)); i-- {
		t.nodes[t.path[i]].shortest[of] = int32(len(s))
	}
	t.budget.spend(len(t.path) / 16)
	return t.path
}

// best is the highest strong similarity of s to a sequence of one side.
func (t *trie) best(s sequence, path []int32, to side) (best float64) {
	for common := len(path) - 1; float64(common) > best*float64(len(s)) || common == len(s)-1; common-- {
		switch length := int(t.nodes[path[common]].shortest[to]); {
		case length == len(s) && common >= len(s)-1:
			// At most the final delays differ.
			return 1
		case length != none:
			best = max(best, float64(common)/float64(max(length, len(s))))
		}
	}
	return best
}
