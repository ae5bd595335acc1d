package exhaustive

import (
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

func examineLive(q *question.Live, g *search.Graph) error {
	l := surveyLiveness(g, len(q.Model.Net.Transitions))
	dying := slices.DeleteFunc(slices.Clone(q.Transitions), func(t int) bool { return !l.dies(t) })
	return answerLive(q, dying, graphs.Complete(g), seen(g), func() (*question.Run, error) { return runAlong(g, pathToDeath(g, dying[0])) })
}

// answerLive takes the transitions that a graph shows to die, and a way to the death of the first.
func answerLive(q *question.Live, dying []int, complete bool, evidence question.Evidence, toDeath func() (*question.Run, error)) error {
	if len(dying) == 0 {
		if complete {
			q.Answer(question.Deaths{All: true}, evidence)
		}
		return nil
	}
	run, err := toDeath()
	deaths := question.Deaths{Dying: dying, All: complete || len(dying) == len(q.Transitions), Run: run}
	if err == nil && q.Thorough && !deaths.All {
		q.Suggest(deaths, evidence)
	} else if err == nil {
		q.Answer(deaths, evidence)
	}
	return err
}

func examineLevel(q *question.Level, g *search.Graph) error {
	switch l, t := surveyLiveness(g, len(q.Model.Net.Transitions)), q.Transition; {
	case l.dies(t) && l.cycles[t]:
		q.Answer(question.InfinitelyOften, seen(g))
	case !graphs.Complete(g):
	case !l.dies(t):
		q.Answer(question.AlwaysAgain, seen(g))
	case l.fires[t]:
		q.Answer(question.FinitelyOften, seen(g))
	default:
		q.Answer(question.Dead, seen(g))
	}
	return nil
}

// A livenessSurvey says, for each transition, whether it fires on some edge and on some cycle.
type livenessSurvey struct {
	fires, cycles []bool
	// terminals counts the components that no run leaves, and inTerminals those in which each transition fires.
	terminals   int
	inTerminals []int
}

func (l *livenessSurvey) dies(t int) bool { return l.inTerminals[t] < l.terminals }

func surveyLiveness(g *search.Graph, n int) *livenessSurvey {
	l := &livenessSurvey{fires: make([]bool, n), cycles: make([]bool, n), inTerminals: make([]int, n)}
	reader, lastTerminal := g.NewReader(), make([]int, n)
	graphs.EachComponent(g, func(component graphs.Component) {
		closed := component.Bottom && !slices.ContainsFunc(component.States, g.Open.Has)
		if closed {
			l.terminals++
		}
		for i, seen := 0, 0; i < len(component.States) && seen < n; i++ {
			s := component.States[i]
			for edge, target := range reader.Out(s) {
				label := reader.Label(s, edge)
				if t := label.Transition(); label.Kind() == system.Fire {
					l.fires[t], l.cycles[t] = true, l.cycles[t] || component.Has(target)
					if closed && lastTerminal[t] != l.terminals {
						lastTerminal[t], l.inTerminals[t], seen = l.terminals, l.inTerminals[t]+1, seen+1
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
