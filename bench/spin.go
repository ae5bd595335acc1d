package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

var (
	spinStates      = regexp.MustCompile(`(\S+) states, stored`)
	spinTransitions = regexp.MustCompile(`(\S+) transitions \(= stored\+matched\)`)
)

// spin builds SPIN's parallel breadth-first verifier for a model and times it, without the build.
func (w *runner) spin(promela string, cores int) (exploration, error) {
	if err := os.WriteFile(filepath.Join(w.dir, "model.pml"), []byte(promela), 0o600); err != nil {
		return exploration{}, err
	}
	pan := w.executable("pan")
	for _, command := range [][]string{
		{"spin", "-o1", "-o2", "-o3", "-a", "model.pml"},
		{"gcc", "-O2", "-DBFS_PAR", "-DNOREDUCE", "-DNOCLAIM", "-DNOBOUNDCHECK", "-o", pan, "pan.c"},
	} {
		if _, err := measure(w.dir, command[0], command[1:]...); err != nil {
			return exploration{}, fmt.Errorf("building SPIN's verifier, which needs spin and gcc: %w", err)
		}
	}
	m, err := w.fastest(pan, "-E", "-w25", fmt.Sprint("-u", cores))
	if err != nil {
		return exploration{}, err
	}
	e := exploration{measurement: m}
	if e.States, err = spinCount(spinStates, m.output); err != nil {
		return e, err
	}
	e.Edges, err = spinCount(spinTransitions, m.output)
	// SPIN counts the arrival at the initial state as a transition.
	e.Edges--
	return e, err
}

// spinCount reads a count from SPIN's report, which writes large ones with an exponent.
func spinCount(pattern *regexp.Regexp, report []byte) (int64, error) {
	match := pattern.FindSubmatch(report)
	if match == nil {
		return 0, fmt.Errorf("no line like %q in SPIN's report:\n%s", pattern, report)
	}
	count, err := strconv.ParseFloat(string(match[1]), 64)
	return int64(count), err
}

// agreesRoughly allows for a parallel SPIN, which keeps only hashes and takes no
// locks: it may miss a few states, or visit a few twice.
func (c counts) agreesRoughly(exact counts) bool {
	near := func(got, want int64) bool { return max(got-want, want-got) <= want/1000 }
	return near(c.States, exact.States) && near(c.Edges, exact.Edges)
}
