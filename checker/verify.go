// Package checker decides properties of nets. It picks the method, and says holds or
// fails only when that is true of the whole system.
package checker

import (
	"context"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// Options shape and limit a check. The zero value gives the defaults.
type Options struct {
	statespace.Options
	// NoReduce spares no effort to make traces shortest.
	NoReduce bool
}

// A Result answers one property.
type Result struct {
	Property string
	Verdict  props.Verdict
	// Trace witnesses or refutes the property, and has been replayed. It is nil if no run does.
	Trace *Trace
	// Reason says how the verdict is known, or why there is none.
	Reason string
	// States is the number of states looked at.
	States int64
}

// A checking is the context that all the properties of one call share.
type checking struct {
	net  *lang.Net
	sys  statespace.System
	opts Options
}

func newChecking(net *lang.Net, opts Options) (*checking, error) {
	sys, err := statespace.New(net, opts.Strategy)
	return &checking{net, sys, opts}, err
}

// Verify returns a result for each property, in order. A context that ends makes the
// open verdicts unknown; it is not an error.
func Verify(ctx context.Context, net *lang.Net, properties []props.Property, opts Options) ([]Result, error) {
	c, err := newChecking(net, opts)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(properties))
	var questions []*question
	for i, p := range properties {
		results[i].Property = p.Name
		questions = append(questions, newQuestion(p, &results[i]))
	}
	if err := c.answer(ctx, questions); err != nil {
		return nil, statespace.Spell(net, err)
	}
	return results, nil
}
