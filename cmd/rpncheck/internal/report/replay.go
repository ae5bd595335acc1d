package report

import (
	"slices"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/explain"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Replay reports how far a trace could be played.
type Replay struct {
	Source Source
	Start  system.Marking
	Moves  []play.Move
	// Blocked is the step after Moves, if it was not enabled.
	Blocked *play.NotEnabledError
	// Enabled lists the steps that can follow Moves.
	Enabled []string
	// WouldTake has the tokens of each of those, in a token-history net.
	WouldTake   map[string][]system.TokenHistory
	Explanation *explain.Explanation
	// Limit, unless empty, says why the steps after Moves were not tried. Enabled is then not known.
	Limit string
}

type replayJSON struct {
	OK          bool             `json:"ok"`
	Strategy    petri.Strategy   `json:"strategy"`
	Index       *int             `json:"index,omitempty"`
	Step        string           `json:"step,omitempty"`
	Reason      string           `json:"reason,omitempty"`
	Enabled     []string         `json:"enabled"`
	Choices     []choiceJSON     `json:"choices,omitzero"`
	Initial     []holdingJSON    `json:"initial"`
	Steps       []moveJSON       `json:"steps"`
	Marking     []holdingJSON    `json:"marking"`
	Explanation *explanationJSON `json:"explanation,omitempty"`
	Stopped     string           `json:"stopped,omitempty"`
}

// Verdict is Fails if a step was not enabled, and Unknown if one was not tried.
func (r Replay) Verdict() formula.Verdict {
	if r.Blocked != nil {
		return formula.Fails
	}
	if r.Limit != "" {
		return formula.Unknown
	}
	return formula.Holds
}

// WriteText gives the outcome, each step with the marking after it, and what can follow.
func (r Replay) WriteText(out *terminal.Printer) {
	details := out.Indented()
	switch {
	case r.Limit != "":
		out.Linef("incomplete: %s played%s", counted(len(r.Moves), "step"), r.Source.under())
		details.Linef("%s", r.Limit)
	case r.Blocked == nil:
		out.Linef("ok: %s played%s", counted(len(r.Moves), "step"), r.Source.under())
	default:
		out.Linef("blocked: step %d, %s, is not enabled%s", len(r.Moves)+1, r.Blocked.Step, r.Source.under())
		details.Linef("%s", r.Blocked.Why)
	}
	writeMarking(details, "Initial marking", r.Start)
	writeMoves(details.Indented(), r.Moves, true)
	writeHistories(details, finalMarking(r.Start, r.Moves))
	if r.Limit != "" {
		return
	}
	if len(r.Enabled) == 0 {
		details.Linef("Nothing is enabled now: this is a deadlock.")
	} else {
		details.Linef("Enabled now: %s", play.JoinTrace(r.Enabled))
		writeChoices(details.Indented(), r.Enabled, r.WouldTake)
	}
	writeExplanation(details, r.Explanation, r.Moves)
}

func (r Replay) document(failureJSON) any {
	encoded := replayJSON{
		OK:          r.Verdict() == formula.Holds,
		Stopped:     r.Limit,
		Strategy:    r.Source.Strategy,
		Explanation: encodeExplanation(r.Explanation),
		Enabled:     list(r.Enabled),
		Choices:     encodeChoices(r.Enabled, r.WouldTake),
		Initial:     encodeMarking(r.Start),
		Steps:       encodeMoves(r.Moves),
		Marking:     encodeMarking(finalMarking(r.Start, r.Moves)),
	}
	for i, move := range r.Moves {
		encoded.Steps[i].Marking = encodeHoldings(move.After, detailAt(i))
	}
	if r.Blocked != nil {
		encoded.Index, encoded.Step, encoded.Reason = new(len(r.Moves)), r.Blocked.Step, r.Blocked.Why
	}
	return encoded
}

// Project leaves only what one occurrence net sees of the run. Steps of the others become empty.
func (r *Replay) Project(net *petri.Net, component int) error {
	foreign := func(name string) bool {
		node, _ := net.Occurrences.Find(name)
		return net.Occurrences.Nodes[node].Component != component
	}
	own := func(m system.Marking) system.Marking {
		return slices.DeleteFunc(slices.Clone(m), func(h system.Holding) bool { return foreign(h.Place) })
	}
	r.Start = own(r.Start)
	for i := range r.Moves {
		move := &r.Moves[i]
		events, err := play.ParseEvents(net, move.Step)
		if err != nil {
			return err
		}
		move.Step, move.After = petri.SpellEvents(slices.DeleteFunc(net.Occurrences.Names(events), foreign)), own(move.After)
		move.Changes = slices.DeleteFunc(move.Changes, func(c play.Change) bool { return foreign(c.Place) })
	}
	return nil
}
