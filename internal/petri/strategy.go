package petri

import (
	"fmt"
	"slices"
	"strings"
)

// A Strategy says which steps may be undone.
type Strategy int

// The strategies. Up to OutOfCausal, each is at least as free as the one before.
const (
	// DefaultStrategy stands for the strategy that the model names.
	DefaultStrategy Strategy = iota
	Forward
	Backtrack
	Causal
	OutOfCausal
	// Collective undoes a transition with any tokens that fit. It is freer than Causal, but not than OutOfCausal.
	Collective
)

var strategyNames = []string{"default", "forward", "backtrack", "causal", "out-of-causal", "collective"}

// String returns the spelling used in models and on the command line.
func (s Strategy) String() string {
	if s < 0 || int(s) >= len(strategyNames) {
		return fmt.Sprintf("Strategy(%d)", int(s))
	}
	return strategyNames[s]
}

// MarshalText implements encoding.TextMarshaler.
func (s Strategy) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (s *Strategy) UnmarshalText(text []byte) error {
	found := Strategy(slices.Index(strategyNames, string(text)))
	if found < Forward {
		return fmt.Errorf("unknown strategy %q; choose from %s", text, strings.Join(strategyNames[Forward:], ", "))
	}
	*s = found
	return nil
}

// StrategyNames returns the spellings that UnmarshalText accepts.
func StrategyNames() []string { return slices.Clone(strategyNames[Forward:]) }
