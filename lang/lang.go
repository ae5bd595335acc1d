// Package lang reads models into checked nets, and writes them: .rpn, .lp, PNML, TAPAAL's files and Declare.
package lang

import "github.com/rpncheck/rpncheck/internal/lang"

type (
	// A Net is a checked model: its Name, Class, Strategy, Places, Transitions, Tokens, Bonds and
	// Warnings. Its parts refer to each other by index. Treat it as read-only.
	Net = lang.Net
	// A Place has a Name, and where tokens have no names, its initial Tokens.
	Place = lang.Place
	// A Transition has a Name, a Label and its arcs.
	Transition = lang.Transition
	// An Arc joins a transition to a Place.
	Arc = lang.Arc
	// A Token is a named token of a reversing net.
	Token = lang.Token
	// A Bond joins two tokens.
	Bond = lang.Bond
	// A Class is a kind of net, with its own firing rule.
	Class = lang.Class
	// A Strategy says which steps may be undone.
	Strategy = lang.Strategy
	// A Notation is a format that nets can be written in.
	Notation = lang.Notation
	// Options change how a model is read. Defines overrides its constants.
	Options = lang.Options
	// A Diagnostic is an error or warning with a File, Line, Column, Message and Hint.
	Diagnostic = lang.Diagnostic
	// Diagnostics is the error that all bad input gives.
	Diagnostics = lang.Diagnostics
)

// The classes of net.
const (
	Reversing       = lang.Reversing
	PlaceTransition = lang.PlaceTransition
	Timed           = lang.Timed
	TokenHistory    = lang.TokenHistory
	Structured      = lang.Structured
)

// The strategies. DefaultStrategy is that of the model.
const (
	DefaultStrategy = lang.DefaultStrategy
	Forward         = lang.Forward
	Backtrack       = lang.Backtrack
	Causal          = lang.Causal
	OutOfCausal     = lang.OutOfCausal
	Collective      = lang.Collective
)

// The notations.
const (
	RPN  = lang.RPN
	PNML = lang.PNML
	LP   = lang.LP
)

// Load reads the model in the file at path. Its error is a Diagnostics.
func Load(path string, opts Options) (*Net, error) { return lang.Load(path, opts) }

// Parse reads a model from data. Messages call it name, whose ending, or else the content, settles the format.
func Parse(name string, data []byte, opts Options) (*Net, error) { return lang.Parse(name, data, opts) }

// Write spells net in a notation, or refuses if that cannot say it. The warnings name what is left out.
func Write(net *Net, to Notation) (text []byte, warnings []string, err error) {
	return lang.Write(net, to)
}

// Spell returns name as it must be written in a model or a property: quoted only if it has to be.
func Spell(name string) string { return lang.Spell(name) }
