package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace"
)

// Under a lower limit the collector would run all the time.
const leastCollectorLimit = 48 << 20

// collectorLimit leaves room for what the collector does not see: the program's code, and the files
// that Badger maps.
func collectorLimit(memory int64) int64 { return max(memory-memory/16-44<<20, leastCollectorLimit) }

// A long search has a large heap with few pointers, so collecting often costs little and saves much.
const longRunGarbage = 20

// Tools such as timeout(1) signal both the process and its group. That is one request, not two.
const signalEcho = 100 * time.Millisecond

// A session is the running part of a command, under the limits of its flags.
type session struct {
	ctx     context.Context
	options checker.Options
	release func()
}

// begin starts the clock and listens for Ctrl-C until the search's end is called.
func (env *environment) begin(flags searchFlags, strategy petri.Strategy) session {
	memory := search.GrantedMemory(int64(flags.Memory))
	debug.SetMemoryLimit(collectorLimit(memory))

	ctx, cancel := context.WithCancelCause(context.Background())
	stopClock := func() {}
	if limit := flags.Timeout; limit.duration > 0 {
		ctx, stopClock = context.WithTimeoutCause(ctx, limit.duration, fmt.Errorf("the time limit of %s ran out", limit.text))
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go env.watch(signals, cancel)
	env.ctx = ctx

	return session{
		ctx: ctx,
		options: checker.Options{
			Options: statespace.Options{
				Strategy:  strategy,
				MaxFires:  int(flags.MaxFires),
				MaxStates: int64(flags.MaxStates),
				Workers:   int(flags.Workers),
				Memory:    memory,
				Progress: func(p statespace.Progress) {
					debug.SetGCPercent(longRunGarbage)
					env.progress.Show(p)
				},
			},
			NoReduce:    flags.NoReduce,
			Fair:        flags.Fair.transitions,
			FairForward: flags.Fair.forward,
		},
		release: func() {
			signal.Stop(signals)
			close(signals)
			stopClock()
			cancel(nil)
			env.progress.Erase()
		},
	}
}

// watch cancels the search at the first signal and ends the process at the second.
func (env *environment) watch(signals <-chan os.Signal, cancel context.CancelCauseFunc) {
	var first time.Time
	for range signals {
		if first.IsZero() {
			first = time.Now()
			cancel(errors.New("the run was interrupted"))
		} else if time.Since(first) > signalEcho {
			env.progress.Erase()
			os.Exit(int(statusUnknown))
		}
	}
}

// keep opens the store that the flag names, if any, until the search ends.
func (s *session) keep(flag storeFlag, net *lang.Net) (err error) {
	if flag.Store == "" {
		return nil
	}
	s.options.Store, err = statespace.OpenStore(flag.Store, net, s.options.Options)
	return err
}

func (s *session) end() {
	if s.options.Store != nil {
		_ = s.options.Store.Close() // All is saved by now, and the lock ends with the process anyway.
	}
	s.release()
}
