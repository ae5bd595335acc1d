package classical

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// LogExtension returns a token-history net that is bisimilar to a net with a global history (Definition 5.2
// and Lemma 5.1), and a note on it. Every transition takes and gives back one more token, which so sees all events.
func LogExtension(net *petri.Net) (extended *petri.Net, notes []string, err error) {
	if net.Class != petri.PlaceTransition {
		return nil, nil, fmt.Errorf("only a pt net, whose history is global, has a log extension, and %s is a %s net", net.Name, net.Class)
	}
	x := translation{names: map[string]bool{}}
	x.net = &petri.Net{Name: net.Name, Class: petri.TokenHistory, Strategy: net.Strategy, Places: slices.Clone(net.Places), History: net.History}
	for _, place := range net.Places {
		x.names[place.Name] = true
	}
	for _, t := range net.Transitions {
		x.names[t.Name] = true
	}
	log := petri.Arc{Place: x.addPlace("log", 1), Weight: 1}
	for _, t := range net.Transitions {
		t.In, t.Out = append(slices.Clip(t.In), log), append(slices.Clip(t.Out), log)
		x.net.Transitions = append(x.net.Transitions, t)
	}
	for _, marking := range net.FinalMarkings {
		x.net.FinalMarkings = append(x.net.FinalMarkings, append(slices.Clip(marking), log))
	}
	if net.History == nil {
		x.net.History = petri.NewMonitor(x.net)
	}
	return x.net, []string{fmt.Sprintf("Definition 5.2: the token in %s carries the global history", x.net.Places[log.Place].Name)}, nil
}
