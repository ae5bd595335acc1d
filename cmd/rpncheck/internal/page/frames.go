package page

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/picture"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Frame is the net after a step, or at the start.
type Frame struct {
	Step string `json:"step"`
	Text string `json:"text"`
	// Transitions are those that the step fired or undid.
	Transitions []int `json:"transitions"`
	// Places has, by index, those that hold something or have just changed.
	Places  map[int]*Held `json:"places"`
	Marking string        `json:"marking"`
	Broken  []string      `json:"broken"`
	// History has the histories of the tokens, and Takes those that the step took, in a token-history net.
	History []string `json:"history,omitempty"`
	Takes   []string `json:"takes,omitempty"`
}

// Held is what a place shows.
type Held struct {
	Inside  string `json:"inside"`
	Parts   []Part `json:"parts"`
	Changed bool   `json:"changed"`
}

// A Part is a token, a bond or some ages.
type Part struct {
	Text  string `json:"text"`
	Moved bool   `json:"moved,omitempty"`
	Made  bool   `json:"made,omitempty"`
}

// A Framer turns the moves of one net into frames.
type Framer struct {
	net    *petri.Net
	places map[string]int
	parser *play.Parser
}

// NewFramer returns the framer of a net.
func NewFramer(net *petri.Net) Framer {
	f := Framer{net, map[string]int{}, play.NewParser(net)}
	for i, place := range net.Places {
		f.places[place.Name] = i
	}
	return f
}

// TransitionsOf returns the transitions in a step.
func (f Framer) TransitionsOf(spelling string) (transitions []int) {
	if f.net.Occurrences != nil {
		events, _ := play.ParseEvents(f.net, spelling)
		for _, e := range events {
			transitions = append(transitions, f.net.Occurrences.Index[e])
		}
	} else if step, err := f.parser.Parse(spelling); err == nil && step.Kind != system.Delay {
		transitions = []int{int(step.Transition)}
	} else if f.net.Declare != nil {
		for i, t := range f.net.Transitions {
			if t.Label == spelling {
				transitions = append(transitions, i)
			}
		}
	}
	return transitions
}

// Frame shows a move. That of the start has nothing but After.
func (f Framer) Frame(move play.Move) Frame {
	frame := Frame{Step: move.Step, Places: map[int]*Held{}, Marking: move.After.String()}
	frame.History, frame.Takes = system.SpellHistories(system.HistoriesOf(move.After)), system.SpellHistories(move.Taken)
	if move.Step != "" {
		frame.Text, frame.Transitions = move.String(), f.TransitionsOf(move.Step)
	}
	at := func(place string) *Held {
		if frame.Places[f.places[place]] == nil {
			frame.Places[f.places[place]] = &Held{}
		}
		return frame.Places[f.places[place]]
	}
	moved := map[string]bool{}
	for _, transfer := range move.Transfers {
		at(transfer.From).Changed, at(transfer.To).Changed = true, true
		for _, token := range transfer.Tokens {
			moved[token] = true
		}
	}
	for _, change := range move.Changes {
		at(change.Place).Changed = true
	}
	for _, bond := range move.Broken {
		frame.Broken = append(frame.Broken, bond[0]+"-"+bond[1])
	}
	for _, h := range move.After {
		held := at(h.Place)
		held.Inside, held.Parts = picture.Dots(h.Count), partsOf(h, moved, move.Made)
	}
	return frame
}

func partsOf(h system.Holding, moved map[string]bool, made [][2]string) (parts []Part) {
	if _, ages, timed := strings.Cut(h.String(), " ("); timed && len(h.Ages) > 0 {
		return []Part{{Text: strings.TrimSuffix(ages, ")")}}
	}
	for _, token := range h.Tokens {
		if !slices.ContainsFunc(h.Bonds, func(bond [2]string) bool { return bond[0] == token || bond[1] == token }) {
			parts = append(parts, Part{Text: token, Moved: moved[token]})
		}
	}
	for _, bond := range h.Bonds {
		parts = append(parts, Part{bond[0] + "-" + bond[1], moved[bond[0]], slices.Contains(made, bond)})
	}
	return parts
}

// A Drawing is a net as SVG, or why there is none.
type Drawing struct {
	SVG     string `json:"svg"`
	Problem string `json:"problem"`
}

// Draw draws a net in its initial marking.
func Draw(net *petri.Net, start system.Marking) Drawing {
	diagram, err := picture.OfNet(net, start)
	if err != nil {
		return Drawing{Problem: err.Error()}
	}
	return Drawing{SVG: diagram.SVG()}
}
