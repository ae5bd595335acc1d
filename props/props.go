// Package props resolves the text of properties against a net.
//
// The reader of the model parses the text, so that its constants are known. The resolver here looks up the
// names, checks that numbers and truth values stand where they belong, and builds a formula over indices.
// It knows no algorithm. All bad input gives a lang.Diagnostics.
package props

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang"
)

// A Property is a question about the net that it was resolved against, and about no other.
type Property opaque.Property

// Name returns the name that the model gives the property, or else its text.
func (p Property) Name() string { return opaque.Property(p).Open().Value.Name }

// An Expectation is an expect line of a model. Package checker tests it.
type Expectation opaque.Expectation

// Text returns the line without its keyword.
func (e Expectation) Text() string { return opaque.Expectation(e).Open().Value.Text }

// Line returns its number in the file.
func (e Expectation) Line() int { return opaque.Expectation(e).Open().Value.Line }

// Strategy returns the strategy that the line names, or else that of the model. A line that names
// several gives an Expectation for each.
func (e Expectation) Strategy() lang.Strategy { return opaque.Expectation(e).Open().Value.Strategy }

// A Verdict is the answer to a property.
type Verdict = formula.Verdict

// The verdicts. Holds and Fails are true of the whole system.
const (
	Unknown = formula.Unknown
	Holds   = formula.Holds
	Fails   = formula.Fails
)

// Parse returns the property of the model that is called text, or else the one that text spells out.
func Parse(net *lang.Net, text string) (Property, error) {
	property, err := resolveText(opaque.Net(*net).Open(), text)
	if err != nil {
		return Property{}, err
	}
	return hide(net, property), nil
}

// Declared returns the properties of the model, in its order.
func Declared(net *lang.Net) ([]Property, error) {
	properties, err := resolveDeclared(opaque.Net(*net).Open())
	return hideAll(net, properties, err)
}

// Queries is LoadQueries with no time limit and without the warnings.
func Queries(net *lang.Net, path string) ([]Property, error) {
	properties, _, err := LoadQueries(context.Background(), net, path)
	return properties, err
}

// LoadQueries returns the properties of a file in the XML of the Model Checking Contest, or in TAPAAL's .q,
// and the warnings about that file. If ctx ends first, the error is its cause.
func LoadQueries(ctx context.Context, net *lang.Net, path string) ([]Property, []lang.Diagnostic, error) {
	type loaded struct {
		properties []formula.Property
		warnings   []lang.Diagnostic
	}
	inner := opaque.Net(*net).Open()
	file, err := source.Within(ctx, func() (loaded, error) {
		lines, warnings, err := inner.Source.Parser.LoadQueries(ctx, path)
		if err != nil {
			return loaded{}, err
		}
		properties, err := resolveQueries(inner, lines)
		return loaded{properties, warnings}, err
	})
	properties, err := hideAll(net, file.properties, err)
	return properties, file.warnings, err
}

// Expectations returns the expect lines of the model, in its order. For a line that sets constants,
// it reads the model again with those.
func Expectations(net *lang.Net) (hidden []Expectation, _ error) {
	inner := opaque.Net(*net).Open()
	expectations, err := resolveExpectations(inner)
	for _, e := range expectations {
		hidden = append(hidden, Expectation(opaque.Hide(opaque.Resolved[formula.Expectation]{Value: e, Net: inner})))
	}
	return hidden, err
}

func hide(net *lang.Net, property formula.Property) Property {
	return Property(opaque.Hide(opaque.Resolved[formula.Property]{Value: property, Net: opaque.Net(*net).Open()}))
}

func hideAll(net *lang.Net, properties []formula.Property, err error) (hidden []Property, _ error) {
	if err != nil {
		return nil, err
	}
	for _, property := range properties {
		hidden = append(hidden, hide(net, property))
	}
	return hidden, nil
}
