package main

import (
	"context"
	"runtime/debug"
	"time"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/activity"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace"
)

// Under a lower limit the collector would run all the time.
const leastCollectorLimit = 48 << 20

// collectorLimit leaves room for what the collector does not see: the program's code, and the files
// that Badger maps.
func collectorLimit(memory int64) int64 { return max(memory-memory/16-28<<20, leastCollectorLimit) }

// limitMemory returns what a search may use.
func limitMemory(asked byteSize) int64 {
	memory := search.GrantedMemory(int64(asked))
	debug.SetMemoryLimit(collectorLimit(memory))
	return memory
}

// collectOften is for a long search. That has a large heap with few pointers, so collecting costs little and saves much.
func collectOften() { debug.SetGCPercent(20) }

// A session is the searches of a command, under the limits of its flags.
type session struct {
	ctx     context.Context
	options checker.Options
}

// begin limits the memory of the process, and turns flags into options.
func (env *environment) begin(flags searchFlags, strategy lang.Strategy) session {
	memory := limitMemory(flags.Memory)
	if flags.MaxTokens > 0 {
		env.locked(func() { env.maxTokens = int64(flags.MaxTokens) })
	}
	if flags.Progress > 0 {
		env.progress.LogEvery(time.Duration(flags.Progress))
	}
	return session{
		ctx: activity.Watch(env.ctx, env.progress.Show),
		options: checker.Options{
			Options: statespace.Options{
				Strategy:  strategy,
				MaxFires:  int(flags.MaxFires),
				MaxTokens: int64(flags.MaxTokens),
				MaxStates: int64(flags.MaxStates),
				Workers:   int(flags.Workers),
				Memory:    memory,
				Progress:  func(statespace.Progress) { collectOften() },
			},
			NoReduce:    flags.NoReduce,
			Fair:        flags.Fair.transitions,
			FairForward: flags.Fair.forward,
		},
	}
}

// checkTokenLimit warns of a --max-tokens that cannot do for a net what was meant.
func (env *environment) checkTokenLimit(path string, net *petri.Net) {
	var room int64
	if env.locked(func() { room = env.maxTokens }); room == 0 {
		return
	}
	if net.Class == petri.Reversing {
		env.tell("rpncheck: warning: --max-tokens has no effect on " + path + ", since a reversing net neither makes nor destroys tokens")
		return
	}
	for _, place := range net.Places {
		if room -= place.Tokens; room < 0 {
			env.tell("rpncheck: warning: " + path + " starts with more tokens than --max-tokens allows; the limit counts all tokens, not just extra ones")
			return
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

// end closes the store.
func (s *session) end() {
	if s.options.Store != nil {
		_ = s.options.Store.Close() // All is saved by now, and the lock ends with the process anyway.
	}
}
