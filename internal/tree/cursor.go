package tree

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// The key of a shared state is a word with the mark above the height, and then the root. A short state that
// happens to begin with the mark is shared too, so no key can be taken for another. A state that is
// not shared because the forest is full follows a word with the height whole.
const (
	mark         = 0xC7A9E3D1B5F246
	heightBits   = 8
	whole        = 1<<heightBits - 1
	rootKeyWords = 1 + leafWords
)

// IsFlat reports whether a key is the state itself.
func IsFlat(key system.State) bool { return len(key) == 1 || key[0]>>heightBits != mark }

// ZeroKey returns a key for MoveTo to go back to all zeros.
func ZeroKey() system.State { return system.State{mark << heightBits, 0} }

// AllFlat reports whether some rows are sure to be their own keys.
func (f *Forest) AllFlat(rows []uint64, stride int) bool {
	for at := 0; stride > 1 && at < len(rows); at += stride {
		if rows[at]>>heightBits == mark {
			return false
		}
	}
	return stride <= f.flatWords
}

// A Cursor holds one state whole, for one goroutine. At first that is all zeros.
type Cursor struct {
	forest *Forest
	state  system.State
	summary
	// root is that of the state if rooted is set.
	root   root
	rooted bool
	// flips has how each word has changed since the last Drain, and flipped the words that may have.
	flips   []uint64
	flipped []int

	key                       system.State
	changes, drained, scratch []system.Change
}

// A summary is what the key of a state needs besides its tree.
type summary struct {
	// hash is a sum over the words, so that a step can bring it up to date.
	hash uint64
	// beyond counts the words past those of a flat state that are not zero.
	beyond int
}

// NewCursor returns a cursor.
func (f *Forest) NewCursor() *Cursor {
	return &Cursor{forest: f, state: make(system.State, f.width), rooted: true}
}

// State returns the state, which is valid until the cursor moves.
func (c *Cursor) State() system.State { return c.state }

// hashOfWord picks the partition of a state, and so is part of the format of stores.
func hashOfWord(index int, word uint64) uint64 {
	if word == 0 {
		return 0
	}
	h := (word ^ word>>32) * 0xD6E8FEB86659FD93
	h = (h ^ h>>32 + uint64(index)) * 0x9E3779B97F4A7C15
	return (h ^ h>>29) * 0xBF58476D1CE4E5B9
}

func (c *Cursor) word(index int) uint64 {
	if index < len(c.state) {
		return c.state[index]
	}
	return 0
}

func (c *Cursor) summaryAfter(changes []system.Change) summary {
	s := c.summary
	for _, change := range changes {
		before := c.word(change.Word)
		after := before ^ change.Flip
		if s.hash += hashOfWord(change.Word, after) - hashOfWord(change.Word, before); change.Word >= c.forest.flatWords {
			s.beyond += int(system.Truth(after != 0) - system.Truth(before != 0))
		}
	}
	return s
}

func (c *Cursor) apply(changes []system.Change) {
	c.summary = c.summaryAfter(changes)
	c.state = system.Apply(c.state, changes, c.forest.width)
	for _, change := range changes {
		if change.Word >= len(c.flips) {
			c.flips = append(c.flips, make([]uint64, change.Word+1-len(c.flips))...)
		}
		if c.flips[change.Word] == 0 {
			c.flipped = append(c.flipped, change.Word)
		}
		c.flips[change.Word] ^= change.Flip
	}
	// Without calls of Drain, words that flip back and forth would fill the list.
	if len(c.flipped) > 2*len(c.flips) {
		slices.Sort(c.flipped)
		c.flipped = slices.Compact(c.flipped)
	}
}

// Drain returns how the state differs from that of the last call, in the order of the words. It is valid until the next.
func (c *Cursor) Drain() []system.Change {
	slices.Sort(c.flipped)
	c.drained = c.drained[:0]
	for _, word := range c.flipped {
		if c.flips[word] != 0 {
			c.drained, c.flips[word] = append(c.drained, system.Change{Word: word, Flip: c.flips[word]}), 0
		}
	}
	c.flipped = c.flipped[:0]
	return c.drained
}

// Rewind makes the next Drain start from all zeros.
func (c *Cursor) Rewind() {
	c.flips, c.flipped = append(c.flips[:0], c.state...), c.flipped[:0]
	for word, flip := range c.flips {
		if flip != 0 {
			c.flipped = append(c.flipped, word)
		}
	}
}

// MoveTo goes to the state with a key that is not flat.
func (c *Cursor) MoveTo(key system.State) {
	to := root{height: int(key[0] & whole)}
	copy(to.node[:], key[1:])
	switch {
	case to.height == whole:
		c.changes = system.AppendChanges(c.changes[:0], c.state, key[1:])
	case c.rooted:
		c.changes = c.forest.appendChanges(c.changes[:0], c.root, to, 0)
	default:
		c.key = system.Apply(c.key[:0], c.forest.appendChanges(c.changes[:0], root{}, to, 0), 0)
		c.changes = system.AppendChanges(c.changes[:0], c.state, c.key)
	}
	c.apply(c.changes)
	c.root, c.rooted = to, to.height != whole
}

// Edit makes some changes, in the order of their words, and returns the key. That is valid until the next call.
func (c *Cursor) Edit(changes []system.Change) store.Key {
	key := c.KeyAfter(changes)
	c.apply(changes)
	if c.rooted = !IsFlat(key.Words) && key.Words[0]&whole != whole; c.rooted {
		c.root = root{node(key.Words[1:]), int(key.Words[0] & whole)}
	}
	return key
}

// KeyOf returns the key of any state, valid until the next call, and takes time for each of its words. It does not move.
func (c *Cursor) KeyOf(state system.State) store.Key {
	if state = system.Trim(state, c.forest.width); len(state) <= c.forest.flatWords && IsFlat(state) {
		return store.KeyOf(state)
	}
	c.changes = system.AppendChanges(c.changes[:0], c.state, state)
	return c.KeyAfter(c.changes)
}

// KeyAfter returns the key that the state would have after some changes, in the order of their words.
// That is valid until the next call. It does not move.
func (c *Cursor) KeyAfter(changes []system.Change) store.Key {
	f, after := c.forest, c.summaryAfter(changes)
	if after.beyond == 0 && f.width <= f.flatWords {
		short := changes
		for len(short) > 0 && short[len(short)-1].Word >= f.flatWords {
			short = short[:len(short)-1]
		}
		if c.key = system.Apply(append(c.key[:0], c.state[:min(len(c.state), f.flatWords)]...), short, f.width); IsFlat(c.key) {
			return store.KeyOf(c.key)
		}
	}
	r, ok := c.root, c.rooted
	if ok {
		r, ok = f.edit(r, changes)
	}
	if !ok {
		c.key = append(append(c.key[:0], mark<<heightBits|whole), c.state...)
		c.key = append(c.key[:1], system.Apply(c.key[1:], changes, f.width)...)
		c.scratch = system.AppendChanges(c.scratch[:0], nil, c.key[1:])
		r, ok = f.edit(root{}, c.scratch)
	}
	if ok {
		c.key = append(append(c.key[:0], mark<<heightBits|uint64(r.height)), r.node[:]...)
	}
	for len(c.key) < f.KeyWidth() {
		c.key = append(c.key, 0)
	}
	return store.Key{Words: c.key, Hash: after.hash}
}
