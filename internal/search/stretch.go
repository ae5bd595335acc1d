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
	search   *search
	spans    []span
	reader   *store.Reader
	expander system.Expander
	next     system.Successors
	marking  system.State

	states, markings *store.Batch
	hits             []hit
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
	work, edges      int64
	cut, interrupted bool
	fault            hit
	storeErr         error
}

func (s *search) stretch(i int) *stretch {
	for len(s.stretches) <= i {
		l := &stretch{
			search: s, reader: s.states.NewScanner(), expander: s.sys.NewExpander(),
			states: s.states.NewBatch(), hits: make([]hit, len(s.found)),
		}
		if s.markings != nil {
			l.markings = s.markings.NewBatch()
		}
		if s.builder != nil {
			l.states.Track()
		}
		s.stretches = append(s.stretches, l)
	}
	return s.stretches[i]
}

func (l *stretch) expand() {
	l.stretchReport = stretchReport{}
	l.emptyBatches()
	l.open = l.open[:0]
	for i, h := range l.search.found {
		if l.hits[i] = h; !h.made {
			l.open = append(l.open, i)
		}
	}
	for _, sp := range l.spans {
		for number := sp.from; number < sp.to; number++ {
			if !l.visit(store.NewID(sp.partition, number)) {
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
	state, _, err := l.reader.Read(id)
	if err != nil {
		l.storeErr = err
		return false
	}
	if l.markings != nil {
		l.marking = s.marker.AppendMarking(l.marking[:0], state)
		l.markings.Add(l.marking, store.NoParent)
	}
	if s.mode == countOnly {
		l.work += int64(len(state))
		return true
	}
	next.Reset()
	var work int64
	if s.mode == readEdges || s.mode == testOnly {
		work = l.remember(state)
	}
	if work == 0 {
		if err := l.expander.Expand(state, next); err != nil {
			l.fault = hit{true, id, err}
			return false
		}
		work = next.Work(state)
	}
	l.work += work
	l.cut = l.cut || next.Cut
	for at := 0; at < len(l.open); at++ {
		i := l.open[at]
		if met, err := s.goals[i](state, next); met || err != nil {
			l.hits[i], l.open = hit{true, id, err}, slices.Delete(l.open, at, at+1)
			at--
		}
	}
	if !s.lastLevel {
		l.edges += int64(len(next.Steps))
	}
	if !s.lastLevel && s.mode == expandAndStore {
		l.states.AddAll(next, id)
	}
	return l.piece == nil || l.record(id, state, work)
}

// remember stands in for expanding a stored state, and returns the work of that, or 0 if it cannot.
func (l *stretch) remember(state system.State) int64 {
	if l.search.mode == testOnly {
		return l.next.Work(state)
	}
	work := l.kept.Next(l.piece, &l.next)
	if work == 0 {
		l.next.Reset()
	}
	return work
}

// record adds the state just visited to the graph.
func (l *stretch) record(id store.ID, state system.State, work int64) bool {
	s, steps := l.search, l.next.Steps
	open := l.next.Cut || s.lastLevel && len(steps) > 0
	if s.lastLevel {
		steps = nil
	}
	if l.piece.Visit(steps, open, s.query.graph.Labels || s.keepsEdges()); s.keepsEdges() {
		l.piece.Costs = append(l.piece.Costs, work*system.Truth(len(l.next.Skipped) == 0))
	}
	for i, predicate := range s.marks {
		met, err := predicate(state, &l.next)
		if err != nil {
			l.fault = hit{true, id, err}
			return false
		}
		if met {
			l.piece.Mark(i)
		}
	}
	return true
}

func (l *stretch) resolve() { l.piece.Targets = l.states.AppendIDs(l.piece.Targets) }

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
