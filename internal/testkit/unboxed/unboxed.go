// Package unboxed is lang and props for tests that look inside nets and formulas. Its functions call the
// public ones and open the boxes of package opaque that those return.
package unboxed

import (
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

func open(net *lang.Net, err error) (*petri.Net, error) {
	if err != nil {
		return nil, err
	}
	return opaque.Net(*net).Open(), nil
}

// Box returns the public form of a net. One that no reader made gets a scope without constants.
func Box(net *petri.Net) *lang.Net {
	if net.Source.Parser == nil {
		plain, err := Parse("plain.rpn", []byte("place p"), lang.Options{})
		if err != nil {
			panic(err)
		}
		net = new(*net)
		net.Source.Parser = plain.Source.Parser
	}
	return new(lang.Net(opaque.Hide(net)))
}

// Load is lang.Load.
func Load(path string, opts lang.Options) (*petri.Net, error) { return open(lang.Load(path, opts)) }

// Parse is lang.Parse.
func Parse(name string, data []byte, opts lang.Options) (*petri.Net, error) {
	return open(lang.Parse(name, data, opts))
}

// Write is lang.Write.
func Write(net *petri.Net, to lang.Format) (text []byte, warnings []string, err error) {
	return lang.Write(Box(net), to)
}

// Property is props.Parse.
func Property(net *petri.Net, text string) (formula.Property, error) {
	property, err := props.Parse(Box(net), text)
	return opaque.Property(property).Open().Value, err
}

// Declared is props.Declared.
func Declared(net *petri.Net) ([]formula.Property, error) {
	properties, err := props.Declared(Box(net))
	return opaque.Values(properties), err
}

// Queries is props.Queries.
func Queries(net *petri.Net, path string) ([]formula.Property, error) {
	properties, err := props.Queries(Box(net), path)
	return opaque.Values(properties), err
}

// Expectations is props.Expectations.
func Expectations(net *petri.Net) ([]formula.Expectation, error) {
	expectations, err := props.Expectations(Box(net))
	return opaque.Values(expectations), err
}
