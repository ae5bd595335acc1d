// Package activity carries what a long computation is doing to whoever shows that to the user.
package activity

import (
	"context"
	"time"
)

// Every is how often a status is told.
const Every = 200 * time.Millisecond

// A Status is the work at hand. Whatever is not known is zero.
type Status struct {
	Properties []string
	// Strategy is empty for a net that has only one.
	Strategy, Method string
	Search
}

// Search is how far a breadth-first search has come.
type Search struct {
	Depth int
	// Memory is in bytes, and OnDisk in states.
	States, Memory, OnDisk int64
	MaxFires               int
}

type watcherKey struct{}

// Watch returns a context whose statuses go to watcher, in place of any watcher that ctx has. That must be safe for concurrent use.
func Watch(ctx context.Context, watcher func(Status)) context.Context {
	return context.WithValue(ctx, watcherKey{}, watcher)
}

// Tell passes a status to the watcher of a context, if it has one.
func Tell(ctx context.Context, status Status) {
	if watcher, ok := ctx.Value(watcherKey{}).(func(Status)); ok {
		watcher(status)
	}
}
