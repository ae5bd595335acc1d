package build

import "slices"

// shortList is how many entries of a list are searched before a map is asked. Most lists of a net have
// one or two, and a map for each would cost more than all the rest of loading.
const shortList = 16

// A numbering numbers keys in the order they first come.
type numbering[K comparable] struct {
	keys []K
	// later has the keys after the first shortList.
	later map[K]int
}

func (n *numbering[K]) find(key K) (index int, found bool) {
	if index = slices.Index(n.keys[:min(len(n.keys), shortList)], key); index >= 0 {
		return index, true
	}
	index, found = n.later[key]
	return index, found
}

func (n *numbering[K]) add(key K) (index int, isNew bool) {
	if index, found := n.find(key); found {
		return index, false
	}
	if index = len(n.keys); index == shortList {
		n.later = map[K]int{}
	}
	if index >= shortList {
		n.later[key] = index
	}
	n.keys = append(n.keys, key)
	return index, true
}

func (n *numbering[K]) reset() { n.keys, n.later = n.keys[:0], nil }
