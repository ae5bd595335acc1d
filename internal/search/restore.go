package search

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/internal/journal"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/tree"
)

// A stateFile is a file of the journal, with what its rows leave unsaid.
type stateFile struct {
	*journal.States
	forest *tree.Forest
	// cursor has the last long state that was read or added.
	cursor *tree.Cursor
	// counts give the names in a file that has none.
	counts [store.Partitions]uint64
	// ended says that the level at hand has been read.
	ended bool
}

func (f *stateFile) needCursor() *tree.Cursor {
	if f.cursor == nil {
		f.cursor = f.forest.NewCursor()
	}
	return f.cursor
}

// A storedState is valid until the next is read.
type storedState struct {
	key  store.Key
	link store.Link
	name store.ID
}

// next sets ended, and returns nothing, at the end of a level.
func (f *stateFile) next() (state storedState, err error) {
	e, err := f.Next()
	if f.ended = e == nil; f.ended {
		return state, err
	}
	if state = (storedState{link: e.Link, name: e.Name}); len(e.Words) > 0 {
		state.key = store.KeyOf(e.Words)
	} else {
		state.key = f.needCursor().Edit(e.Changes)
		f.cursor.Drain()
	}
	if p := state.key.Partition(); !f.Named {
		state.name, f.counts[p] = store.NewID(p, f.counts[p]), f.counts[p]+1
	}
	return state, nil
}

// openSources turns to the files of a level, if that is the first in them. Each rank reads its share of those.
func (s *search) openSources(depth int) error {
	k := s.checkpointer
	part := slices.IndexFunc(k.Saved.Parts, func(p journal.Part) bool { return p.From == depth })
	if part < 0 {
		if depth == 0 && k.journal != nil {
			k.sources = []*stateFile{{States: k.journal.States, forest: s.forest}}
		}
		return nil
	}
	err := k.closeSources()
	for rank := s.rank; rank < len(k.Saved.Parts[part].Bytes) && err == nil; rank += s.ranks {
		var states *journal.States
		if states, err = k.Saved.Parts[part].Open(k.Dir, rank); err == nil {
			k.sources = append(k.sources, &stateFile{States: states, forest: s.forest})
		}
	}
	return err
}

func (k *checkpointer) closeSources() (err error) {
	for _, source := range k.sources {
		if source.Named {
			err = errors.Join(err, source.Close())
		}
	}
	k.sources = nil
	return err
}

// loadEvery states, the ranks send each other what they have read, and the memory and the clock are looked at.
const loadEvery = 1 << 14

// loadLevel restores the next stored level, which has this depth.
func (s *search) loadLevel(depth int) error {
	k := s.checkpointer
	if err := s.postpone(s.openSources(depth)); err != nil {
		return err
	}
	for _, source := range k.sources {
		source.ended = false
	}
	for more := true; more; {
		var err error
		if more, err = s.loadSome(); s.group != nil {
			s.group.Fail(err)
			s.tradeRestored()
			var all []bool
			all, err = gather(s, more)
			more = slices.Contains(all, true)
		}
		if err == nil && k.loaded >= loadEvery {
			k.loaded, err = 0, s.postpone(s.fit())
		}
		if err != nil {
			return err
		} else if more && s.stopped() != nil {
			return errStopped
		}
	}
	if k.mode != testOnly && k.mode != countOnly || depth < k.Saved.Levels-1 {
		return nil
	}
	s.result.Edges, s.result.work, s.result.firstCut = k.Saved.Edges, k.Saved.Work, k.Saved.FirstCut
	for i := 0; i < len(s.found) && k.mode == countOnly; i++ {
		s.found[i] = hit{made: k.Saved.Hits[i] >= 0, state: store.ID(k.Saved.Hits[i])}
	}
	return nil
}

// loadSome reports whether this rank has more of the level to read.
func (s *search) loadSome() (more bool, err error) {
	k, read := s.checkpointer, 0
	for rank := range s.outboxes {
		s.outboxes[rank] = s.outboxes[rank][:0]
	}
	if k.couriers == nil && s.group != nil {
		k.couriers = newCourier(s.forest, s.ranks)
	}
	for _, source := range k.sources {
		for ; !source.ended && !s.failed(); read++ {
			if read == loadEvery {
				return true, nil
			}
			state, err := source.next()
			if err != nil {
				return false, err
			} else if source.ended {
				break
			}
			if owner := state.key.Owner(s.ranks); owner == s.rank {
				s.restore(state)
			} else {
				s.outboxes[owner] = k.couriers.pack(binary.AppendUvarint(s.outboxes[owner], uint64(state.name)), owner, state.key.Words, state.link)
			}
		}
	}
	return false, nil
}

func (s *search) tradeRestored() {
	for rank, data := range s.group.AllToAll(s.outboxes) {
		for len(data) > 0 {
			name, n := binary.Uvarint(data)
			state := storedState{name: store.ID(name)}
			state.key, state.link, data = s.checkpointer.couriers.unpack(data[n:], rank)
			s.restore(state)
		}
	}
}

func (s *search) restore(state storedState) {
	partition := s.states.Restore(state.key, state.link)
	if s.grown |= 1 << partition; s.checkpointer.Part != "" {
		s.states.Name(partition, state.name)
	}
	s.checkpointer.loaded++
}
