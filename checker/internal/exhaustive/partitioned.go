package exhaustive

import (
	"errors"

	"github.com/rpncheck/rpncheck/checker/internal/ctl"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/partitioned"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// examinePartitioned makes the checks, one after another, on a graph that is spread over a cluster.
func (w *watch) examinePartitioned(g *partitioned.Graph, atoms *formula.Atoms, checks []*graphCheck) error {
	evidence := question.Evidence{States: g.Len()}
	if g.Complete() && g.Err() == nil {
		w.complete(g.Len())
	}
	runAlong := func(path *partitioned.Path) (*question.Run, error) {
		steps := path.Steps()
		return &question.Run{Steps: steps, Lasso: path.Lasso, Loop: path.Loop}, g.Err()
	}
	for _, check := range checks {
		if !check.State().Open() {
			continue
		}
		switch path := g.NewPath(); q := check.Question.(type) {
		case *question.CTL:
			var run *question.Run
			verdict, shown := ctl.Check(g, path, q.Formula, atoms)
			if shown {
				run, _ = runAlong(path)
			}
			if verdict != formula.Unknown && g.Err() == nil {
				q.Answer(question.Truth{Holds: verdict == formula.Holds, Run: run}, evidence)
			}
		case *question.Live:
			if dying := g.Dying(q.Transitions); g.Err() == nil {
				_ = answerLive(q, dying, g.Complete(), evidence, func() (*question.Run, error) { // The graph keeps its error.
					path.GoTo(g.All(), g.Not(g.CanReach(g.All(), g.Or(g.Firing(dying[0]), g.Open()))))
					return runAlong(path)
				})
			}
		}
	}
	if err := g.Err(); errors.Is(err, volume.ErrMachine) {
		return err
	}
	// Otherwise a context has ended, which is no error.
	return nil
}
