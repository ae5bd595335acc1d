// Package tree lets long states share what they have in common, after Laarman, van de Pol and Weber,
// "Parallel Recursive State Compression for Free".
//
// The words of a state are the leaves of a tree, and a Forest holds each subtree once. A store keeps only the
// root, as the key of the state. A step makes new nodes along the paths to the words that it changes, and a
// Cursor goes from one state to another by the subtrees in which they differ. Short states are their own keys.
package tree

import (
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/cespare/xxhash/v2"
)

// A node is four words of a state, or the numbers of eight nodes. Number 0 is the node of zeros, at any height.
type node [leafWords]uint64

const leafWords, childBits, children = 4, 3, 1 << childBits

func (n *node) child(i int) uint32 { return uint32(n[i/2] >> (i % 2 * 32)) }

func (n *node) setChild(i int, number uint32) { n[i/2] ^= uint64(n.child(i)^number) << (i % 2 * 32) }

func (n *node) hash() uint64 {
	return xxhash.Sum64(unsafe.Slice((*byte)(unsafe.Pointer(n)), unsafe.Sizeof(*n)))
}

// wordsUnder is the number of words that a node of some height covers. Leaves have height 0.
func wordsUnder(height int) int { return leafWords << (childBits * height) }

// A Forest holds the nodes of the states of one search. It is safe for concurrent use.
//
// The numbers of nodes depend on which worker comes first, so nothing but equality may depend on them.
type Forest struct {
	// width is the length of the system's initial state.
	width, flatWords int
	shards           [1 << shardBits]shard
	// pages only grows, under grow.
	pages  atomic.Pointer[[]*page]
	grow   sync.Mutex
	bytes  atomic.Int64
	frozen bool
}

type page [pageNodes]node

const shardBits, pageNodes = 6, 256

// A shard finds the nodes with one hash prefix. A slot has a part of the hash above the number.
type shard struct {
	mu    sync.Mutex
	slots []uint64
	count int
	// next is the number that the next node gets, unless that would begin a page.
	next uint32
	_    [16]byte
}

// FlatWords is the length up to which sharing costs more time than it is worth. Stores depend on it.
const FlatWords = 32

// NewForest returns a forest for a system whose states have at least width words. It shares those of more than flatWords.
func NewForest(width, flatWords int) *Forest {
	f := &Forest{width: width, flatWords: flatWords}
	f.pages.Store(&[]*page{zeros})
	return f
}

// zeros is the first page of every forest, and is never written to.
var zeros = new(page)

// KeyWidth is the least length of a key.
func (f *Forest) KeyWidth() int {
	if f.width > f.flatWords {
		return rootKeyWords
	}
	return f.width
}

// Fit returns the bytes that the forest takes. Nodes never leave memory, so past room it takes no more, and
// states that would need a new one are kept whole. It must not run beside anything else.
func (f *Forest) Fit(room int64) int64 {
	const mostPages = 1 << 31 / pageNodes
	f.frozen = f.frozen || f.bytes.Load() > room || len(*f.pages.Load()) > mostPages
	return f.bytes.Load()
}

func (f *Forest) node(number uint32) *node {
	return &(*f.pages.Load())[number/pageNodes][number%pageNodes]
}

// number finds or adds a node. It reports false if the node is new and the forest is full.
func (f *Forest) number(n *node) (uint32, bool) {
	if *n == (node{}) {
		return 0, true
	}
	hash := n.hash()
	s, tag := &f.shards[hash>>(64-shardBits)], hash<<32
	s.mu.Lock()
	defer s.mu.Unlock()
	if 4*s.count >= 3*len(s.slots) && !f.frozen {
		f.bytes.Add(s.double())
	}
	for i := hash; len(s.slots) > 0; i++ {
		switch slot := &s.slots[i&uint64(len(s.slots)-1)]; {
		case *slot == 0 && f.frozen:
			return 0, false
		case *slot == 0:
			if s.next%pageNodes == 0 {
				s.next = f.addPage()
			}
			*f.node(s.next), *slot = *n, tag|uint64(s.next)
			s.next, s.count = s.next+1, s.count+1
			return uint32(*slot), true
		case *slot>>32 == tag>>32 && *f.node(uint32(*slot)) == *n:
			return uint32(*slot), true
		}
	}
	return 0, false
}

// addPage returns the number of the first node on a new page.
func (f *Forest) addPage() uint32 {
	f.grow.Lock()
	defer f.grow.Unlock()
	pages := append(*f.pages.Load(), new(page))
	f.pages.Store(&pages)
	f.bytes.Add(int64(unsafe.Sizeof(page{})))
	return uint32(len(pages)-1) * pageNodes
}

// double returns the bytes that it adds.
func (s *shard) double() int64 {
	old := s.slots
	s.slots = make([]uint64, max(2*len(old), 64))
	mask := uint64(len(s.slots) - 1)
	for _, slot := range old {
		i := slot >> 32
		for slot != 0 && s.slots[i&mask] != 0 {
			i++
		}
		s.slots[i&mask] |= slot
	}
	return 8 * int64(len(s.slots)-len(old))
}
