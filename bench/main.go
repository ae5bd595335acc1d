// Bench runs rpncheck beside a peer on the same machine and prints a Markdown table.
//
//	go run ./bench [flags] SUITE [flags]
//
// The exit status is 1 if a run fails or counts disagree. A missed target shows in the table only.
package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
)

var suites = map[string]func(*workbench) error{
	"reversing": reversing,
}

func main() {
	var w workbench
	flag.IntVar(&w.runs, "runs", 3, "keep the fastest of this many runs")
	flag.IntVar(&w.size, "n", 0, "size of the scalable models (default: the size that the targets are set for)")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "usage: go run ./bench SUITE [flags]\nsuites: %s\n", strings.Join(slices.Sorted(maps.Keys(suites)), ", "))
		flag.PrintDefaults()
	}
	flag.Parse()
	suite := suites[flag.Arg(0)]
	if suite == nil || flag.CommandLine.Parse(flag.Args()[1:]) != nil || flag.NArg() > 0 || w.runs < 1 || w.size < 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(&w, suite); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(w *workbench, suite func(*workbench) error) (err error) {
	if w.dir, err = os.MkdirTemp("", "rpncheck-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(w.dir)) }()
	if err := w.buildRpncheck(); err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d cores, whole process, best of %d.\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), w.runs)
	return suite(w)
}

func printTable(header []string, rows ...[]string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(header, " | "), strings.Repeat("---|", len(header)))
	for _, row := range rows {
		fmt.Printf("| %s |\n", strings.Join(row, " | "))
	}
}
