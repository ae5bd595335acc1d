// Package petri has the checked net that readers make and all other packages work on.
package petri

import "github.com/rpncheck/rpncheck/internal/lang"

// The parts of a net.
type (
	Arc          = lang.Arc
	Bond         = lang.Bond
	Class        = lang.Class
	Condition    = lang.Condition
	Net          = lang.Net
	Place        = lang.Place
	Quantity     = lang.Quantity
	Strategy     = lang.Strategy
	Surroundings = lang.Surroundings
	TimedArc     = lang.TimedArc
	Token        = lang.Token
	Transition   = lang.Transition
	Type         = lang.Type
)

// Their constants.
const (
	AtInitial       = lang.AtInitial
	Backtrack       = lang.Backtrack
	BondIn          = lang.BondIn
	Bonded          = lang.Bonded
	Causal          = lang.Causal
	Collective      = lang.Collective
	Dead            = lang.Dead
	DefaultStrategy = lang.DefaultStrategy
	Fired           = lang.Fired
	Forever         = lang.Forever
	Forward         = lang.Forward
	MonitorCell     = lang.MonitorCell
	Nowhere         = lang.Nowhere
	OutOfCausal     = lang.OutOfCausal
	PlaceAtInitial  = lang.PlaceAtInitial
	PlaceTransition = lang.PlaceTransition
	Reversing       = lang.Reversing
	Structured      = lang.Structured
	Timed           = lang.Timed
	TokenCount      = lang.TokenCount
	TokenHistory    = lang.TokenHistory
	TokenIn         = lang.TokenIn
	TypeCount       = lang.TypeCount
)

// Functions on them.
var (
	List          = lang.List
	Nearest       = lang.Nearest
	Spell         = lang.Spell
	SpellEvents   = lang.SpellEvents
	WeightAt      = lang.WeightAt
	Unfold        = lang.Unfold
	Scale         = lang.Scale
	NewStructured = lang.NewStructured
)
