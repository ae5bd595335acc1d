package exhaustive

import (
	"context"
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/ctl"
	"github.com/rpncheck/rpncheck/checker/internal/ltl"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
	"golang.org/x/sync/errgroup"
)

// A graphCheck is a question that needs the edges.
type graphCheck struct {
	question.Question
	// formula, unless nil, has its atoms marked in the graph.
	formula *formula.Formula
	labels  bool
	// examine answers the question if this graph allows that.
	examine func(ctx context.Context, g *search.Graph, atoms *formula.Atoms) error
}

// graphCheckOf returns nil for a question that needs no graph.
func graphCheckOf(q question.Question) *graphCheck {
	switch q := q.(type) {
	case *question.CTL:
		return &graphCheck{q, q.Formula, false, func(_ context.Context, g *search.Graph, atoms *formula.Atoms) error {
			return examineCTL(q, g, atoms)
		}}
	case *question.LTL:
		return &graphCheck{q, q.Formula, !q.Fairness.Everything(), func(ctx context.Context, g *search.Graph, atoms *formula.Atoms) error {
			return examineLTL(ctx, q, g, atoms)
		}}
	case *question.Live:
		return &graphCheck{q, nil, true, func(_ context.Context, g *search.Graph, _ *formula.Atoms) error { return examineLive(q, g) }}
	case *question.Level:
		return &graphCheck{q, nil, true, func(_ context.Context, g *search.Graph, _ *formula.Atoms) error { return examineLevel(q, g) }}
	case *question.Idle:
		return &graphCheck{q, q.Final, true, func(_ context.Context, g *search.Graph, atoms *formula.Atoms) error { return examineIdle(q, g, atoms) }}
	}
	return nil
}

// checkGraphs builds one graph for all the checks, or one for each bound on firings, and watches for states on the way.
func (p pass) checkGraphs(ctx context.Context, checks []*graphCheck, watched []question.Question) error {
	w, atoms := p.newWatch(watched), &formula.Atoms{}
	query := search.GraphQuery{Query: w.query()}
	for _, check := range checks {
		if check.formula != nil {
			atoms.Add(check.formula)
		}
		for _, atom := range atoms.List[len(query.Marks):] {
			query.Marks = append(query.Marks, eval.Goal(atom, check.State().Property))
			if p.spread {
				query.Spread.Marks = append(query.Spread.Marks, search.Test{Formula: atom, Property: check.State().Property})
			}
		}
		query.Labels = query.Labels || check.labels
	}
	query.Covered = func(maxFires int) {
		for _, check := range checks {
			check.State().Cover(maxFires)
		}
	}
	out, err := search.WithGraphs(ctx, p.System, query, p.limits, func(g *search.Graph) (bool, error) {
		var err error
		if p.spread {
			err = w.examinePartitioned(g.Partitioned, atoms, checks)
		} else {
			if graphs.Complete(g) {
				w.complete(int64(g.Len()))
				p.onWholeGraph()
			}
			err = examineAll(ctx, g, atoms, question.Open(checks))
		}
		return len(question.Open(checks)) == 0, err
	})
	if err != nil {
		return err
	}
	w.conclude(out)
	for _, check := range checks {
		if !check.State().GivenUp() {
			p.giveUp(check, out)
		}
	}
	return nil
}

// examineAll starts as many checks at once as there is memory for, so that a slow one does not hold the others up.
func examineAll(ctx context.Context, g *search.Graph, atoms *formula.Atoms, checks []*graphCheck) error {
	var group errgroup.Group
	group.SetLimit(g.ChecksAtOnce())
	for _, check := range checks {
		group.Go(func() error {
			ctx, cancel := check.State().WhileOpen(ctx)
			defer cancel()
			limit, err := g.Examine(func() error { return check.examine(ctx, g.Under(ctx), atoms) })
			if limit != "" {
				check.State().GiveUp(limit, int64(g.Len()))
			}
			return err
		})
	}
	return group.Wait()
}

func seen(g *search.Graph) question.Evidence { return question.Evidence{States: int64(g.Len())} }

// runAlong returns the steps of a path, or nil if there is none.
func runAlong(g *search.Graph, path *graphs.Path) (*question.Run, error) {
	if path == nil {
		return nil, nil
	}
	steps, err := g.Steps(path.Edges)
	return &question.Run{Steps: steps, Lasso: path.Lasso, Loop: path.Loop}, err
}

func examineCTL(q *question.CTL, g *search.Graph, atoms *formula.Atoms) error {
	stored, path := graphs.Stored{Graph: g}, &graphs.Path{}
	verdict, shown := ctl.Check(stored, stored.Along(path), q.Formula, atoms)
	if verdict == formula.Unknown {
		return nil
	} else if !shown {
		path = nil
	}
	if q.ToTerminal && path != nil && !path.Lasso {
		path.GoTo(g, graphs.All(g), graphs.Terminal(g))
	}
	run, err := runAlong(g, path)
	if err == nil {
		q.Answer(question.Truth{Holds: verdict == formula.Holds, Run: run}, seen(g))
	}
	return err
}

func examineLTL(ctx context.Context, q *question.LTL, g *search.Graph, atoms *formula.Atoms) error {
	verdict, path, err := ltl.Check(ctx, g, q.Formula, atoms, q.Fairness)
	if errors.Is(err, ltl.ErrTooLarge) {
		q.GiveUp(err.Error(), int64(g.Len()))
		q.Close()
		return nil
	} else if err != nil || verdict == formula.Unknown {
		return err
	}
	run, err := runAlong(g, path)
	switch answer := (question.Truth{Holds: verdict == formula.Holds, Run: run}); {
	case err != nil:
	case run != nil && !run.Lasso && g.Whole == g.Len():
		// Only the bound on firings cut the graph, and a higher one may yield a whole lasso.
		q.Suggest(answer, seen(g))
	default:
		q.Answer(answer, seen(g))
	}
	return err
}

func examineIdle(q *question.Idle, g *search.Graph, atoms *formula.Atoms) error {
	final, _ := atoms.Number(q.Final)
	hopeful, reader := graphs.CanReach(g, graphs.All(g), g.Marks[final]), g.NewReader()
	used := make([]bool, len(q.Model.Net.Transitions))
	for s := range g.Len() {
		for edge, target := range reader.Out(s) {
			if label := reader.Label(s, edge); label.Kind() == system.Fire && hopeful.Has(target) {
				used[label.Transition()] = true
			}
		}
	}
	if idle := slices.DeleteFunc(slices.Clone(q.Transitions), func(t int) bool { return used[t] }); len(idle) == 0 || graphs.Complete(g) {
		q.Answer(idle, seen(g))
	}
	return nil
}
