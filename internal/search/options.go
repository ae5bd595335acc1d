package search

import (
	"runtime"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Options shape and limit a run. The zero value gives the defaults. No result
// depends on Workers, Memory or Store.
type Options struct {
	Strategy petri.Strategy
	// MaxFires cuts a forward step that already has this many occurrences. With 0 the
	// bound is raised for as long as a default budget lasts.
	MaxFires int
	// MaxTokens, unless 0, cuts a step that would leave more tokens than this in the marking. It has no
	// effect on a reversing net, whose tokens are neither made nor destroyed.
	MaxTokens int64
	// MaxStates stops a search at this many states.
	MaxStates int64
	// Workers defaults to the number of processors.
	Workers int
	// Memory, in bytes, is the point past which states move to disk.
	Memory int64
	// Store, unless nil, keeps the searches, and gives what earlier ones found.
	Store *Store
	// Progress is called a few times a second during a long search.
	Progress func(Progress)
}

// Progress is how far a search has come.
type Progress struct {
	Depth         int
	States, Edges int64
	// Memory is in bytes, OnDisk in states.
	Memory, OnDisk int64
	// MaxFires is the bound in force, or 0.
	MaxFires int
}

// DefaultMemory is half of what the machine, or the container, has.
func DefaultMemory() int64 { return installedMemory() / 2 }

var installedMemory = sync.OnceValue(func() int64 {
	const assumed = 4 << 30
	total, err := memlimit.FromSystem()
	if err != nil {
		total = assumed
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		total = min(total, limit)
	}
	return int64(total)
})

// on drops a limit on tokens that does not apply to a system.
func (o Options) on(sys system.System) Options {
	if o.MaxTokens != 0 && (o.MaxTokens < 0 || !system.CountsTokens(sys)) {
		o.MaxTokens = 0
	}
	return o
}

func (o Options) scratchParent() string {
	if o.Store == nil {
		return ""
	}
	return o.Store.folder.Dir
}

func (o Options) withDefaults() Options {
	if o.Workers <= 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	// A partition has one writer, so more workers would have nothing to do.
	o.Workers = min(o.Workers, store.Partitions)
	o.Memory = GrantedMemory(o.Memory)
	return o
}
