package search

import (
	"fmt"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

const (
	// defaultMaxStates ends a search of a net that is, or seems to be, unbounded.
	defaultMaxStates = 5_000_000
	// briefMaxStates ends a search that is BriefIfUnbounded.
	briefMaxStates = 250_000
	// The runs to some states of the frontier are looked at after firstLook states, and
	// again whenever there are twice as many.
	firstLook     = 256
	runsPerLook   = 8
	leastLookBack = 256
)

// dueToLook reports whether watchGrowth wants samples of this level.
func (s *search) dueToLook() bool {
	_, mayGrow := s.sys.(system.Growing)
	return mayGrow && s.result.States >= s.nextLook && (s.result.pump == nil || !s.result.pump.Proved)
}

// watchGrowth looks for a pump, at a cost that is small beside the search so far.
func (s *search) watchGrowth() error {
	if !s.dueToLook() {
		return nil
	}
	s.nextLook = 2 * s.result.States
	// Following links through levels that other ranks stored is slow, and those levels have been looked at.
	if k := s.checkpointer; k != nil && s.depth < k.namedLevels() && !k.Saved.Grows {
		return nil
	}
	ends := s.level.samples
	tails, err := s.tailsTo(ends, s.depth, max(leastLookBack, s.depth/16))
	if err != nil {
		return err
	}
	for i, tail := range tails {
		pump := s.sys.(system.Growing).FindPump(tail.start, tail.steps)
		if pump == nil {
			continue
		}
		s.limitGrowth()
		pump.From, pump.To = pump.From+s.depth-len(tail.steps), pump.To+s.depth-len(tail.steps)
		if known := s.result.pump; known == nil || pump.Proved && (!known.Proved || pump.To < known.To) {
			s.result.pump = pump
			if s.result.pumpRun, err = s.runTo(ends[i], s.depth); err != nil {
				return err
			}
		}
	}
	if s.result.pump != nil && s.result.pump.Proved && s.query.StopIfUnbounded && s.opts.MaxStates == 0 && s.opts.MaxTokens == 0 {
		s.result.stop = unbounded
	}
	return nil
}

// limitGrowth sets a limit on states where the user has set none.
func (s *search) limitGrowth() {
	switch {
	case s.maxStates > 0:
	case s.opts.MaxTokens > 0 && s.sys.Probe(petri.Quantity{Kind: petri.MonitorCell}) == nil:
		// Within a limit on tokens, only what the guards of a history net count can grow.
	case s.query.BriefIfUnbounded:
		s.maxStates = briefMaxStates
	default:
		s.maxStates = defaultMaxStates
	}
}

func (s *search) stateLimitText() string {
	if s.opts.MaxStates > 0 {
		return fmt.Sprintf("--max-states %d was reached", s.opts.MaxStates)
	}
	doubt := "may be"
	if s.result.pump.Proved {
		doubt = "is"
	}
	return fmt.Sprintf("the net %s unbounded, and the default limit of %d states was reached; --max-states sets another", doubt, s.maxStates)
}
