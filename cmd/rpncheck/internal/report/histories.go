package report

import (
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// historyRows has a row for each history, with the title before the first.
func historyRows(title, verb string, histories []system.TokenHistory) (rows [][]string) {
	for _, text := range system.SpellHistories(histories) {
		rows, title = append(rows, []string{title, verb + text}), ""
	}
	return rows
}

// writeHistories says nothing while all are empty.
func writeHistories(out *terminal.Printer, marking system.Marking) {
	histories := system.HistoriesOf(marking)
	for _, h := range histories {
		if h.Last != nil {
			out.Linef("Histories:")
			for _, text := range system.SpellHistories(histories) {
				out.Indented().Linef("%s", text)
			}
			return
		}
	}
}

// made lists the tokens that a move left.
func made(move play.Move) (histories []system.TokenHistory) {
	for _, h := range system.HistoriesOf(move.After) {
		if h.Last == move.Event {
			histories = append(histories, h)
		}
	}
	return histories
}

func writeChoices(out *terminal.Printer, enabled []string, takes map[string][]system.TokenHistory) {
	if takes == nil {
		return
	}
	var rows [][]string
	for _, step := range enabled[:min(len(enabled), longestShown)] {
		rows = append(rows, historyRows(play.JoinTrace([]string{step}), "would take ", takes[step])...)
	}
	if len(enabled) > longestShown {
		rows = append(rows, []string{"... --json has them all"})
	}
	out.Table(rows)
}

type tokenHistoryJSON struct {
	Place string `json:"place"`
	Count int64  `json:"count"`
	// Event is 0 for tokens of the initial marking.
	Event  int         `json:"event"`
	Events []eventJSON `json:"events,omitzero"`
}

type eventJSON struct {
	Event int    `json:"event"`
	Label string `json:"label"`
	After []int  `json:"after"`
}

type firingJSON struct {
	eventJSON
	Takes []tokenHistoryJSON `json:"takes"`
}

type choiceJSON struct {
	Step    string             `json:"step"`
	History []tokenHistoryJSON `json:"history"`
}

// A historyDetail says whether histories are written out, which at every step of a long run would take quadratic room.
type historyDetail bool

const allEvents, lastEventOnly historyDetail = true, false

func detailAt(step int) historyDetail { return step < longestShown }

func encodeEvent(e *system.Event) eventJSON {
	encoded := eventJSON{e.Number, e.Label, []int{}}
	for _, cause := range e.Causes {
		encoded.After = append(encoded.After, cause.Number)
	}
	return encoded
}

func encodeHistories(histories []system.TokenHistory, detail historyDetail) (encoded []tokenHistoryJSON) {
	for _, h := range histories {
		one := tokenHistoryJSON{Place: h.Place, Count: h.Count, Event: h.Number()}
		if detail != lastEventOnly {
			one.Events = []eventJSON{}
			for _, e := range h.Events() {
				one.Events = append(one.Events, encodeEvent(e))
			}
		}
		encoded = append(encoded, one)
	}
	return encoded
}

func encodeChoices(enabled []string, takes map[string][]system.TokenHistory) []choiceJSON {
	if takes == nil {
		return nil
	}
	encoded := make([]choiceJSON, len(enabled))
	for i, step := range enabled {
		encoded[i] = choiceJSON{step, list(encodeHistories(takes[step], allEvents))}
	}
	return encoded
}
