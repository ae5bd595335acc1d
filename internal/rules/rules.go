// Package rules gives the system of a net. Each class of net has its firing rule in a folder below
// this one, and a line in the table of classes.
package rules

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/history"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/rules/son"
	"github.com/rpncheck/rpncheck/internal/rules/timed"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A class is the rules of one kind of net. This table is the only place that tells the kinds apart.
type class struct {
	system   func(*petri.Net, petri.Strategy) system.System
	narrator func(*petri.Net, petri.Strategy) system.Narrator
	// reversible nets take every strategy, the others only petri.Forward.
	reversible bool
	// waits and choosesTokens say that traces have steps like +3 and t(2).
	waits, choosesTokens bool
	checkLimits          func(*petri.Net) error
}

var classes = map[petri.Class]class{
	petri.Reversing: {
		system:      func(net *petri.Net, s petri.Strategy) system.System { return reversing.New(net, s) },
		narrator:    reversing.NewNarrator,
		reversible:  true,
		checkLimits: reversing.CheckLimits,
	},
	petri.PlaceTransition: {
		system: func(net *petri.Net, _ petri.Strategy) system.System {
			if net.History != nil {
				return history.NewGlobal(net, pt.New(net))
			}
			return pt.New(net)
		},
		narrator: func(net *petri.Net, _ petri.Strategy) system.Narrator {
			if net.History != nil {
				return history.NewGlobal(net, pt.NewNarrator(net))
			}
			return pt.NewNarrator(net)
		},
	},
	petri.Structured: {
		system:   func(net *petri.Net, _ petri.Strategy) system.System { return son.New(net) },
		narrator: func(net *petri.Net, _ petri.Strategy) system.Narrator { return son.NewNarrator(net) },
	},
	petri.TokenHistory: {
		choosesTokens: true,
		system:        func(net *petri.Net, _ petri.Strategy) system.System { return history.NewTokens(net) },
		narrator:      func(net *petri.Net, _ petri.Strategy) system.Narrator { return history.NewTokens(net) },
	},
	petri.Timed: {
		waits: true, choosesTokens: true,
		system:   func(net *petri.Net, _ petri.Strategy) system.System { return timed.New(net, false) },
		narrator: func(net *petri.Net, _ petri.Strategy) system.Narrator { return timed.NewNarrator(net) },
	},
}

// Strategies lists the strategies worth comparing on a net, the strictest first.
func Strategies(net *petri.Net) []petri.Strategy {
	if !classes[net.Class].reversible {
		return []petri.Strategy{petri.Forward}
	}
	all := []petri.Strategy{petri.Forward, petri.Backtrack, petri.Causal, petri.OutOfCausal}
	if net.Strategy == petri.Collective || slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return len(t.Reversing.Variables) > 0 }) {
		all = append(all, petri.Collective)
	}
	return all
}

// Waits reports whether traces of a net have steps like +3.
func Waits(net *petri.Net) bool { return classes[net.Class].waits }

// ChoosesTokens reports whether traces of a net have steps like t(2).
func ChoosesTokens(net *petri.Net) bool { return classes[net.Class].choosesTokens }

// New returns the whole, unbounded system of a net under a strategy.
func New(net *petri.Net, strategy petri.Strategy) (system.System, error) {
	strategy, err := Resolve(net, strategy)
	if err != nil {
		return nil, err
	}
	return classes[net.Class].system(net, strategy), nil
}

// NewTimed returns the timed reachability graph of a net, or the reduced one. The arcs of
// a place/transition net take tokens of any age.
func NewTimed(net *petri.Net, reduced bool) (system.System, error) {
	if net.Class != petri.Timed && net.Class != petri.PlaceTransition || net.History != nil {
		return nil, fmt.Errorf("%s cannot be read as a timed-arc net: only those and plain place/transition nets can", net.Name)
	}
	return timed.New(net, reduced), nil
}

// NewNarrator returns the system that traces of a net are played on.
func NewNarrator(net *petri.Net, strategy petri.Strategy) (system.Narrator, error) {
	strategy, err := Resolve(net, strategy)
	if err != nil {
		return nil, err
	}
	return classes[net.Class].narrator(net, strategy), nil
}

// Resolve returns the strategy that is meant, or why the net cannot be run under it.
func Resolve(net *petri.Net, strategy petri.Strategy) (petri.Strategy, error) {
	if strategy == petri.DefaultStrategy {
		strategy = net.Strategy
	}
	if strategy < petri.Forward || strategy > petri.Collective {
		return 0, fmt.Errorf("there is no strategy %d", strategy)
	}
	if strategy != petri.Forward && !classes[net.Class].reversible {
		return 0, fmt.Errorf("the strategy %s does not apply: steps of a %v net cannot be undone, so only forward does", strategy, net.Class)
	}
	if check := classes[net.Class].checkLimits; check != nil {
		return strategy, check(net)
	}
	return strategy, nil
}
