package search

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/journal"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A lane expands one stretch of the frontier in each round.
type lane struct {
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
	laneReport
	// Lanes are written by different workers, so they must not share a cache line.
	_ [64]byte
}

// A laneReport is what a lane met in one round.
type laneReport struct {
	work, edges      int64
	cut, interrupted bool
	fault            hit
	storeErr         error
}

func (s *search) lane(i int) *lane {
	for len(s.lanes) <= i {
		l := &lane{
			search: s, reader: s.states.NewReader(), expander: s.sys.NewExpander(),
			states: s.states.NewBatch(), hits: make([]hit, len(s.found)),
		}
		if s.markings != nil {
			l.markings = s.markings.NewBatch()
		}
		if s.builder != nil {
			l.states.Track()
		}
		s.lanes = append(s.lanes, l)
	}
	return s.lanes[i]
}

func (l *lane) expand() {
	l.laneReport = laneReport{}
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

// visit expands one state and reports whether the lane can go on.
func (l *lane) visit(id store.ID) bool {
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
	if s.pace == recall {
		l.work += int64(len(state))
		return true
	}
	next.Reset()
	var work int64
	if s.pace == retrace || s.pace == scan {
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
	if !s.lastLevel && s.pace == follow {
		l.states.AddAll(next, id)
	}
	return l.piece == nil || l.record(id, state, work)
}

// remember stands in for expanding a stored state, and returns the work of that, or 0 if it cannot.
func (l *lane) remember(state system.State) int64 {
	if l.search.pace == scan {
		return l.next.Work(state)
	}
	work := l.kept.Next(l.piece, &l.next)
	if work == 0 {
		l.next.Reset()
	}
	return work
}

// record adds the state just visited to the graph.
func (l *lane) record(id store.ID, state system.State, work int64) bool {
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

func (l *lane) resolve() { l.piece.Targets = l.states.AppendIDs(l.piece.Targets) }

func (l *lane) filled() uint64 {
	if l.markings == nil {
		return l.states.Filled()
	}
	return l.states.Filled() | l.markings.Filled()
}

func (l *lane) emptyBatches() {
	l.states.Reset()
	if l.markings != nil {
		l.markings.Reset()
	}
}
