// Package search is the parallel breadth-first search beneath every check.
//
// It finds states that meet goals, counts a space, or builds its graph. Where histories have no end, it
// raises a bound on firings in turn. States are kept in package store, and kept runs in package journal.
package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
	"github.com/rpncheck/rpncheck/internal/tree"
)

// A search goes level by level, and through a level in rounds of two phases. First
// each stretch of the frontier is expanded into a batch. Then each partition of
// the store takes its share of the batches, in the order of the stretches.
//
// States therefore reach a partition in the order of the frontier however the work
// was cut up, so their numbers, their parents and every result are the same for any
// number of workers and any memory.
type search struct {
	ctx   context.Context
	sys   system.System
	query Query
	opts  Options

	disk     *store.Disk
	states   *store.Set
	markings *store.Set
	marker   system.Marker
	// The forests have the nodes of long states and markings. Without one, they are kept whole.
	forest, markingForest *tree.Forest

	// builder is nil unless the graph is wanted.
	builder *lts.Builder
	marks   []system.Predicate

	frontier frontier
	// grown has a bit for each partition that was offered states during this level.
	grown      uint64
	depth      int
	levelStart int64
	// lastLevel visits states without following their steps.
	lastLevel bool
	// pruning lets the system leave out successors of this level.
	pruning      bool
	mode         levelMode
	checkpointer *checkpointer
	stretches    []*stretch
	workers      workerPool
	// These are the workers' tasks, made once.
	expandStretch, resolveStretch func(i int)
	// workPerState, from the last round, sizes the next.
	workPerState int64

	goals []system.Predicate
	found []hit
	// reported marks the goals that have been passed to Query.Found.
	reported  []bool
	result    Outcome
	cancelled atomic.Bool

	// maxStates is that of the options, or the default once the net seems to grow.
	maxStates            int64
	nextUpkeep, nextLook int64
	lastReport           time.Time
}

// A hit is a state that meets a goal, or in which an error arose.
type hit struct {
	made  bool
	state store.ID
	err   error
}

// newSearch returns a search that keeps its levels in k, unless that is nil.
func newSearch(ctx context.Context, sys system.System, q Query, opts Options, k *checkpointer) *search {
	s := &search{
		ctx: ctx, query: q, opts: opts, disk: newDisk(opts), workers: workerPool{size: timeslice.Workers(ctx, opts.Workers)},
		found: make([]hit, len(q.Goals)), reported: make([]bool, len(q.Goals)), result: Outcome{firstCut: noCut},
		workPerState: 1, maxStates: opts.MaxStates, nextLook: firstLook, lastReport: time.Now(), checkpointer: k,
	}
	s.expandStretch = func(i int) { s.stretches[i].begin() }
	s.resolveStretch = func(i int) { s.stretches[i].resolve() }
	s.use(sys)
	if q.graph != nil {
		s.builder = lts.NewBuilder(len(q.graph.Marks), q.graph.Labels, graphMemory(opts.Memory), opts.scratchParent())
	}
	initial, flatWords := sys.Initial(), cmp.Or(q.tuning.flatWords, tree.FlatWords)
	shape := store.Shape{Width: len(initial), Links: true, Room: s.tableRoom(), FirstNumber: q.tuning.firstNumber}
	if !q.unshared && (k == nil || k.Saved.Format1Levels == 0) {
		s.forest = tree.NewForest(shape.Width, flatWords)
		shape.Width = s.forest.KeyWidth()
	}
	s.states = store.NewSet(shape, s.disk)
	for p := range s.frontier.seen {
		s.frontier.seen[p] = shape.FirstNumber
	}
	if s.marker != nil && (q.keep != nil || q.countMarkings && !s.marker.MarkingIsState()) {
		width := len(s.marker.AppendMarking(nil, initial))
		if q.keep == nil && width > flatWords {
			s.markingForest = tree.NewForest(width, flatWords)
			width = s.markingForest.KeyWidth()
		}
		s.markings = store.NewSet(store.Shape{Width: width}, s.disk)
	}
	if k != nil {
		k.mode = s.modeOfStored(k.Saved)
	}
	return s
}

func (s *search) newGenerator() generator {
	return generator{sys: s.sys, forest: s.forest, mayTrack: !s.query.readsTargets()}
}

// prunedLevel is the least size of a level that is pruned. The few states of a smaller one would not
// pay for learning which steps commute.
const prunedLevel = 1 << 10

