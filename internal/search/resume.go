package search

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/rpncheck/rpncheck/internal/journal"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/tree"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// A checkpointer takes the levels of a search from its journal for as long as that has them, and then adds the new ones.
type checkpointer struct {
	*journal.Journal
	// mode is that of the stored levels.
	mode levelMode
	// pieces are the edges of the level at hand, if the journal lacks them.
	pieces []*lts.Piece
	// latest is the record of the last level added. unsaved says that it is still to be committed.
	latest              journal.Record
	unsaved             bool
	started, lastCommit time.Time
	// loaded counts the states that were read.
	loaded int64
	// cursor has the last long state that was read or added.
	cursor *tree.Cursor
}

// A levelMode is what a level's states get.
type levelMode int

const (
	// expandAndStore expands them and stores their successors.
	expandAndStore levelMode = iota
	// expandOnly expands them for the goals and the counts; their successors are in the journal.
	expandOnly
	// readEdges reads their edges from the journal.
	readEdges
	// testOnly tests the goals without any steps, and leaves the counts to the record.
	testOnly
	// countOnly leaves the goals to the record as well.
	countOnly
)

// modeOfStored returns the quickest mode that gives what a search without the journal would.
func (s *search) modeOfStored(saved journal.Record) levelMode {
	sameGoals := s.query.Name != "" && s.query.Name == saved.Query && len(saved.Hits) == len(s.goals)
	// The record has the counts of its last level only, so it is no use to a search that a limit may stop before.
	mayMeetLimit := saved.Grows || s.maxStates > 0 && s.maxStates <= saved.States ||
		s.query.budget > 0 && (s.query.endless || saved.FirstCut != noCut)
	switch {
	case s.builder != nil:
		return readEdges
	case mayMeetLimit:
		return expandOnly
	case len(s.goals) == 0, sameGoals && slices.Contains(saved.Hits, -1):
		return countOnly
	case s.query.GoalsIgnoreSteps && saved.FirstCut == noCut:
		return testOnly
	}
	return expandOnly
}

// stored reports whether the journal gives the level at this depth. A graph needs the edges that lead there too.
func (s *search) stored(depth int) bool {
	k := s.checkpointer
	return k != nil && depth < k.Saved.Levels && (s.builder == nil || depth <= k.Saved.EdgeLevels)
}

func (s *search) journalCursor() *tree.Cursor {
	if s.checkpointer.cursor == nil {
		s.checkpointer.cursor = s.forest.NewCursor()
	}
	return s.checkpointer.cursor
}

func (s *search) loadLevel() error {
	k := s.checkpointer
	err := k.ReadLevel(func(e *journal.Entry) error {
		var key store.Key
		if len(e.Words) > 0 {
			key = store.KeyOf(e.Words)
		} else {
			key = s.journalCursor().Edit(e.Changes)
			k.cursor.Drain()
		}
		s.grown |= 1 << s.states.Restore(key, e.Link)
		if k.loaded++; k.loaded%(1<<14) == 0 {
			return s.fit()
		}
		return nil
	})
	if k.mode != testOnly && k.mode != countOnly || s.depth < k.Saved.Levels-1 {
		return err
	}
	s.result.Edges, s.result.work, s.result.firstCut = k.Saved.Edges, k.Saved.Work, k.Saved.FirstCut
	for i := 0; i < len(s.found) && k.mode == countOnly; i++ {
		s.found[i] = hit{made: k.Saved.Hits[i] >= 0, state: store.ID(k.Saved.Hits[i])}
	}
	return err
}

func (s *search) modeOfLevel() levelMode {
	switch {
	case !s.stored(s.depth + 1):
		return expandAndStore
	case s.lastLevel && s.checkpointer.mode == readEdges:
		return expandOnly
	}
	return s.checkpointer.mode
}

// keepsEdges reports whether the edges of the level at hand are to be added to the journal.
func (s *search) keepsEdges() bool {
	return s.checkpointer != nil && s.builder != nil && s.mode == expandAndStore
}

// keepLevel adds the frontier and the edges that led to it to the journal, unless that has them.
func (s *search) keepLevel() error {
	k := s.checkpointer
	if k == nil || s.stored(s.depth) {
		return nil
	}
	k.unsaved = false
	for _, piece := range k.pieces {
		if err := k.AddEdges(piece); err != nil {
			return err
		}
		k.latest.EdgeLevels = s.depth
	}
	k.pieces = k.pieces[:0]
	if s.depth >= k.Saved.Levels {
		if err := s.keepFrontier(); err != nil {
			return err
		}
	}
	k.unsaved = true
	// Waiting for the disk after every level would swamp a search with many small ones.
	if time.Since(k.lastCommit) < min(time.Since(k.started)/10+10*time.Millisecond, 5*time.Second) {
		return nil
	}
	return k.commit()
}

func (s *search) keepFrontier() error {
	k := s.checkpointer
	for _, sp := range s.frontier.spans {
		for number := sp.from; number < sp.to; number++ {
			if err := s.keepState(store.NewID(sp.partition, number)); err != nil {
				return err
			}
		}
	}
	r := &k.latest
	r.Levels, r.States, r.Edges, r.Work, r.FirstCut = s.depth+1, s.result.States+s.frontier.size, s.result.Edges, s.result.work, s.result.firstCut
	r.Finished, r.Grows, r.Query, r.Hits = s.frontier.size == 0, s.result.pump != nil, s.query.Name, nil
	for _, h := range s.found {
		state := int64(-1)
		if h.made {
			state = int64(h.state)
		}
		r.Hits = append(r.Hits, state)
	}
	return k.EndLevel()
}

func (s *search) keepState(id store.ID) error {
	reader := s.stretches[0].reader
	link, linkErr := reader.Link(id)
	key, err := reader.State(id)
	if err := cmp.Or(linkErr, err); err != nil {
		return err
	} else if s.forest == nil || tree.IsFlat(key) {
		return s.checkpointer.AddState(journal.Entry{Link: link, Words: key})
	}
	s.journalCursor().MoveTo(key)
	return s.checkpointer.AddState(journal.Entry{Link: link, Changes: s.checkpointer.cursor.Drain()})
}

func (k *checkpointer) commit() error {
	if !k.unsaved {
		return nil
	}
	k.unsaved, k.lastCommit = false, time.Now()
	return k.Commit(k.latest)
}

// close saves the last level that was added whole, and adds to the error of the search. k may be nil.
func (k *checkpointer) close(searchErr error) error {
	if k == nil {
		return searchErr
	}
	err := cmp.Or(k.commit(), k.Close())
	if errors.Is(searchErr, volume.ErrMachine) {
		// What stopped the search is likely to stop this too, and is said once.
		return searchErr
	}
	return errors.Join(searchErr, err)
}
