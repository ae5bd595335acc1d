package report

import (
	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// traceJSON is embedded in whatever a run can show. Its fields are absent when
// there is no run, and present, though perhaps empty, when there is one.
type traceJSON struct {
	Trace   []string      `json:"trace,omitzero"`
	Loop    *int          `json:"loop,omitempty"`
	Time    *int64        `json:"time,omitempty"`
	Steps   []moveJSON    `json:"steps,omitzero"`
	Marking []holdingJSON `json:"marking,omitzero"`
}

type moveJSON struct {
	Step    string         `json:"step"`
	Moved   []transferJSON `json:"moved"`
	Made    [][2]string    `json:"made"`
	Broken  [][2]string    `json:"broken"`
	Changes []changeJSON   `json:"changes,omitempty"`
	History *firingJSON    `json:"history,omitempty"`
	Marking []holdingJSON  `json:"marking,omitzero"`
}

type changeJSON struct {
	Place  string     `json:"place"`
	Before int64      `json:"before"`
	After  int64      `json:"after"`
	Taken  []agedJSON `json:"taken,omitempty"`
}

type agedJSON struct {
	Age    int64 `json:"age"`
	Count  int64 `json:"count"`
	Frozen bool  `json:"frozen"`
}

func encodeAges(ages []system.Aged) (encoded []agedJSON) {
	for _, aged := range ages {
		encoded = append(encoded, agedJSON(aged))
	}
	return encoded
}

type transferJSON struct {
	Tokens []string `json:"tokens"`
	From   string   `json:"from"`
	To     string   `json:"to"`
}

type holdingJSON struct {
	Place   string             `json:"place"`
	Count   int64              `json:"count"`
	Tokens  []string           `json:"tokens"`
	Bonds   [][2]string        `json:"bonds"`
	Ages    []agedJSON         `json:"ages,omitempty"`
	History []tokenHistoryJSON `json:"history,omitempty"`
}

func encodeTrace(trace *checker.Trace) traceJSON {
	if trace == nil {
		return traceJSON{}
	}
	var loop *int
	if trace.Lasso {
		loop = &trace.Loop
	}
	var time *int64
	if trace.Time() > 0 || len(trace.Start) > 0 && trace.Start[0].Ages != nil {
		time = new(trace.Time())
	}
	return traceJSON{list(trace.Steps()), loop, time, encodeMoves(trace.Moves), encodeMarking(finalMarking(trace.Start, trace.Moves))}
}

func encodeMoves(moves []play.Move) []moveJSON {
	encoded := make([]moveJSON, len(moves))
	for i, move := range moves {
		moved := make([]transferJSON, len(move.Transfers))
		for j, transfer := range move.Transfers {
			moved[j] = transferJSON{list(transfer.Tokens), transfer.From, transfer.To}
		}
		encoded[i] = moveJSON{Step: move.Step, Moved: moved, Made: list(move.Made), Broken: list(move.Broken)}
		if move.Event != nil {
			encoded[i].History = &firingJSON{encodeEvent(move.Event), list(encodeHistories(move.Taken, detailAt(i)))}
		}
		for _, change := range move.Changes {
			encoded[i].Changes = append(encoded[i].Changes, changeJSON{change.Place, change.Before, change.After, encodeAges(change.Taken)})
		}
	}
	return encoded
}

func encodeMarking(marking system.Marking) []holdingJSON { return encodeHoldings(marking, allEvents) }

func encodeHoldings(marking system.Marking, detail historyDetail) []holdingJSON {
	encoded := make([]holdingJSON, len(marking))
	for i, holding := range marking {
		encoded[i] = holdingJSON{holding.Place, holding.Count, list(holding.Tokens), list(holding.Bonds), encodeAges(holding.Ages), encodeHistories(holding.Histories, detail)}
	}
	return encoded
}
