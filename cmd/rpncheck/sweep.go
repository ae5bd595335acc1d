package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
)

// sweepFlags are the modelFlags of a command that can run once for each combination of constants.
type sweepFlags struct {
	Strategy         lang.Strategy `placeholder:"NAME" help:"forward, backtrack, causal, out-of-causal or collective (default: the model's)."`
	Define           sweep         `short:"D" placeholder:"NAME=VALUE" help:"Override a const of the model. N=2..6 or N=2,4,8 runs once for each value. May be repeated."`
	IgnoreConditions bool          `help:"Read Declare constraints without their data and time conditions."`
	CSV              string        `name:"csv" placeholder:"FILE" help:"Also write a table with a row for each combination of constants."`
}

// A sweepJob is a command with the files that a sweep writes once for all its runs.
type sweepJob struct {
	once  func(*environment, modelFlags) (report.Report, error)
	page  htmlFlag
	junit junitFlag
	force bool
}

// A sweeping is the state of a sweep that is under way. It changes only under the lock of the environment.
type sweeping struct {
	report.Sweep
	done int
	// told has the messages so far, since most of them are the same in every run.
	told map[string]bool
}

// known is the report of a sweep that is stopped in a run, of which current is known. That may be nil.
func (s *sweeping) known(current report.Report, reason string) report.Sweep {
	known := s.Sweep
	known.Runs = slices.Clone(known.Runs)
	for i := s.done; i < len(known.Runs); i++ {
		known.Runs[i].Result, current = report.Stopped{Reason: reason, Known: current}, nil
	}
	return known
}

func (f sweepFlags) with(constants defines) modelFlags {
	return modelFlags{f.Strategy, constants, f.IgnoreConditions}
}

// run carries out a command once, or as a sweep.
func (f sweepFlags) run(env *environment, job sweepJob) (result report.Report, err error) {
	combinations, err := f.Define.combinations()
	if err == nil && f.CSV != "" {
		err = report.CheckCSVTarget(f.CSV, job.force)
	}
	if err != nil {
		return nil, err
	}
	table := report.Sweep{Names: f.Define.names()}
	for _, constants := range combinations {
		table.Runs = append(table.Runs, report.SweepRun{Constants: constants})
	}
	if f.Define.several() {
		result, err = f.runAll(env, job, &table)
	} else {
		result, err = job.once(env, f.with(combinations[0]))
		table.Runs[0].Result, table.Runs[0].Err = result, err
	}
	if f.CSV != "" && result != nil {
		env.settle(result)
		env.enter(f.CSV + " was being written")
		err = errors.Join(err, table.WriteCSV(f.CSV, job.force))
	}
	return result, err
}

// runAll fills in the runs of a table. One that has an error does not stop the others.
func (f sweepFlags) runAll(env *environment, job sweepJob, table *report.Sweep) (report.Report, error) {
	if err := errors.Join(job.page.check(), job.junit.check()); err != nil {
		return nil, err
	}
	state := &sweeping{Sweep: *table, told: map[string]bool{}}
	env.locked(func() { env.sweep = state })
	var errs []error
	for i, run := range state.Runs {
		env.settle(nil)
		env.enter("")
		if run.Err = context.Cause(env.ctx); run.Err == nil {
			run.Result, run.Err = job.once(env, f.with(run.Constants))
		}
		if run.Result == nil && env.stoppedBy(run.Err) {
			run.Result, run.Err = env.stopped(nil), nil
		}
		if run.Err != nil {
			if !slices.ContainsFunc(errs, func(err error) bool { return err.Error() == run.Err.Error() }) {
				env.tell(fmt.Sprintf("rpncheck: with %s:", petri.SpellConstants(run.Constants)))
				env.complain(run.Err)
			}
			errs = append(errs, run.Err)
		}
		env.locked(func() {
			state.Runs[i], state.done = run, i+1
			env.known = func(reason string) report.Report { return state.known(nil, reason) }
		})
	}
	env.locked(func() { env.sweep = nil })
	*table = state.Sweep
	env.settle(*table)
	var err error
	if len(errs) > 0 {
		err = summedUp(fmt.Errorf("%d of %d runs ended in an error", len(errs), len(table.Runs)), errs)
	}
	return *table, errors.Join(err, job.junit.write(env, table.Suite()), job.page.write(env, *table))
}
