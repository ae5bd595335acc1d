package search

import (
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A rankReport is the stretchReports of one rank in a round.
type rankReport struct {
	Work, Edges, Taken, Left int64
	Cut, Interrupted         bool      `json:",omitempty"`
	Hits                     []rankHit `json:",omitempty"`
}

// A rankHit is a hit of a goal, or of noGoal a fault.
type rankHit struct {
	Goal  int
	State store.ID
	// Text is that of an error in the model. TooManyTokens says that it is system.ErrTooManyTokens.
	Text          string `json:",omitempty"`
	TooManyTokens bool   `json:",omitempty"`
}

const noGoal = -1

func (h rankHit) hit(depth int) hit {
	var err error
	if h.Text != "" {
		err = modelError(h)
	}
	return hit{true, h.State, depth, err}
}

// A modelError is one that another rank has met.
type modelError rankHit

func (e modelError) Error() string { return e.Text }

func (e modelError) Is(target error) bool {
	return e.TooManyTokens && target == system.ErrTooManyTokens
}

// gatherReports returns a report for each rank, and how many states the ranks took in this round and have left.
func (s *search) gatherReports(stretches []*stretch, taken int64) (reports []*stretchReport, allTaken, left int64, err error) {
	own := rankReport{Taken: taken, Left: s.frontier.size}
	note := func(goal int, h hit) {
		if h.made && !slices.ContainsFunc(own.Hits, func(known rankHit) bool { return known.Goal == goal }) {
			own.Hits = append(own.Hits, rankHit{Goal: goal, State: h.state, TooManyTokens: errors.Is(h.err, system.ErrTooManyTokens)})
			if h.err != nil {
				own.Hits[len(own.Hits)-1].Text = h.err.Error()
			}
		}
	}
	for _, l := range stretches {
		own.Work, own.Edges, own.Cut, own.Interrupted = own.Work+l.work, own.Edges+l.edges, own.Cut || l.cut, own.Interrupted || l.interrupted
		for goal, h := range l.hits {
			if !s.found[goal].made {
				note(goal, h)
			}
		}
		note(noGoal, l.fault)
		s.group.Fail(l.storeErr)
	}
	all, err := cluster.Gather(s.group, own)
	for _, r := range all {
		report := &stretchReport{work: r.Work, edges: r.Edges, cut: r.Cut, interrupted: r.Interrupted, hits: make([]hit, len(s.found))}
		for _, h := range r.Hits {
			if h.Goal == noGoal {
				report.fault = h.hit(s.depth)
			} else {
				report.hits[h.Goal] = h.hit(s.depth)
			}
		}
		reports, allTaken, left = append(reports, report), allTaken+r.Taken, left+r.Left
	}
	return reports, allTaken, left, err
}

// sharePeaks shows the goals of rank 0 the states in which the other ranks have met their most.
func (s *search) sharePeaks() error {
	if s.group == nil {
		return nil
	}
	own := map[int][]system.State{}
	for goal := range s.peaks {
		for i := range s.peaks[goal] {
			if p := &s.peaks[goal][i]; p.state != nil {
				own[goal], p.state = append(own[goal], p.state), nil
			}
		}
	}
	all, err := cluster.Gather(s.group, own)
	for i := 1; i < len(all) && s.rank == 0; i++ {
		for goal, states := range all[i] {
			for _, state := range states {
				_, _ = s.goals[goal](state, &system.Successors{}) // That rank has reported any hit or error.
			}
		}
	}
	return err
}
