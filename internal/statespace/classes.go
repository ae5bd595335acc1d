package statespace

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/rules/history"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/rules/son"
	"github.com/rpncheck/rpncheck/internal/rules/timed"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A class is the rules of one kind of net. This table is the only place that tells the kinds apart.
type class struct {
	system   func(*lang.Net, lang.Strategy) System
	narrator func(*lang.Net, lang.Strategy) system.Narrator
	// reversible nets take every strategy, the others only lang.Forward.
	reversible bool
	// waits and choosesTokens say that traces have steps like +3 and t(2).
	waits, choosesTokens bool
	checkLimits          func(*lang.Net) error
}

var classes = map[lang.Class]class{
	lang.Reversing: {
		system:      func(net *lang.Net, s lang.Strategy) System { return reversing.New(net, s) },
		narrator:    reversing.NewNarrator,
		reversible:  true,
		checkLimits: reversing.CheckLimits,
	},
	lang.PlaceTransition: {
		system: func(net *lang.Net, _ lang.Strategy) System {
			if net.History != nil {
				return history.NewGlobal(net, pt.New(net))
			}
			return pt.New(net)
		},
		narrator: func(net *lang.Net, _ lang.Strategy) system.Narrator {
			if net.History != nil {
				return history.NewGlobal(net, pt.NewNarrator(net))
			}
			return pt.NewNarrator(net)
		},
	},
	lang.Structured: {
		system:   func(net *lang.Net, _ lang.Strategy) System { return son.New(net) },
		narrator: func(net *lang.Net, _ lang.Strategy) system.Narrator { return son.NewNarrator(net) },
	},
	lang.TokenHistory: {
		choosesTokens: true,
		system:        func(net *lang.Net, _ lang.Strategy) System { return history.NewTokens(net) },
		narrator:      func(net *lang.Net, _ lang.Strategy) system.Narrator { return history.NewTokens(net) },
	},
	lang.Timed: {
		waits: true, choosesTokens: true,
		system:   func(net *lang.Net, _ lang.Strategy) System { return timed.New(net, false) },
		narrator: func(net *lang.Net, _ lang.Strategy) system.Narrator { return timed.New(net, false) },
	},
}

// Strategies lists the strategies worth comparing on a net, the strictest first.
func Strategies(net *lang.Net) []lang.Strategy {
	if !classes[net.Class].reversible {
		return []lang.Strategy{lang.Forward}
	}
	all := []lang.Strategy{lang.Forward, lang.Backtrack, lang.Causal, lang.OutOfCausal}
	if net.Strategy == lang.Collective || slices.ContainsFunc(net.Transitions, func(t lang.Transition) bool { return len(t.Variables) > 0 }) {
		all = append(all, lang.Collective)
	}
	return all
}

// New returns the whole, unbounded system of a net under a strategy.
func New(net *lang.Net, strategy lang.Strategy) (System, error) {
	strategy, err := resolve(net, strategy)
	if err != nil {
		return nil, err
	}
	return classes[net.Class].system(net, strategy), nil
}

// NewTimed returns the timed reachability graph of a net, or the reduced one. The arcs of
// a place/transition net take tokens of any age.
func NewTimed(net *lang.Net, reduced bool) (System, error) {
	if net.Class != lang.Timed && net.Class != lang.PlaceTransition || net.History != nil {
		return nil, fmt.Errorf("%s cannot be read as a timed-arc net: only those and plain place/transition nets can", net.Name)
	}
	return timed.New(net, reduced), nil
}

func newNarrator(net *lang.Net, strategy lang.Strategy) (system.Narrator, error) {
	strategy, err := resolve(net, strategy)
	if err != nil {
		return nil, err
	}
	return classes[net.Class].narrator(net, strategy), nil
}

func resolve(net *lang.Net, strategy lang.Strategy) (lang.Strategy, error) {
	if strategy == lang.DefaultStrategy {
		strategy = net.Strategy
	}
	if strategy < lang.Forward || strategy > lang.Collective {
		return 0, fmt.Errorf("there is no strategy %d", strategy)
	}
	if strategy != lang.Forward && !classes[net.Class].reversible {
		return 0, fmt.Errorf("the strategy %s does not apply: steps of a %v net cannot be undone, so only forward does", strategy, net.Class)
	}
	if check := classes[net.Class].checkLimits; check != nil {
		return strategy, check(net)
	}
	return strategy, nil
}
