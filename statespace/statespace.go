// Package statespace counts the state space of a net, and steps through it.
//
// Explore runs a parallel breadth-first search that moves states to disk when memory is short, and a
// Store lets such a search go on after an interruption. A Player takes one step at a time.
package statespace

import (
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/volume"
	"github.com/rpncheck/rpncheck/lang"
)

type (
	// Options shape and limit a run: Strategy, MaxFires, MaxTokens, MaxStates, Workers, Memory,
	// Store and Progress. The zero value gives the defaults.
	Options = search.Options
	// Progress is how far a search has come.
	Progress = search.Progress
	// A Store keeps searches in a folder, so that they go on after an interruption. Close it when done.
	Store = search.Store
	// A Marking lists the places that are not empty.
	Marking = system.Marking
	// A Holding is what lies in one place.
	Holding = system.Holding
	// A Move is a Step, what it did, and the marking After it.
	Move = play.Move
	// A NotEnabledError says Why a Step cannot be taken now.
	NotEnabledError = play.NotEnabledError
)

// ErrMachine marks errors that come from the disk rather than from the model.
var ErrMachine = volume.ErrMachine

// OpenStore locks the store of a net in dir, and makes it if dir is missing or empty.
func OpenStore(dir string, net *lang.Net, opts Options) (*Store, error) {
	return search.OpenStore(dir, opaque.Net(*net).Open(), opts)
}

// A Player takes a net through a run, one step at a time.
type Player struct{ player *play.Player }

// NewPlayer returns a player in the initial state.
func NewPlayer(net *lang.Net, strategy lang.Strategy) (*Player, error) {
	player, err := play.NewPlayer(opaque.Net(*net).Open(), strategy)
	if err != nil {
		return nil, err
	}
	return &Player{player}, nil
}

// Marking returns the current marking.
func (p *Player) Marking() Marking { return p.player.Marking() }

// Enabled spells the steps that can be taken now, forward ones first.
func (p *Player) Enabled() ([]string, error) { return p.player.Enabled() }

// Play takes the step with this spelling. If it is not enabled, the error is a *NotEnabledError.
func (p *Player) Play(step string) (Move, error) { return p.player.Play(step) }
