package search

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Growth proves a net unbounded: after Steps, the part from Loop on can be repeated
// for ever, and each round adds to Places.
type Growth struct {
	Places []string
	Steps  []string
	Loop   int
}

const (
	// defaultMaxStates ends a search of a net that is, or seems to be, unbounded.
	defaultMaxStates = 5_000_000
	// The runs to some states of the frontier are looked at after firstLook states, and
	// again whenever there are twice as many.
	firstLook     = 256
	runsPerLook   = 8
	leastLookBack = 256
)

// watchGrowth looks for a pump, at a cost that is small beside the search so far.
func (s *search) watchGrowth() error {
	grower, ok := s.sys.(system.Growing)
	if !ok || s.result.States < s.nextLook || s.result.pump != nil && s.result.pump.Proved {
		return nil
	}
	s.nextLook = 2 * s.result.States
	for _, sp := range s.frontier.spans[:min(len(s.frontier.spans), runsPerLook)] {
		id := store.NewID(sp.partition, sp.from)
		start, tail, err := s.lastStepsTo(id, max(leastLookBack, s.depth/16))
		if err != nil {
			return err
		}
		pump := grower.FindPump(start, tail)
		if pump == nil {
			continue
		}
		if s.maxStates == 0 {
			s.maxStates = defaultMaxStates
		}
		pump.From, pump.To = pump.From+s.depth-len(tail), pump.To+s.depth-len(tail)
		if known := s.result.pump; known == nil || pump.Proved && (!known.Proved || pump.To < known.To) {
			s.result.pump = pump
			if s.result.pumpRun, err = s.runTo(id); err != nil {
				return err
			}
		}
	}
	if s.result.pump != nil && s.result.pump.Proved && s.query.StopIfUnbounded && s.opts.MaxStates == 0 {
		s.result.stop = unbounded
	}
	return nil
}

func (s *search) stateLimitText() string {
	if s.opts.MaxStates > 0 {
		return fmt.Sprintf("--max-states %d was reached", s.opts.MaxStates)
	}
	doubt := "may be"
	if s.result.pump.Proved {
		doubt = "is"
	}
	return fmt.Sprintf("the net %s unbounded, and the default limit of %d states was reached; --max-states sets another", doubt, defaultMaxStates)
}

// growth replays the pump of an outcome, if it has a proved one, with a second round.
func (o Outcome) growth(net *petri.Net) (*Growth, error) {
	run, loop, places := o.Pump()
	if run == nil {
		return nil, nil
	}
	player, err := play.NewPlayer(net, petri.Forward)
	if err != nil {
		return nil, err
	}
	for _, step := range slices.Concat(run, run[loop:]) {
		if _, err := player.Take(step); err != nil {
			return nil, fmt.Errorf("replaying the run that pumps the net: %w", err)
		}
	}
	g := &Growth{Steps: play.StepNames(net, slices.Concat(play.JoinDelays(run[:loop]), play.JoinDelays(run[loop:]))), Loop: len(play.JoinDelays(run[:loop]))}
	for _, place := range places {
		g.Places = append(g.Places, net.Places[place].Name)
	}
	return g, nil
}
