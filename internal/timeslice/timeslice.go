// Package timeslice lets a scheduler share processors and memory among long computations.
//
// Every long loop calls Poll, which tells it when its context has ended. If the context carries a
// Grant, Poll is also where the loop waits while others have their turn, so a computation is paused
// and resumed without being written for that. Without a Grant nothing ever waits.
package timeslice

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// A Grant is the processors and the memory that one computation may use just now. It starts with none.
type Grant struct {
	workers atomic.Int32
	memory  atomic.Int64
	mu      sync.Mutex
	// resumed is closed when the grant gets a worker. It is nil unless somebody waits for that.
	resumed chan struct{}
}

type grantKey struct{}

// With returns a context whose computation runs under g.
func With(ctx context.Context, g *Grant) context.Context {
	return context.WithValue(ctx, grantKey{}, g)
}

// SetWorkers pauses the computation at its next Poll if n is 0, and otherwise lets it go on.
func (g *Grant) SetWorkers(n int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.workers.Store(int32(n)); n > 0 && g.resumed != nil {
		close(g.resumed)
		g.resumed = nil
	}
}

// SetMemory sets the bytes that the computation may hold.
func (g *Grant) SetMemory(bytes int64) { g.memory.Store(bytes) }

// Poll waits until it is the turn of the computation, and returns why ctx has ended, or nil.
func Poll(ctx context.Context) error {
	if g, ok := ctx.Value(grantKey{}).(*Grant); ok && g.workers.Load() == 0 {
		g.await(ctx)
	}
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}

func (g *Grant) await(ctx context.Context) {
	g.mu.Lock()
	if g.workers.Load() > 0 {
		g.mu.Unlock()
		return
	}
	if g.resumed == nil {
		g.resumed = make(chan struct{})
	}
	resumed := g.resumed
	g.mu.Unlock()
	select {
	case <-resumed:
	case <-ctx.Done():
	}
}

// Workers returns how many of so many threads the computation may keep busy just now.
func Workers(ctx context.Context, most int) int {
	if g, ok := ctx.Value(grantKey{}).(*Grant); ok {
		return min(max(int(g.workers.Load()), 1), most)
	}
	return most
}

// Memory returns how much of so many bytes the computation may hold just now.
func Memory(ctx context.Context, most int64) int64 {
	if g, ok := ctx.Value(grantKey{}).(*Grant); ok && g.memory.Load() > 0 {
		return min(g.memory.Load(), most)
	}
	return most
}

// Grace is how long a computation may take to wind up once its context has ended.
const Grace = 200 * time.Millisecond

// Await waits for done, but for no longer than Grace after ctx has ended. It reports whether done came.
// It guards the time limit against a single step that is too large to poll within.
func Await(ctx context.Context, done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-ctx.Done():
	}
	select {
	case <-done:
		return true
	case <-time.After(Grace):
		return false
	}
}
