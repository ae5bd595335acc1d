// Package lang reads models into checked nets: .rpn, .lp, PNML, TAPAAL's files and Declare.
package lang

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Net is a checked model, from Load or Parse. It never changes, so goroutines may share it.
type Net opaque.Net

// Options change how a model is read.
type Options struct {
	// Defines override constants. A name that the model does not define is an error.
	Defines map[string]int64
	// IgnoreConditions reads Declare constraints without their data and time conditions.
	IgnoreConditions bool
}

type (
	// A Strategy says which steps may be undone.
	Strategy = petri.Strategy
	// A Diagnostic is an error or Warning with a File, Line, Column, Message and Hint.
	Diagnostic = lang.Diagnostic
	// Diagnostics is the error that all bad input gives.
	Diagnostics = lang.Diagnostics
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

// Load reads the model in the file at path. Its error is a Diagnostics.
func Load(path string, opts Options) (*Net, error) { return hide(lang.Load(path, opts.inner())) }

// Parse reads a model from data. Messages call it name, whose ending, or else the content, settles the format.
func Parse(name string, data []byte, opts Options) (*Net, error) {
	return hide(lang.Parse(name, data, opts.inner()))
}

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

func (o Options) inner() lang.Options {
	return lang.Options{Defines: o.Defines, IgnoreConditions: o.IgnoreConditions}
}

func hide(net *petri.Net, err error) (*Net, error) {
	if err != nil {
		return nil, err
	}
	return new(Net(opaque.Hide(net))), nil
}
