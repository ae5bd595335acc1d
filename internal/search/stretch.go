package search

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/journal"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A stretch is a part of the frontier that one worker expands in a round, with its buffers.
type stretch struct {
	search *search
	// spans are the states that are still to be visited, from the one at span on.
	spans  []span
	span   int
	reader *store.Reader
	generator

	states   *store.Batch
	markings *markingBatch
	// loads has the batches again, in a cluster.
	loads []*load
	// open are the goals with no hit.
	open  []int
	piece *lts.Piece
	kept  journal.Edges
	stretchReport
	// Stretches are written by different workers, so they must not share a cache line.
	_ [64]byte
}

// A stretchReport is what a stretch met in one round.
type stretchReport struct {
	hits             []hit
	work, edges      int64
	cut, interrupted bool
	fault            hit
	storeErr         error
}

func (s *search) stretch(i int) *stretch {
	for len(s.stretches) <= i {
		l := &stretch{
			search: s, reader: s.states.NewReader(), generator: s.newGenerator(),
			states: s.states.NewBatch(), stretchReport: stretchReport{hits: make([]hit, len(s.found))},
		}
		l.next.Unlisted = s.builder == nil && (len(s.goals) == 0 || s.query.GoalsIgnoreSteps)
		if s.markings != nil {
			l.markings = s.newMarkingBatch()
		}
		if s.builder != nil {
			l.states.Track()
		}
		if s.group != nil {
			if l.loads = []*load{s.newLoad(l.states, s.forest)}; l.markings != nil {
				l.loads = append(l.loads, s.newLoad(l.markings.Batch, s.markingForest))
			}
		}
		s.stretches = append(s.stretches, l)
	}
	return s.stretches[i]
}

func (l *stretch) begin() {
	l.stretchReport = stretchReport{hits: l.hits}
	l.emptyBatches()
	l.open = l.open[:0]
	for i, h := range l.search.found {
		if l.hits[i] = h; !h.made {
			l.open = append(l.open, i)
		}
	}
	l.span = 0
	l.goOn()
}

// goOn visits the states that are left, up to one that the stretch cannot get past.
func (l *stretch) goOn() {
	for ; l.span < len(l.spans); l.span++ {
		for sp := &l.spans[l.span]; sp.from < sp.to; sp.from++ {
			if !l.visit(store.NewID(sp.partition, sp.from)) {
				return
			}
		}
	}
}

// visit expands one state and reports whether the stretch can go on.
func (l *stretch) visit(id store.ID) bool {
	s, next := l.search, &l.next
	if s.cancelled.Load() {
		l.interrupted = true
		return false
	}
	key, err := l.reader.State(id)
	if err != nil {
		l.storeErr = err
		return false
	}
	state, link := l.load(key), store.NoLink
	if l.markings != nil {
		l.markings.add(s.marker, key, state)
	}
	if s.mode == countOnly {
		l.work += int64(len(key))
		return true
	}
	var work int64
	if s.mode == readEdges || s.mode == testOnly {
		work = l.remember(key)
	}
	if work == 0 {
		if s.pruning && l.mayPrune() {
			if link, l.storeErr = l.reader.Link(id); l.storeErr != nil {
				return false
			}
		}
		if work, err = l.expand(link.Arrival()); err != nil {
			l.fault = s.hit(id, err)
			return false
		}
	}
	l.work += work
	l.cut = l.cut || next.Cut
	for at := 0; at < len(l.open); at++ {
		i := l.open[at]
		if met, err := s.goals[i](state, next); met || err != nil {
			l.hits[i], l.open = s.hit(id, err), slices.Delete(l.open, at, at+1)
			at--
		}
	}
	if !s.lastLevel {
		l.edges += int64(len(next.Steps) + next.Pruned)
	}
	if !s.lastLevel && s.mode == expandAndStore {
		l.addSuccessors(l.states, s.global(id))
	}
	return l.piece == nil || l.record(id, state, work)
}

// remember stands in for expanding a stored state, and returns the work of that, or 0 if it cannot.
func (l *stretch) remember(key system.State) int64 {
	if l.next.Reset(); l.search.mode == testOnly {
		return l.next.Work(key)
	}
	return l.kept.Next(l.piece, &l.next)
}

// record adds the state just visited to the graph.
func (l *stretch) record(id store.ID, state system.State, work int64) bool {
	s, steps := l.search, l.next.Steps
	open := l.next.Cut || s.lastLevel && len(steps) > 0
	if s.lastLevel || s.group != nil && !s.query.graph.Labels {
		steps = nil
	}
	// The targets are on other ranks, which keep the edges. Here only their labels count.
	for i := 0; i < len(steps) && s.group != nil; i++ {
		l.piece.Targets = append(l.piece.Targets, store.Target(id))
	}
	if l.piece.Visit(steps, open, s.query.graph.Labels || s.keepsEdges()); s.keepsEdges() {
		l.piece.Costs = append(l.piece.Costs, work*system.Truth(len(l.next.Skipped) == 0))
	}
	for i, predicate := range s.marks {
		met, err := predicate(state, &l.next)
		if err != nil {
			l.fault = s.hit(id, err)
			return false
		}
		if met {
			l.piece.Mark(i)
		}
	}
	return true
}

func (l *stretch) resolve() { l.piece.Targets = l.states.AppendTargets(l.piece.Targets) }

func (l *stretch) filled() uint64 {
	if l.markings == nil {
		return l.states.Filled()
	}
	return l.states.Filled() | l.markings.Filled()
}

func (l *stretch) emptyBatches() {
	l.states.Reset()
	if l.markings != nil {
		l.markings.Reset()
	}
}
