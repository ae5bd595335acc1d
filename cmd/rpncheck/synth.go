package main

import (
	"fmt"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
)

type synthCommand struct {
	Spec             string      `arg:"" help:"The Declare specification."`
	Target           outputFlags `embed:""`
	Bounded          bool        `help:"Use the bounded variant of the patterns, as verify does."`
	IgnoreConditions bool        `help:"Read constraints without their data and time conditions."`
}

func (*synthCommand) Help() string {
	return `The net has a transition for each activity. The transition end marks the place final just if the activities so far satisfy every constraint.

Examples:

	rpncheck synth order.decl -o order.rpn
	rpncheck verify order.decl`
}

func (c *synthCommand) run(env *environment) (report.Report, error) {
	notation, err := c.Target.notation(true)
	if err != nil {
		return nil, err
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
	net.Source.Properties = nil
	return c.Target.write(env, c.Spec, &net, report.Converted{Format: string(notation)})
}
