// Rpncheck is a model checker for Petri nets that can run backwards.
// Run "rpncheck --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/volume"
)

const description = `A model checker for Petri nets that can run backwards.

Examples:

	rpncheck examples catalysis
	rpncheck verify catalysis.rpn --prop deadlock-free
	rpncheck compare catalysis.rpn
	rpncheck serve catalysis.rpn

Exit status: 0 everything holds, 1 something fails, 2 bad usage or input, 3 unknown or incomplete, 4 trouble with the machine.`

// A command does its job and returns what to print. It may return both a report
// and an error, if it went on after the error.
type command interface {
	run(env *environment) (report.Report, error)
}

// An environment is what a command may use besides its flags.
type environment struct {
	// ctx ends at the time limit or at Ctrl-C, once the command has begun a session.
	ctx            context.Context
	stdout, stderr *terminal.Printer
	progress       *terminal.Meter
}

type exitStatus int

const (
	statusDone exitStatus = iota
	statusFails
	statusBadInput
	statusUnknown
	statusMachine
)

func main() {
	// A closed pipe is then a failed write like any other.
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(int(run(os.Args[1:], os.Stdout, os.Stderr)))
}

func run(args []string, stdout, stderr io.Writer) exitStatus {
	out := terminal.NewPrinter(stdout)
	env := &environment{ctx: context.Background(), stdout: out, stderr: terminal.NewPrinter(stderr), progress: terminal.NewMeter(stderr)}
	status := execute(args, out, env)
	if err := out.Flush(); err != nil {
		if !errors.Is(err, syscall.EPIPE) {
			env.complain(fmt.Errorf("cannot write the results: %w", err))
		}
		return statusMachine
	}
	return status
}

func execute(args []string, out *terminal.Printer, env *environment) exitStatus {
	var result report.Report
	selected, asJSON, err := parse(args, out)
	if selected != nil {
		result, err = selected.run(env)
	}
	if stopped, ok := errors.AsType[unloaded](err); ok {
		result, err = report.Unloaded{Reason: stopped.Error()}, nil
	}
	if asJSON {
		report.WriteJSON(out, result, err)
	} else if result != nil {
		result.WriteText(out)
	}
	if err != nil {
		_ = out.Flush() // Keeps the message last on a terminal; run reports a failure.
		env.complain(err)
	}
	return statusOf(result, err)
}

// parse returns neither a command nor an error if it has printed help.
func parse(args []string, out *terminal.Printer) (selected command, asJSON bool, err error) {
	var line commandLine
	helped := false
	args = withAliases(args)
	parser := newParser(&line, slices.Concat(args, []string{""})[0],
		kong.Name("rpncheck"),
		kong.Description(description),
		kong.Writers(out.Raw(), io.Discard),
		kong.Exit(func(int) { helped = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.WithHyphenPrefixedParameters(true),
	)
	parsed, err := parser.Parse(args)
	switch {
	case helped:
		return nil, false, nil
	case err != nil:
		// Parsing may have stopped before it came to --json.
		asJSON = slices.Contains(args, "--json") || slices.Contains(args, "--json=true")
		return nil, asJSON, usageError(err)
	}
	return parsed.Selected().Target.Addr().Interface().(command), line.JSON, nil
}

// withAliases rewrites the other ways in which people ask for help or the version.
func withAliases(args []string) []string {
	switch {
	case len(args) > 0 && args[0] == "help":
		return append(slices.Clone(args[1:]), "--help")
	case len(args) > 0 && args[0] == "--version":
		return append([]string{"version"}, args[1:]...)
	}
	return args
}

func usageError(err error) error {
	help := "rpncheck --help"
	if failed, ok := errors.AsType[*kong.ParseError](err); ok && failed.Context != nil && failed.Context.Selected() != nil {
		help = "rpncheck " + failed.Context.Selected().Path() + " --help"
	}
	return fmt.Errorf("%w (see %q)", err, help)
}

func statusOf(result report.Report, err error) exitStatus {
	switch {
	case errors.Is(err, volume.ErrMachine), errors.Is(err, report.ErrWrite), errors.Is(err, errCannotListen):
		return statusMachine
	case err != nil:
		return statusBadInput
	case result == nil, result.Verdict() == formula.Holds:
		return statusDone
	case result.Verdict() == formula.Fails:
		return statusFails
	}
	return statusUnknown
}
