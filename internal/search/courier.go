package search

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/tree"
)

// A courier packs states for other ranks, and unpacks theirs, for one goroutine.
//
// A state goes as a link and a number. If that is even, half as many words follow. The key of a long state means nothing
// on another rank, so for one of those the number is odd, and half as many changes follow, from the last long state on the same line.
type courier struct {
	forest *tree.Forest
	cursor *tree.Cursor
	// There is a line to and from each rank.
	to, from []line
	words    system.State
	changes  []system.Change
}

type line struct {
	link store.Link
	// last is the key of the last long state, or nil.
	last system.State
}

func newCourier(forest *tree.Forest, ranks int) *courier {
	return &courier{forest: forest, to: make([]line, ranks), from: make([]line, ranks)}
}

func (c *courier) moveTo(key system.State) {
	if c.cursor == nil {
		c.cursor = c.forest.NewCursor()
	}
	if key == nil {
		key = tree.ZeroKey()
	}
	c.cursor.MoveTo(key)
}

func (c *courier) pack(data []byte, rank int, key system.State, link store.Link) []byte {
	l := &c.to[rank]
	data, l.link = store.AppendLink(data, l.link, link), link
	if c.forest == nil || tree.IsFlat(key) {
		data = binary.AppendUvarint(data, 2*uint64(len(key)))
		for _, word := range key {
			data = binary.LittleEndian.AppendUint64(data, word)
		}
		return data
	}
	c.moveTo(l.last)
	c.cursor.Drain()
	c.moveTo(key)
	changes := c.cursor.Drain()
	data, l.last = binary.AppendUvarint(data, 2*uint64(len(changes))+1), append(l.last[:0], key...)
	for _, change := range changes {
		data = binary.LittleEndian.AppendUint64(binary.AppendUvarint(data, uint64(change.Word)), change.Flip)
	}
	return data
}

// unpack returns the first state of some data, which is valid until the next call, and the rest.
func (c *courier) unpack(data []byte, rank int) (key store.Key, link store.Link, rest []byte) {
	l := &c.from[rank]
	l.link, data, _ = store.ReadLink(data, l.link)
	number, n := binary.Uvarint(data)
	if data = data[n:]; number%2 == 0 {
		c.words = slices.Grow(c.words[:0], int(number/2))[:number/2]
		for i := range c.words {
			c.words[i] = binary.LittleEndian.Uint64(data[8*i:])
		}
		return store.KeyOf(c.words), l.link, data[8*len(c.words):]
	}
	c.changes = c.changes[:0]
	for range number / 2 {
		word, n := binary.Uvarint(data)
		c.changes, data = append(c.changes, system.Change{Word: int(word), Flip: binary.LittleEndian.Uint64(data[n:])}), data[n+8:]
	}
	c.moveTo(l.last)
	key = c.cursor.Edit(c.changes)
	l.last = append(l.last[:0], key.Words...)
	return key, l.link, data
}
