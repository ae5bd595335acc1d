package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/rpncheck/rpncheck/bench/internal/contest"
)

// examinations are those that the mcc command takes.
var examinations = []string{
	"StateSpace", "ReachabilityDeadlock", "OneSafe", "QuasiLiveness", "StableMarking", "Liveness", "UpperBounds",
	"ReachabilityCardinality", "ReachabilityFireability", "CTLCardinality", "CTLFireability", "LTLCardinality", "LTLFireability",
}

// statusUnknown is how rpncheck exits when it has no answer.
const statusUnknown = 3

// instances lists those of a set that -only lets through.
func (w *runner) instances(set string) ([]contest.Instance, error) {
	all, err := contest.Set(w.contest, set)
	return slices.DeleteFunc(all, func(in contest.Instance) bool { return !strings.Contains(in.Name, w.only) }), err
}

// scoreContest scores one run of each examination on each instance of a set.
func scoreContest(w *runner) error {
	instances, err := w.instances(cmp.Or(w.set, "small"))
	if err != nil {
		return err
	}
	if len(instances) == 0 {
		return fmt.Errorf("no instance has %q in its name", w.only)
	}
	chosen := examinations
	if w.examination != "" {
		chosen = []string{w.examination}
	}
	var rows [][]string
	var total contest.Score
	var totalTime time.Duration
	var walls []time.Duration
	for _, instance := range instances {
		dir, err := instance.Unpack(w.dir)
		if err != nil {
			return err
		}
		for _, examination := range chosen {
			score, wall, err := w.examine(instance, dir, examination)
			if err != nil {
				return err
			}
			rows = append(rows, scoreRow(instance.Name, examination, score, wall))
			total = contest.Score{Right: total.Right + score.Right, Wrong: total.Wrong + score.Wrong, Missing: total.Missing + score.Missing}
			totalTime, walls = totalTime+wall, append(walls, wall)
		}
		if err := os.RemoveAll(dir); err != nil {
			return err
		}
	}
	printTable([]string{"Instance", "Examination", "Right", "Wrong", "Missing", "Seconds"}, append(rows, scoreRow("All", "", total, totalTime))...)
	slices.Sort(walls)
	fmt.Printf("\nThe median run took %.3f s, and the longest %s s.\n", walls[len(walls)/2].Seconds(), seconds(walls[len(walls)-1]))
	if total.Wrong > 0 {
		return fmt.Errorf("%d results differ from the agreed ones", total.Wrong)
	}
	return nil
}

// examine runs an examination on an instance that has been unpacked into dir.
func (w *runner) examine(instance contest.Instance, dir, examination string) (contest.Score, time.Duration, error) {
	agreed, err := instance.Answers(examination)
	if err != nil {
		return contest.Score{}, 0, err
	}
	m, err := measure(w.dir, w.rpncheck, "mcc", dir, "--examination", examination, "--timeout", w.timeout.String())
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == statusUnknown {
		err = nil
	}
	return contest.ParseResults(string(m.output)).Score(agreed), m.wall, err
}

func scoreRow(instance, examination string, score contest.Score, wall time.Duration) []string {
	return []string{instance, examination, fmt.Sprint(score.Right), fmt.Sprint(score.Wrong), fmt.Sprint(score.Missing), seconds(wall)}
}
