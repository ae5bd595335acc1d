package main

import (
	"fmt"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
)

type synthCommand struct {
	Spec             string      `arg:"" help:"The Declare specification."`
	Target           outputFlags `embed:""`
	Form             string      `placeholder:"FORM" help:"The form of the net: compact (the default), paper (a place for each activity) or plain (no inhibitor, reset or read arcs)."`
	Bounded          bool        `help:"Use the bounded variant of the patterns, as verify does."`
	IgnoreConditions bool        `help:"Read constraints without their data and time conditions."`
}

func (*synthCommand) Help() string {
	return `The net has a transition for each activity, or several with the activity as their label. The transition end marks the place final just if the activities so far satisfy every constraint.

Examples:

	rpncheck synth order.decl -o order.rpn
	rpncheck synth order.decl --form plain -o order.pnml
	rpncheck verify order.decl`
}

var forms = map[string]petri.Form{"": petri.CompactForm, "compact": petri.CompactForm, "paper": petri.PaperForm, "plain": petri.PlainForm}

func (c *synthCommand) run(env *environment) (report.Report, error) {
	notation, err := c.Target.notation(true)
	if err != nil {
		return nil, err
	}
	form, known := forms[c.Form]
	if !known {
		return nil, fmt.Errorf("--form: unknown form %q; choose from compact, paper and plain", c.Form)
	}
	loaded, err := env.read(c.Spec, lang.Options{IgnoreConditions: c.IgnoreConditions, CountingPatterns: !c.Bounded})
	if err != nil {
		return nil, err
	}
	net := *inner(loaded)
	if net.Source.Format != "Declare" {
		return nil, fmt.Errorf("%s is a net already, not a Declare specification; use convert", c.Spec)
	}
	env.warn(loaded.Warnings())
	// The other formats have no reset arcs, and end resets every place but running and final.
	if c.Form == "" && notation != lang.RPN && notation != lang.PNML && (len(net.Places) > 2 || net.History != nil) {
		form = petri.PlainForm
	}
	if form != petri.CompactForm || net.History != nil && notation != lang.RPN {
		env.enter("the net was being built")
		other, err := net.Declare.Synthesise(env.ctx, petri.Synthesis{Form: form, Bounded: c.Bounded})
		if err != nil && form == petri.PlainForm && env.ctx.Err() == nil {
			return nil, fmt.Errorf("%s: with plain arcs, %w; use --form paper, with .rpn or .pnml", c.Spec, err)
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Spec, err)
		}
		other.Name, other.Source = net.Name, net.Source
		net = *other
	}
	net.Source.Properties = nil
	return c.Target.write(env, c.Spec, &net, report.Converted{Format: string(notation)})
}