func (s *search) run() error {
	defer s.workers.stop()
	first := s.stretch(0)
	if !s.stored(0) {
		first.states.AddKey(first.keyOf(s.sys.Initial()), store.NoLink)
	}
	if err := s.absorb(s.stretches[:1], false); err != nil {
		return err
	}
	for ; ; s.depth++ {
		if err := s.startLevel(); err != nil || s.frontier.size == 0 {
			return s.finish(err)
		}
		for s.frontier.size > 0 {
			if done, err := s.round(); done || err != nil {
				return s.finish(err)
			}
		}
		if s.lastLevel {
			return s.finish(nil)
		}
	}
}

// startLevel makes the states that the last level found into the frontier.
func (s *search) startLevel() error {
	if s.stored(s.depth) {
		if err := s.loadLevel(); err != nil {
			return err
		}
	} else if s.disk.InUse() {
		if err := s.workers.eachPartition(s.grown, s.states.Settle); err != nil {
			return err
		}
		s.settleEdges()
	}
	s.frontier.advance(s.states, s.grown)
	s.grown = 0
	if err := cmp.Or(s.keepLevel(), s.watchGrowth()); err != nil {
		return err
	}
	if s.result.stop == unbounded {
		s.lastLevel = true
	} else if room := max(s.maxStates-s.result.States, 0); s.maxStates > 0 && s.frontier.size > room {
		s.frontier.truncate(room)
		s.result.stop, s.lastLevel = stateLimit, true
	} else if room := s.affordable(); s.frontier.size > room {
		s.frontier.truncate(room)
		s.result.stop, s.lastLevel = budgetSpent, true
	} else if s.builder != nil && s.result.States+s.frontier.size > mostInGraph {
		s.result.Limit = "the graph has more than 3 billion states, which is the most that a check on it can take"
		s.frontier.truncate(0)
		s.result.stop, s.lastLevel = memoryLimit, true
	} else if !s.graphFits() {
		s.result.Limit = fmt.Sprintf("the graph has %d states or more, and checking it needs %s", s.result.States+s.frontier.size, memoryFlag(s.graphNeeds()))
		s.frontier.truncate(0)
		s.result.stop, s.lastLevel = memoryLimit, true
	} else if s.depth+1 == s.query.MaxLevels && s.frontier.size > 0 {
		s.result.stop, s.lastLevel = levelLimit, true
	}
	s.result.States += s.frontier.size
	s.lastLevel = s.lastLevel || s.overBudget()
	s.mode = s.modeOfLevel()
	s.pruning = s.builder == nil && !s.query.readsTargets() && s.frontier.size >= cmp.Or(s.query.tuning.prunedLevel, prunedLevel)
	if s.builder != nil {
		if s.lastLevel {
			s.builder.StopShort(uint32(s.levelStart))
		}
		s.levelStart = s.result.States - s.frontier.size
		for _, sp := range s.frontier.spans {
			s.builder.Number(sp.partition, sp.to-sp.from)
		}
		if err := s.builder.Seal(false, s.workers.each); err != nil {
			return err
		}
		// Stored states keep their numbers, so they come before the edges that the journal lacks.
		if k := s.checkpointer; k != nil && s.mode == expandAndStore && !s.lastLevel && s.depth+1 < k.Saved.Levels {
			return s.loadLevel()
		}
	}
	return nil
}

// settleEdges follows every settling of the states.
func (s *search) settleEdges() {
	if s.builder != nil {
		s.builder.Settle(s.states.Final)
	}
	s.states.ForgetSettled()
}

// affordable returns how many more states MaxWork allows, if they are as much work as the latest.
func (s *search) affordable() int64 {
	if s.query.MaxWork == 0 || s.depth == 0 {
		return math.MaxInt64
	}
	spent := s.result.work + s.result.States*s.query.TestWork
	return max(s.query.MaxWork-spent, 0) / (max(s.result.work/s.result.States, s.workPerState) + s.query.TestWork)
}

// overBudget is asked between levels only, where the work done is the same in every run.
func (s *search) overBudget() bool {
	if s.query.budget == 0 || s.depth == 0 || s.frontier.size == 0 || s.result.firstCut == noCut && !s.query.endless {
		return false
	}
	average := s.result.work / (s.result.States - s.frontier.size)
	if s.result.work+average*s.frontier.size <= s.query.budget {
		return false
	}
	s.result.stop = budgetSpent
	return true
}

func (s *search) finish(err error) error {
	if err == nil {
		err = s.reportFound()
	}
	if err == nil && s.builder != nil && s.result.stop != cancelled {
		err = s.builder.Seal(true, s.workers.each)
	}
	if err != nil || s.markings == nil || !s.disk.InUse() {
		return err
	}
	return s.workers.eachPartition(allPartitions, s.markings.Settle)
}

const allPartitions = 1<<store.Partitions - 1
