package tree

import (
	"github.com/rpncheck/rpncheck/internal/system"
)

// A root is the top of the lowest tree that covers the words of a state that are not zero.
type root struct {
	node   node
	height int
}

// edit returns the root of a state after some changes, in the order of their words. In a full forest it
// may report false although there is one, unless r is that of zeros.
func (f *Forest) edit(r root, changes []system.Change) (_ root, ok bool) {
	for len(changes) > 0 && changes[len(changes)-1].Word >= wordsUnder(r.height) {
		number, ok := f.number(&r.node)
		if !ok {
			return r, false
		}
		r = root{node{uint64(number)}, r.height + 1}
	}
	if !f.editNode(&r.node, r.height, changes) {
		return r, false
	}
	for r.height > 0 && r.node == (node{uint64(r.node.child(0))}) {
		r = root{*f.node(r.node.child(0)), r.height - 1}
	}
	return r, true
}

func (f *Forest) editNode(n *node, height int, changes []system.Change) bool {
	if height == 0 {
		for _, c := range changes {
			n[c.Word%leafWords] ^= c.Flip
		}
		return true
	}
	for span := wordsUnder(height - 1); len(changes) > 0; {
		index := changes[0].Word / span
		count := 1
		for count < len(changes) && changes[count].Word < (index+1)*span {
			count++
		}
		child := *f.node(n.child(index % children))
		if !f.editNode(&child, height-1, changes[:count]) {
			return false
		}
		number, ok := f.number(&child)
		if !ok {
			return false
		}
		n.setChild(index%children, number)
		changes = changes[count:]
	}
	return true
}

// appendChanges appends the words, from first on, in which two trees differ.
func (f *Forest) appendChanges(changes []system.Change, a, b root, first int) []system.Change {
	if a.height < b.height {
		a, b = b, a
	}
	if a.height == 0 {
		for i, word := range a.node {
			if word != b.node[i] {
				changes = append(changes, system.Change{Word: first + i, Flip: word ^ b.node[i]})
			}
		}
		return changes
	}
	for i := range children {
		other := root{height: a.height - 1}
		switch {
		case a.height > b.height && i == 0:
			other = b
		case a.height > b.height && a.node.child(i) == 0, a.height == b.height && a.node.child(i) == b.node.child(i):
			continue
		case a.height == b.height:
			other.node = *f.node(b.node.child(i))
		}
		changes = f.appendChanges(changes, root{*f.node(a.node.child(i)), a.height - 1}, other, first+i*wordsUnder(a.height-1))
	}
	return changes
}
