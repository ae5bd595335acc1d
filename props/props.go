// Package props resolves the text of properties against a net. Every error is a lang.Diagnostics.
package props

import (
	"github.com/rpncheck/rpncheck/internal/props"
	"github.com/rpncheck/rpncheck/lang"
)

type (
	// A Property is a question about a whole system, with a Name.
	Property = props.Property
	// An Expectation is an expect line of a model, with its Text and Line.
	Expectation = props.Expectation
	// A Verdict is the answer to a property.
	Verdict = props.Verdict
)

// The verdicts. Holds and Fails are true of the whole system.
const (
	Unknown = props.Unknown
	Holds   = props.Holds
	Fails   = props.Fails
)

// Parse returns the property of the model that is called text, or else the one that text spells out.
func Parse(net *lang.Net, text string) (Property, error) { return props.Parse(net, text) }

// Declared returns the properties of the model, in its order.
func Declared(net *lang.Net) ([]Property, error) { return props.Declared(net) }

// Queries returns the properties of a file in the XML of the Model Checking Contest, or in TAPAAL's .q.
func Queries(net *lang.Net, path string) ([]Property, error) { return props.Queries(net, path) }

// Expectations returns the expect lines of the model, in its order.
func Expectations(net *lang.Net) ([]Expectation, error) { return props.Expectations(net) }
