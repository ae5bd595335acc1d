package source

import (
	"context"
	"io"

	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A cancellation unwinds a reader whose context has ended. Only Within catches it.
type cancellation struct{ cause error }

// Within runs a reader, and returns the cause as soon as ctx ends. The reader is unwound at its next Poll,
// so that none of its passes ever sees the half-built result of another. Until then it runs on alone,
// which covers the single steps that cannot poll, such as a blocked read. So it must own what it changes.
func Within[T any](ctx context.Context, read func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return read()
	}
	var none, value T
	if ctx.Err() != nil {
		return none, context.Cause(ctx)
	}
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if caught := recover(); caught != nil {
				cancelled, ok := caught.(cancellation)
				if !ok {
					panic(caught)
				}
				err = cancelled.cause
			}
			done <- err
		}()
		value, err = read()
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
}

func poll(ctx context.Context) {
	if err := timeslice.Poll(ctx); err != nil {
		panic(cancellation{err})
	}
}

// Poll ends the reading if the Context has ended. Every long loop of a reader calls it.
func (r *Report) Poll() {
	const interval = 16
	if r.polls++; r.polls%interval == 0 && r.Context != nil {
		poll(r.Context)
	}
}

// PollingReader returns a reader that polls ctx at least once in each megabyte. It is for use inside Within.
func PollingReader(ctx context.Context, from io.Reader) io.Reader { return pollingReader{ctx, from} }

type pollingReader struct {
	ctx  context.Context
	from io.Reader
}

const pollBytes = 1 << 20

func (r pollingReader) Read(p []byte) (int, error) {
	poll(r.ctx)
	return r.from.Read(p[:min(len(p), pollBytes)])
}
