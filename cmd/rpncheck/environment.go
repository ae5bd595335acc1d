package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"syscall"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/lang"
)

// An environment is what a command may use besides its flags.
type environment struct {
	// ctx ends at the time limit, Ctrl-C or SIGTERM.
	ctx                context.Context
	asJSON, onTerminal bool
	progress           *terminal.Meter
	// cluster is nil without --cluster.
	cluster *search.Cluster
	// maxTokens is that of the search flags.
	maxTokens int64

	// mu guards the rest, which a command shares with supervise.
	mu             sync.Mutex
	stdout, stderr *terminal.Printer
	phase          string
	known          func(reason string) report.Report
	// sweep is nil unless one is under way.
	sweep *sweeping
	// printing says that the report has begun, and that stdout belongs to it alone.
	printing bool
}

func newEnvironment(stdout, stderr io.Writer) *environment {
	return &environment{
		stdout: terminal.NewPrinter(stdout), stderr: terminal.NewPrinter(stderr),
		onTerminal: terminal.Is(stdout), progress: terminal.NewMeter(stderr),
	}
}

func (env *environment) locked(change func()) {
	env.mu.Lock()
	defer env.mu.Unlock()
	change()
}

// finish prints what a command has returned. The report is rendered whole before any of it is
// printed, so that a time limit during the rendering leaves no half of it.
func (env *environment) finish(result report.Report, err error) exitStatus {
	env.progress.Stop()
	if result == nil && env.stoppedBy(err) {
		result, err = env.stopped(nil), nil
	}
	env.settle(result)
	env.enter("the results were being printed")
	text := env.render(result, err)
	env.locked(func() {
		env.printing = true
		if stopped, ok := result.(report.Stopped); ok {
			env.noteStop(stopped)
		}
	})
	writeErr := env.print(text)
	if err != nil {
		env.complain(err)
	}
	if writeErr == nil {
		return statusOf(result, err)
	}
	if !errors.Is(writeErr, syscall.EPIPE) {
		env.complain(fmt.Errorf("cannot write the results: %w", writeErr))
	}
	return statusMachine
}

func (env *environment) render(result report.Report, err error) []byte {
	return env.stdout.Render(func(out *terminal.Printer) {
		if env.asJSON {
			report.WriteJSON(out, result, err)
		} else if result != nil {
			result.WriteText(out)
		}
	})
}

func (env *environment) print(text []byte) error {
	_, _ = env.stdout.Raw().Write(text) // Flush returns the first error.
	return env.stdout.Flush()
}

// noteStop says why a command ended early, unless its report is about to say so on the terminal.
// The caller holds the lock.
func (env *environment) noteStop(stopped report.Stopped) {
	if stopped.Known != nil || !env.onTerminal {
		env.writeMessage("rpncheck: " + stopped.Reason)
	}
}

// showsEarly says that results are printed as they come. Programs get them in a fixed order instead.
func (env *environment) showsEarly() bool { return env.onTerminal && !env.asJSON && env.sweep == nil }

// show prints a part of the results at once. The caller holds the lock.
func (env *environment) show(text []byte) {
	env.progress.Suspend(func() { _ = env.print(text) }) // The last flush reports an error.
}

// announce prints a line at once, for a command that goes on running.
func (env *environment) announce(line string) {
	env.locked(func() { env.show(env.stdout.Render(func(out *terminal.Printer) { out.Linef("%s", line) })) })
}

// complain prints an error. Diagnostics start with their position, so that editors find it.
func (env *environment) complain(err error) {
	if _, ok := errors.AsType[lang.Diagnostics](err); ok {
		env.tell(err.Error())
		return
	}
	env.tell(fmt.Sprint("rpncheck: ", err))
}

// tell prints a message, and in a sweep only the first time.
func (env *environment) tell(message string) {
	env.locked(func() {
		if env.sweep != nil {
			if env.sweep.told[message] {
				return
			}
			env.sweep.told[message] = true
		}
		env.writeMessage(message)
	})
}

// writeMessage is tell for a caller that holds the lock.
func (env *environment) writeMessage(message string) {
	env.progress.Suspend(func() {
		env.stderr.Lines(strings.TrimRight(message, "\n"))
		_ = env.stderr.Flush() // There is nowhere left to report this.
	})
}
