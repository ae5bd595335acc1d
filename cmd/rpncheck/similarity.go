package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/similarity"
	"github.com/rpncheck/rpncheck/lang"
)

type similarityCommand struct {
	A         string      `arg:"" help:"The first model."`
	B         string      `arg:"" help:"The second model, or a folder of models to rank."`
	Loops     fireCount   `default:"2" placeholder:"N" help:"How often a sequence may meet one state (default: 2)."`
	Sequences uint16      `default:"5" placeholder:"N" help:"List the N sequences that differ most (default: 5)."`
	Budget    stateCount  `placeholder:"STEPS" help:"Give up on a pair after this many steps (default: a billion)."`
	Define    defines     `short:"D" placeholder:"NAME=VALUE" help:"Override a const of either model. May be repeated."`
	Search    searchFlags `embed:"" group:"Search:"`
}

func (*similarityCommand) Help() string {
	return `It gives the btts and lcp similarity, from 0 to 1, lists the sequences that differ most, and says whether the nets are timed bisimilar. Place/transition nets are read as having the interval [0,inf].

Examples:

	rpncheck similarity a.rpn b.tapn --loops 3
	rpncheck similarity a.rpn library`
}

func (c *similarityCommand) run(env *environment) (report.Report, error) {
	session := env.begin(c.Search, lang.DefaultStrategy)
	measure := func(a, b *petri.Net) (similarity.Similarity, error) {
		return similarity.Compare(session.ctx, [2]*petri.Net{a, b}, int(c.Loops), int(c.Sequences), int64(c.Budget), session.options.Options)
	}
	if info, err := os.Stat(c.B); err == nil && info.IsDir() {
		return c.rank(env, measure)
	}
	nets, err := env.loadPair([2]string{c.A, c.B}, modelFlags{Define: c.Define})
	if err != nil {
		return nil, err
	}
	similarity, err := measure(inner(nets[0]), inner(nets[1]))
	if err != nil {
		return nil, err
	}
	return report.Similarity{Paths: [2]string{c.A, c.B}, Similarity: similarity}, nil
}

func (c *similarityCommand) rank(env *environment, measure func(a, b *petri.Net) (similarity.Similarity, error)) (report.Report, error) {
	a, err := env.load(c.A, modelFlags{Define: c.Define})
	if err == nil {
		_, err = rules.NewTimed(a.net, false)
	}
	if err != nil {
		return nil, err
	}
	var ranking report.Ranking
	env.track(func(string) report.Report { return ranking })
	for _, found := range findModels([]string{c.B}, func(path string) bool {
		return lang.IsModelFile(path) || strings.EqualFold(filepath.Ext(path), ".xml")
	}) {
		row := report.Similarity{Paths: [2]string{c.A, found.path}}
		b, err := env.loadWithOwn(found.path, modelFlags{Define: c.Define})
		if env.stoppedBy(err) {
			// The row keeps the ranking from passing for a complete one.
			row.Limit = env.stopped(nil).Reason
			env.locked(func() { ranking.Add(row) })
			continue
		}
		if err == nil {
			row.Similarity, err = measure(a.net, b.net)
		}
		if err != nil {
			reason, _, _ := strings.Cut(err.Error(), "\n")
			env.locked(func() { ranking.Skip(found.path, reason) })
		} else {
			env.locked(func() { ranking.Add(row) })
		}
	}
	if ranking.Empty() {
		return ranking, fmt.Errorf("%s holds no timed-arc or place/transition net", c.B)
	}
	return ranking, nil
}
