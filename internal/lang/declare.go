package lang

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/lang/internal/declare"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

func readDeclare(report *source.Report, opts Options) *petri.Net {
	spec, s := declare.Parse(report, opts.IgnoreConditions), &scope{report: report}
	if s.defineConstants(nil, opts); report.Failed() {
		return nil
	}
	net := synthesise(spec, !opts.CountingPatterns)
	if end := net.Transitions[len(spec.Activities)].Name; end != "end" {
		report.Warnf(source.NoPos, "an activity is called end, so the transition that finishes a run is %s", end)
	}
	for _, name := range []string{"satisfiable", "no-dead-activity", "no-dead-end"} {
		body := syntax.ParseExpr(&source.Report{File: &source.File{Text: name}})
		net.Source.Properties = append(net.Source.Properties, petri.PropertyLine{Name: name, Body: s.term(body)})
	}
	return net
}

// A canvas is the net of a specification in the making.
type canvas struct {
	*ptBuilder
	// bounded patterns empty a place before they mark it.
	bounded    bool
	constraint string
	names      map[string]bool
	end        int
}

func synthesise(spec declare.Spec, bounded bool) *petri.Net {
	const running, final = 0, 1
	net := &petri.Net{Class: petri.PlaceTransition, Strategy: petri.Forward, Places: []petri.Place{{Name: "running", Tokens: 1}, {Name: "final"}}, Declare: specification{spec}}
	c := canvas{ptBuilder: newPTBuilder(nil, net, 0), bounded: bounded, names: map[string]bool{}, end: len(spec.Activities)}
	end := "end"
	for slices.Contains(spec.Activities, end) {
		end += "_"
	}
	for t, name := range append(slices.Clone(spec.Activities), end) {
		net.Transitions = append(net.Transitions, petri.Transition{Name: name})
		c.arc(map[bool]weightList{true: inList, false: readList}[t == c.end], t, running, 1)
	}
	c.arc(outList, c.end, final, 1)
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

func (c *canvas) arc(list weightList, t, place int, weight int64) {
	if t == declare.End {
		t = c.end
	}
	c.add(listEntry{list, t, place}, weight, source.NoPos)
}

// Place also has end empty the place, so that all runs finish in one marking.
func (c *canvas) Place(role string, tokens int64) int {
	name := c.constraint + " " + role
	for c.names[name] {
		name += "'"
	}
	c.names[name], c.net.Places = true, append(c.net.Places, petri.Place{Name: name, Tokens: tokens})
	c.Reset(c.end, len(c.net.Places)-1)
	return len(c.net.Places) - 1
}

func (c *canvas) Take(t, place int, weight int64) { c.arc(inList, t, place, weight) }
func (c *canvas) Read(t, place int)               { c.arc(readList, t, place, 1) }
func (c *canvas) Inhibit(t, place int)            { c.arc(inhibitList, t, place, 1) }
func (c *canvas) Reset(t, place int)              { c.arc(resetList, t, place, 1) }

func (c *canvas) Mark(t, place int) {
	if c.arc(outList, t, place, 1); c.bounded {
		c.Reset(t, place)
	}
}

// RequireCount needs a guard where it must be bounded, since no arc stops counting without stopping the activity.
func (c *canvas) RequireCount(activity int, times int64) {
	if c.bounded && times > 1 {
		c.guard(guard.Fired(activity, times), fmt.Sprintf("fired(%s) >= %d", c.label(activity), times))
	} else if times > 0 {
		done := c.Place("done", 0)
		c.Mark(activity, done)
		c.Take(c.end, done, times)
	}
}

// RequireWith needs a guard, since the arcs of one transition cannot say "or".
func (c *canvas) RequireWith(activity, needed int) {
	c.guard(guard.Make(guard.Or, guard.Make(guard.Not, guard.Fired(activity, 1)), guard.Fired(needed, 1)),
		fmt.Sprintf("fired(%s) >= 1 -> fired(%s) >= 1", c.label(activity), c.label(needed)))
}

func (c *canvas) label(activity int) string { return source.Quote(c.net.Transitions[activity].Name) }

func (c *canvas) guard(f *guard.Formula, text string) {
	if c.net.History == nil {
		c.net.History = petri.NewMonitor(c.net)
	}
	c.net.History.Add(c.end, f, text)
}

// A specification implements petri.Specification.
type specification struct{ spec declare.Spec }

func (s specification) Activities() int { return len(s.spec.Activities) }

func (s specification) Constraints() (names []string) {
	for _, c := range s.spec.Constraints {
		names = append(names, fmt.Sprintf("%s (line %d)", c.Name, c.Line))
	}
	return names
}

func (s specification) WithConstraints(indices []int) *petri.Net {
	spec := declare.Spec{Activities: s.spec.Activities}
	for _, i := range indices {
		spec.Constraints = append(spec.Constraints, s.spec.Constraints[i])
	}
	return synthesise(spec, true)
}
