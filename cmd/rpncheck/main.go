// Rpncheck is a model checker for Petri nets that can run backwards. Run "rpncheck --help" for its commands.
//
// Each command is a struct of flags whose run method calls lang, props, statespace and checker, and returns a
// report to print as text or JSON. It runs under one context, which the time limit, Ctrl-C and SIGTERM end. If
// it does not return soon after that, supervise prints what is known in its place.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/lsp"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/volume"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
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
	status := run(interruptible(), os.Args[1:], os.Stdout, os.Stderr)
	volume.RemoveTemporaries(func() { os.Exit(int(status)) })
}

// run carries out a command line. If ctx or the time limit ends it, work may still be going on when it returns.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) exitStatus {
	var unavailable error
	if wantsCluster(args) {
		exchange, leave, err := cluster.Start()
		if unavailable = err; err == nil {
			return runRank(ctx, exchange, leave, args, stdout, stderr)
		}
	}
	env := newEnvironment(stdout, stderr)
	selected, line, err := parse(args, env.stdout)
	if selected != nil && unavailable != nil {
		selected, err = nil, unavailable
	}
	ctx, cancel := line.Timeout.start(ctx)
	defer cancel()
	return env.carryOut(ctx, selected, line, err)
}

// carryOut runs the command that parse has returned, or prints its error.
func (env *environment) carryOut(ctx context.Context, selected command, line commandLine, err error) exitStatus {
	if env.ctx, env.asJSON = ctx, line.JSON; selected == nil {
		return env.finish(nil, err)
	}
	return env.supervise(selected)
}

// parse returns neither a command nor an error if it has printed help.
func parse(args []string, out *terminal.Printer) (selected command, line commandLine, err error) {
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
		return nil, commandLine{}, nil
	case err != nil:
		// Parsing may have stopped before it came to --json.
		asJSON := slices.Contains(args, "--json") || slices.Contains(args, "--json=true")
		return nil, commandLine{JSON: asJSON}, usageError(err, args)
	}
	return parsed.Selected().Target.Addr().Interface().(command), line, nil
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

func statusOf(result report.Report, err error) exitStatus {
	switch {
	case errors.Is(err, statespace.ErrMachine), errors.Is(err, report.ErrWrite), errors.Is(err, errCannotListen):
		return statusMachine
	case errors.Is(err, lsp.ErrNoShutdown):
		return statusFails // as the protocol asks
	case err != nil:
		return statusBadInput
	case result == nil, result.Verdict() == props.Holds:
		return statusDone
	case result.Verdict() == props.Fails:
		return statusFails
	}
	return statusUnknown
}
