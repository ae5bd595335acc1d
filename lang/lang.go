// Package lang reads models into checked nets, and writes nets: .rpn, .lp, PNML, TAPAAL's files and Declare.
//
// The bytes are decoded to UTF-8, and the file's ending or else its content picks a line in the table of
// formats. That format's reader, a folder under internal, builds the net and reports every mistake with its
// position. Whatever is written is read back before it is returned.
package lang

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// A Net is a checked model, from Load or Parse. It never changes, so goroutines may share it.
type Net opaque.Net

// Options change how a model is read.
type Options struct {
	// Defines override constants. A name that the model does not define is an error.
	Defines map[string]int64
	// IgnoreConditions reads Declare constraints without their data and time conditions.
	IgnoreConditions bool
	// SharedDefines says that Defines are meant for several models, so this one need not have them all.
	SharedDefines bool
	// CountingPatterns gives Declare constraints the smallest patterns, whose places may grow without end.
	CountingPatterns bool
	// ReadFile, if set, stands in for the file system: Load reads the model with it, and both Load and
	// Parse read imported files with it. Without it Parse refuses imports, and so never reads a file.
	ReadFile func(path string) ([]byte, error)
}

type (
	// A Strategy says which steps may be undone.
	Strategy = petri.Strategy
	// A Diagnostic is an error or Warning with a File, Line, Column, Message and Hint.
	Diagnostic = source.Diagnostic
	// Diagnostics is the error that all bad input gives.
	Diagnostics = source.Diagnostics
)

// The strategies. DefaultStrategy is that of the model.
const (
	DefaultStrategy = petri.DefaultStrategy
	Forward         = petri.Forward
	Backtrack       = petri.Backtrack
	Causal          = petri.Causal
	OutOfCausal     = petri.OutOfCausal
	Collective      = petri.Collective
)

// Spell returns name as it must be written in a model or a property: quoted only if it has to be.
func Spell(name string) string { return petri.Spell(name) }

// Name returns the name that the model gives the net, or else that of its file.
func (n *Net) Name() string { return n.inner().Name }

// Places returns the names of the places.
func (n *Net) Places() (names []string) {
	for _, place := range n.inner().Places {
		names = append(names, place.Name)
	}
	return names
}

// Transitions returns the names of the transitions.
func (n *Net) Transitions() (names []string) {
	for _, transition := range n.inner().Transitions {
		names = append(names, transition.Name)
	}
	return names
}

// Warnings describe what is legal but probably not meant, and what was ignored.
func (n *Net) Warnings() []Diagnostic { return slices.Clone(n.inner().Source.Warnings) }

func (n *Net) inner() *petri.Net { return opaque.Net(*n).Open() }
