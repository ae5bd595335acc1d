package system

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// An Event is a firing in a run of a token-history net.
type Event struct {
	// Number is that of its step, from 1.
	Number int
	Label  string
	// Causes are the events directly before it, earliest first.
	Causes []*Event
}

// A TokenHistory is the tokens in one place that have the same history.
type TokenHistory struct {
	Place string
	Count int64
	// Last made the tokens, and follows all else in their history. It is nil for tokens of the initial marking.
	Last *Event
}

// Number is that of the last event, or 0 for the empty history.
func (h TokenHistory) Number() int {
	if h.Last == nil {
		return 0
	}
	return h.Last.Number
}

// Events lists the history, earliest first.
func (h TokenHistory) Events() []*Event {
	if h.Last == nil {
		return nil
	}
	events, seen := []*Event{h.Last}, map[*Event]bool{}
	for i := 0; i < len(events); i++ {
		for _, cause := range events[i].Causes {
			if !seen[cause] {
				seen[cause], events = true, append(events, cause)
			}
		}
	}
	slices.SortFunc(events, func(a, b *Event) int { return a.Number - b.Number })
	return events
}

// Text has at most so many events of a history, causes of an event, and histories in a list.
const mostEventsSpelt, mostCausesSpelt, mostHistoriesSpelt = 12, 8, 20

// String writes "p: 2 x {e1:a < e2:b; e1 < e3:c; e2, e3 < e7:d}". Of a long history it has only the end.
func (h TokenHistory) String() string {
	var text strings.Builder
	if text.WriteString(h.Place + ": "); h.Count > 1 {
		fmt.Fprintf(&text, "%d x ", h.Count)
	}
	text.WriteString("{")
	events := h.Events()
	if omitted := len(events) - mostEventsSpelt; omitted > 1 {
		fmt.Fprintf(&text, "... %d earlier events left out; ", omitted)
		events = events[omitted:]
	}
	for i, e := range events {
		switch {
		case i == 0:
			text.WriteString(spellCauses(e.Causes))
		case len(e.Causes) == 1 && e.Causes[0] == events[i-1]:
			text.WriteString(" < ")
		default:
			text.WriteString("; " + spellCauses(e.Causes))
		}
		fmt.Fprintf(&text, "e%d:%s", e.Number, petri.Spell(e.Label))
	}
	return text.String() + "}"
}

func spellCauses(causes []*Event) string {
	if len(causes) == 0 {
		return ""
	}
	names := spellFirst(causes, mostCausesSpelt, "%d more", func(e *Event) string { return fmt.Sprintf("e%d", e.Number) })
	return strings.Join(names, ", ") + " < "
}

// SpellHistories has a text for each of the first histories, and a note if there are more.
func SpellHistories(histories []TokenHistory) []string {
	return spellFirst(histories, mostHistoriesSpelt, "... %d more histories left out", TokenHistory.String)
}

func spellFirst[T any](items []T, most int, note string, spell func(T) string) (texts []string) {
	for i, item := range items {
		if i == most && len(items) > most+1 {
			return append(texts, fmt.Sprintf(note, len(items)-most))
		}
		texts = append(texts, spell(item))
	}
	return texts
}

// HistoriesOf lists those of all places. It is no method, since Marking is public.
func HistoriesOf(m Marking) (all []TokenHistory) {
	for _, holding := range m {
		all = append(all, holding.Histories...)
	}
	return all
}
