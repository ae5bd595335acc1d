package statespace

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/rpncheck/rpncheck/internal/statespace/internal/journal"
	"github.com/rpncheck/rpncheck/internal/statespace/internal/store"
	"github.com/rpncheck/rpncheck/internal/statespace/internal/system"
)

// A keeper takes the levels of a search from its journal for as long as that has them, and then adds the new ones.
type keeper struct {
	*journal.Journal
	// trusted says that the record's counts and hits are those that visiting the stored levels would give.
	trusted bool
	// unsaved is the record of the last level added, until it is committed.
	unsaved             *journal.Record
	started, lastCommit time.Time
}

// A pace is what a level's states get.
type pace int

const (
	// follow expands them and stores their successors.
	follow pace = iota
	// look expands them for the goals and the counts; their successors are in the journal.
	look
	// recall only notes their markings.
	recall
)

func (s *search) openJournal(widenings int) error {
	if s.opts.Store == nil || s.query.Space == "" {
		return nil
	}
	j, err := s.opts.Store.folder.Journal(fmt.Sprintf("%s-%d-%d", s.query.Space, s.query.maxFires, widenings), packingOf(s.sys))
	if err != nil {
		return err
	}
	saved := j.Saved
	sameGoals := len(s.goals) == 0 || s.query.Name != "" && s.query.Name == saved.Query && len(saved.Hits) == len(s.goals)
	// With every goal met, or with a limit, this search may stop before the last stored level.
	mayStopEarly := len(s.goals) > 0 && !slices.Contains(saved.Hits, -1) || saved.Grows ||
		s.maxStates > 0 && s.maxStates <= saved.States || s.query.budget > 0 && (s.query.endless || saved.FirstCut != noCut)
	s.keeper = &keeper{Journal: j, trusted: sameGoals && !mayStopEarly && s.builder == nil, started: time.Now(), lastCommit: time.Now()}
	return nil
}

// packingOf hashes the first states along one run, which differ if states are packed in another way.
func packingOf(sys System) string {
	const steps = 64
	hash, state, expander := xxhash.New(), sys.Initial(), sys.NewExpander()
	var next Successors
	for i := range steps {
		fmt.Fprint(hash, system.Trim(state, 0))
		if next.Reset(); expander.Expand(state, &next) != nil || len(next.Steps) == 0 {
			break
		}
		state = append(state[:0], next.State(i%len(next.Steps))...)
	}
	return fmt.Sprintf("%016x", hash.Sum64())
}

// stored reports whether the journal gives the level at this depth. A graph needs the edges, so it takes none.
func (s *search) stored(depth int) bool {
	return s.keeper != nil && s.builder == nil && depth < s.keeper.Saved.Levels
}

func (s *search) loadLevel() error {
	loaded := 0
	err := s.keeper.ReadLevel(func(state []uint64, parent uint32) error {
		s.grown |= 1 << s.states.Restore(state, store.ID(parent))
		if loaded++; loaded%(1<<14) == 0 {
			return s.fit()
		}
		return nil
	})
	if saved := s.keeper.Saved; s.keeper.trusted && s.depth == saved.Levels-1 {
		s.result.Edges, s.result.work, s.result.firstCut = saved.Edges, saved.Work, saved.FirstCut
		for i := range s.found {
			s.found[i] = hit{made: saved.Hits[i] >= 0, state: store.ID(saved.Hits[i])}
		}
	}
	return err
}

func (s *search) paceOfLevel() pace {
	switch {
	case !s.stored(s.depth + 1):
		return follow
	case s.keeper.trusted:
		return recall
	}
	return look
}

// keepLevel adds the frontier to the journal, unless that has it.
func (s *search) keepLevel() error {
	k := s.keeper
	if k == nil || s.depth < k.Saved.Levels {
		return nil
	}
	k.unsaved = nil
	for _, sp := range s.frontier.spans {
		for number := sp.from; number < sp.to; number++ {
			state, parent, err := s.lanes[0].reader.Read(store.NewID(sp.partition, number))
			if err == nil {
				err = k.Add(state, uint32(parent))
			}
			if err != nil {
				return err
			}
		}
	}
	k.EndLevel()
	k.unsaved = &journal.Record{
		Levels: s.depth + 1, States: s.result.States + s.frontier.size, Edges: s.result.Edges, Work: s.result.work, FirstCut: s.result.firstCut,
		Finished: s.frontier.size == 0, Grows: s.result.pump != nil, Query: s.query.Name,
	}
	for _, h := range s.found {
		state := int64(-1)
		if h.made {
			state = int64(h.state)
		}
		k.unsaved.Hits = append(k.unsaved.Hits, state)
	}
	// Waiting for the disk after every level would swamp a search with many small ones.
	if time.Since(k.lastCommit) < min(time.Since(k.started)/10+10*time.Millisecond, 5*time.Second) {
		return nil
	}
	return k.commit()
}

func (k *keeper) commit() error {
	record := k.unsaved
	if record == nil {
		return nil
	}
	k.unsaved, k.lastCommit = nil, time.Now()
	return k.Commit(*record)
}

// close saves the last level that was added whole. k may be nil.
func (k *keeper) close() error {
	if k == nil {
		return nil
	}
	return errors.Join(k.commit(), k.Close())
}
