package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
)

type mccCommand struct {
	Dir         string      `arg:"" help:"The folder of a contest instance, with model.pnml in it."`
	Examination examination `required:"" placeholder:"NAME" help:"StateSpace, ReachabilityDeadlock, OneSafe, QuasiLiveness, StableMarking, Liveness, UpperBounds, or Reachability, CTL or LTL followed by Cardinality or Fireability."`
	Search      searchFlags `embed:"" group:"Search:"`
	Keep        storeFlag   `embed:"" group:"Search:"`
	Spread      clusterFlag `embed:"" group:"Search:"`
}

func (*mccCommand) Help() string {
	return `It prints the result lines of the Model Checking Contest. TRUE and FALSE are both status 0, and CANNOT_COMPUTE is status 3. A coloured instance is unfolded.

Examples:

	rpncheck mcc Kanban-PT-00005 --examination StateSpace
	rpncheck mcc . --examination ReachabilityDeadlock --timeout 1h`
}

func (c *mccCommand) run(env *environment) (report.Report, error) {
	session := env.begin(c.Search, lang.DefaultStrategy)
	defer session.end()
	name := c.Examination.name
	if info, err := os.Stat(c.Dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; name the folder that holds model.pnml", c.Dir)
	}
	env.track(func(reason string) report.Report { return report.Contest{Examination: name, Reason: reason} })
	model, err := env.load(filepath.Join(c.Dir, "model.pnml"), modelFlags{})
	if err == nil {
		err = session.keep(c.Keep, model.loaded)
	}
	var result report.Contest
	if err == nil {
		result, err = c.Examination.run(examinationRun{session, model, env, c.Dir, name})
	} else if !env.stoppedBy(err) {
		return nil, err
	}
	if env.stoppedBy(err) {
		result.Reason, err = env.stopped(nil).Reason, nil
	}
	result.Examination = name
	if result.Reason != "" {
		env.tell("rpncheck: " + result.Reason)
	}
	return result, err
}
