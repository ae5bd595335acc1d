package declare

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/scope"
)

// ReadNet reads a specification and synthesises its net. It may return nil after an error.
func ReadNet(report *source.Report, opts build.Options) *petri.Net {
	spec, s := Parse(report, opts.IgnoreConditions), &scope.Scope{Report: report}
	if s.DefineConstants(nil, opts); report.Failed() {
		return nil
	}
	net := synthesise(report, spec, !opts.CountingPatterns)
	if end := net.Transitions[len(spec.Activities)].Name; end != "end" {
		report.Warnf(source.NoPos, "an activity is called end, so the transition that finishes a run is %s", end)
	}
	for _, name := range []string{"satisfiable", "no-dead-activity", "no-dead-end"} {
		body := syntax.ParseExpr(&source.Report{File: &source.File{Text: name}})
		net.Source.Properties = append(net.Source.Properties, petri.PropertyLine{Name: name, Body: s.Term(body)})
	}
	return net
}

// A netBuilder is the net of a specification in the making.
type netBuilder struct {
	*build.PT
	// bounded patterns empty a place before they mark it.
	bounded    bool
	constraint string
	names      map[string]bool
	end        int
}

func synthesise(report *source.Report, spec Spec, bounded bool) *petri.Net {
	const running, final = 0, 1
	net := &petri.Net{Class: petri.PlaceTransition, Strategy: petri.Forward, Places: []petri.Place{{Name: "running", Tokens: 1}, {Name: "final"}}, Declare: specification{spec}}
	c := netBuilder{PT: build.NewPT(report, net), bounded: bounded, names: map[string]bool{}, end: len(spec.Activities)}
	end := "end"
	for slices.Contains(spec.Activities, end) {
		end += "_"
	}
	for t, name := range append(slices.Clone(spec.Activities), end) {
		net.Transitions = append(net.Transitions, petri.Transition{Name: name})
		c.arc(map[bool]build.List{true: build.In, false: build.Read}[t == c.end], t, running, 1)
	}
	c.arc(build.Out, c.end, final, 1)
	merged := map[string]bool{}
	for _, constraint := range spec.Constraints {
		if c.constraint = constraint.Name; !merged[constraint.Name] {
			constraint.Merge(&c, len(spec.Activities))
		}
		merged[constraint.Name] = true
	}
	net.FinalMarkings = [][]petri.Arc{{{Place: final, Weight: 1}}}
	return net
}

func (c *netBuilder) arc(list build.List, t, place int, weight int64) {
	if t == End {
		t = c.end
	}
	c.Add(list, t, place, weight, source.NoPos)
}

// Place also has end empty the place, so that all runs finish in one marking.
func (c *netBuilder) Place(role string, tokens int64) int {
	name := c.constraint + " " + role
	for c.names[name] {
		name += "'"
	}
	c.names[name], c.Net.Places = true, append(c.Net.Places, petri.Place{Name: name, Tokens: tokens})
	c.Reset(c.end, len(c.Net.Places)-1)
	return len(c.Net.Places) - 1
}

func (c *netBuilder) Take(t, place int, weight int64) { c.arc(build.In, t, place, weight) }
func (c *netBuilder) Read(t, place int)               { c.arc(build.Read, t, place, 1) }
func (c *netBuilder) Inhibit(t, place int)            { c.arc(build.Inhibit, t, place, 1) }
func (c *netBuilder) Reset(t, place int)              { c.arc(build.Reset, t, place, 1) }

func (c *netBuilder) Mark(t, place int) {
	if c.arc(build.Out, t, place, 1); c.bounded {
		c.Reset(t, place)
	}
}

// RequireCount needs a guard where it must be bounded, since no arc stops counting without stopping the activity.
func (c *netBuilder) RequireCount(activity int, times int64) {
	if c.bounded && times > 1 {
		c.guard(guard.Fired(activity, times), fmt.Sprintf("fired(%s) >= %d", c.label(activity), times))
	} else if times > 0 {
		done := c.Place("done", 0)
		c.Mark(activity, done)
		c.Take(c.end, done, times)
	}
}

// RequireWith needs a guard, since the arcs of one transition cannot say "or".
func (c *netBuilder) RequireWith(activity, needed int) {
	c.guard(guard.Make(guard.Or, guard.Make(guard.Not, guard.Fired(activity, 1)), guard.Fired(needed, 1)),
		fmt.Sprintf("fired(%s) >= 1 -> fired(%s) >= 1", c.label(activity), c.label(needed)))
}

func (c *netBuilder) label(activity int) string {
	return source.Quote(c.Net.Transitions[activity].Name)
}

func (c *netBuilder) guard(f *guard.Formula, text string) {
	if c.Net.History == nil {
		c.Net.History = petri.NewMonitor(c.Net)
	}
	c.Net.History.Add(c.end, f, text)
}

// A specification implements petri.Specification.
type specification struct{ spec Spec }

func (s specification) Activities() int { return len(s.spec.Activities) }

func (s specification) Constraints() (names []string) {
	for _, c := range s.spec.Constraints {
		names = append(names, fmt.Sprintf("%s (line %d)", c.Name, c.Line))
	}
	return names
}

func (s specification) WithConstraints(indices []int) *petri.Net {
	spec := Spec{Activities: s.spec.Activities}
	for _, i := range indices {
		spec.Constraints = append(spec.Constraints, s.spec.Constraints[i])
	}
	return synthesise(&source.Report{}, spec, true)
}
