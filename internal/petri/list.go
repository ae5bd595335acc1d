package petri

import (
	"fmt"
	"strings"
)

// List joins names as a sentence would: "a, b and c". Past twenty it gives the number of the rest.
func List(names []string) string {
	const most = 20
	switch last := len(names) - 1; {
	case last <= 0:
		return strings.Join(names, "")
	case last >= most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	default:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
}

// PlaceNames returns the names of some places.
func (n *Net) PlaceNames(places []int) []string {
	names := make([]string, len(places))
	for i, place := range places {
		names[i] = n.Places[place].Name
	}
	return names
}

// TransitionNames returns the names of some transitions.
func (n *Net) TransitionNames(transitions []int) []string {
	names := make([]string, len(transitions))
	for i, t := range transitions {
		names[i] = n.Transitions[t].Name
	}
	return names
}
