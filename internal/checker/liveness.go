package checker

import (
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// seekFirings plans to see each transition enabled, and concludes with those that never are.
func seekFirings(p *plan, transitions []int, conclude func(dead []int, why string)) {
	targets := make([]*formula.Formula, len(transitions))
	for i, t := range transitions {
		targets[i] = enabled(t)
	}
	seekEach(p, targets, func(lacking []int, why string) {
		for i, index := range lacking {
			lacking[i] = transitions[index]
		}
		conclude(lacking, why)
	})
}

func (c *checking) subject(transitions []int) string {
	if len(transitions) == 1 {
		return c.net.Transitions[transitions[0]].Name
	}
	return "every transition"
}

const othersMayFail = "others may be at fault too, as the whole space was not searched"

// blameDead fails a property for some transitions that never fire. With all unset, there may be more at fault.
func (c *checking) blameDead(p *plan, trace *Trace, dead []int, why string, all bool) {
	p.result.Culprits = c.net.TransitionNames(dead)
	if why = because(petri.List(p.result.Culprits)+" can never fire", why); !all {
		why = because(why, othersMayFail)
	}
	p.result.settle(formula.Fails, trace, why)
}

func (c *checking) planQuasiLive(property formula.Property, p *plan) {
	seekFirings(p, property.Transitions, func(dead []int, why string) {
		if len(dead) == 0 {
			p.result.settle(formula.Holds, nil, c.subject(property.Transitions)+" can fire in some run")
		} else {
			c.blameDead(p, nil, dead, why, len(stillOpen(p.quarries)) == 0)
		}
	})
}

func (c *checking) planLive(property formula.Property, p *plan) {
	holds := c.subject(property.Transitions) + " can always fire again"
	retreats := AlwaysRetreats(c.sys)
	seekFirings(p, property.Transitions, func(dead []int, why string) {
		if len(dead) > 0 {
			c.blameDead(p, c.emptyTrace(), dead, why, len(dead) == len(property.Transitions) || retreats && len(stillOpen(p.quarries)) == 0)
		} else if retreats {
			p.result.settle(formula.Holds, nil, holds+", since it can once and "+byRetreat)
		}
	})
	if retreats {
		return
	}
	p.study = &study{labels: true, examine: func(_ context.Context, g *search.Graph, _ *formula.Atoms) error {
		l := c.surveyLiveness(g)
		dying := slices.DeleteFunc(slices.Clone(property.Transitions), func(t int) bool { return !l.dies(t) })
		if len(dying) == 0 {
			if graphs.Complete(g) {
				p.result.settle(formula.Holds, nil, holds)
			}
			return nil
		}
		p.result.Culprits = c.net.TransitionNames(dying)
		reason := "the run ends where " + p.result.Culprits[0] + " can never fire again"
		if len(dying) > 1 {
			reason = because(reason, "not live either: "+petri.List(p.result.Culprits[1:]))
		}
		if !graphs.Complete(g) && len(dying) < len(property.Transitions) {
			reason = because(reason, othersMayFail)
		}
		trace, err := c.replayPath(g, pathToDeath(g, dying[0]))
		p.result.settle(formula.Fails, trace, reason)
		return err
	}}
}

var livenessLevels = map[int64]string{
	0: "can never fire", 1: "can fire, but only so often", 3: "can fire for ever, but can also die", 4: "can always fire again",
}

// planLiveness never finds level 2: in a finite graph, to fire any number of times is to fire on a cycle.
func (c *checking) planLiveness(property formula.Property, p *plan) {
	t := property.Transitions[0]
	settle := func(level int64, why string) {
		p.result.Value = &level
		p.result.settle(formula.Holds, nil, because(fmt.Sprintf("level %d: %s %s", level, c.net.Transitions[t].Name, livenessLevels[level]), why))
	}
	retreats := AlwaysRetreats(c.sys)
	seekFirings(p, property.Transitions, func(dead []int, why string) {
		if len(dead) > 0 {
			settle(0, why)
		} else if retreats {
			settle(4, byRetreat)
		}
	})
	if retreats {
		return
	}
	p.study = &study{labels: true, examine: func(_ context.Context, g *search.Graph, _ *formula.Atoms) error {
		switch l := c.surveyLiveness(g); {
		case l.dies(t) && l.cycles[t]:
			settle(3, "")
		case !graphs.Complete(g):
		case !l.dies(t):
			settle(4, "")
		case l.fires[t]:
			settle(1, "")
		default:
			settle(0, "")
		}
		return nil
	}}
}

// A livenessSurvey says, for each transition, whether it fires on some edge and on some cycle.
type livenessSurvey struct {
	fires, cycles []bool
	// bottoms counts the components that no run leaves, and inBottoms those in which each transition fires.
	bottoms   int
	inBottoms []int
}

func (l *livenessSurvey) dies(t int) bool { return l.inBottoms[t] < l.bottoms }

func (c *checking) surveyLiveness(g *search.Graph) *livenessSurvey {
	n := len(c.net.Transitions)
	l := &livenessSurvey{fires: make([]bool, n), cycles: make([]bool, n), inBottoms: make([]int, n)}
	reader, lastBottom := g.NewReader(), make([]int, n)
	graphs.EachComponent(g, func(component graphs.Component) {
		closed := component.Bottom && !slices.ContainsFunc(component.States, g.Open.Has)
		if closed {
			l.bottoms++
		}
		for i, seen := 0, 0; i < len(component.States) && seen < n; i++ {
			s := component.States[i]
			for edge, target := range reader.Out(s) {
				label := reader.Label(s, edge)
				if t := label.Transition(); label.Kind() == system.Fire {
					l.fires[t], l.cycles[t] = true, l.cycles[t] || component.Has(target)
					if closed && lastBottom[t] != l.bottoms {
						lastBottom[t], l.inBottoms[t], seen = l.bottoms, l.inBottoms[t]+1, seen+1
					}
				}
			}
		}
	})
	return l
}

// pathToDeath returns a shortest path to a state after which t never fires, or nil if a limit has cut it.
func pathToDeath(g *search.Graph, t int) *graphs.Path {
	reader := g.NewReader()
	firing := graphs.Where(g, func(s uint32) bool {
		for edge := range reader.Out(s) {
			if label := reader.Label(s, edge); label.Kind() == system.Fire && label.Transition() == t {
				return true
			}
		}
		return g.Open.Has(s)
	})
	path := &graphs.Path{}
	if !path.GoTo(g, graphs.All(g), graphs.CanReach(g, graphs.All(g), firing).Not()) {
		return nil
	}
	return path
}
