// Package cluster is how the processes of one job, its ranks, talk to each other.
//
// All that a search needs is one collective operation, in which every rank sends some bytes to every other. MPI
// provides that, starts the ranks and notices a lost one. Only a build with the tag mpi has it.
package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// An Exchange joins the ranks of a job. One goroutine at a time may use it.
type Exchange interface {
	// Rank numbers this process, from 0 to Ranks()-1.
	Rank() int
	Ranks() int
	// AllToAll sends out[r] to each rank r, and returns what each sent here, which is valid until the next call.
	// Every rank must call it, and it waits for them.
	AllToAll(out [][]byte) (in [][]byte)
}

// A Group is the ranks at work on one search. A rank that meets an error cannot just return, since the others
// would wait for it for ever. It notes the error and does no more work, and the next Gather tells them all.
type Group struct {
	Exchange
	ctx context.Context
	// onStop is told why another rank's context has ended.
	onStop           func(error)
	failure, stopped error
}

// NewGroup returns the group of a search that this rank runs under ctx.
func NewGroup(ctx context.Context, x Exchange, onStop func(error)) *Group {
	return &Group{Exchange: x, ctx: ctx, onStop: onStop}
}

// Fail notes an error, which may be nil, for the next Gather.
func (g *Group) Fail(err error) {
	if g.failure == nil {
		g.failure = err
	}
}

// Failed reports whether an error waits for the next Gather.
func (g *Group) Failed() bool { return g.failure != nil }

// GivesUp reports whether this rank has failed, or its context has ended.
func (g *Group) GivesUp() bool { return g.Failed() || g.ctx.Err() != nil }

// Stopped returns why the context of some rank had ended at the last Gather, or nil. All ranks have the same answer.
func (g *Group) Stopped() error { return g.stopped }

// Agree returns the error of the first rank that has one, counting err.
func (g *Group) Agree(err error) error {
	g.Fail(err)
	_, err = Gather(g, struct{}{})
	return err
}

type envelope[T any] struct {
	Value   T      `json:"v,omitzero"`
	Failure string `json:"f,omitempty"`
	Stopped string `json:"s,omitempty"`
}

// Gather gives every rank the value of each, or else the error of the first that has noted one.
func Gather[T any](g *Group, value T) ([]T, error) {
	own, failure := envelope[T]{Value: value}, g.failure
	if g.failure = nil; failure != nil {
		own.Failure = failure.Error()
	}
	cause := context.Cause(g.ctx)
	if cause != nil {
		own.Stopped = cause.Error()
	}
	data, err := json.Marshal(own)
	if err != nil {
		data, _ = json.Marshal(envelope[struct{}]{Failure: err.Error()}) // That is only a string.
	}
	values, err := make([]T, g.Ranks()), error(nil)
	for rank, data := range Share(g, data) {
		var e envelope[T]
		if unread := json.Unmarshal(data, &e); unread != nil {
			e.Failure = "its message cannot be read; every rank must run the same rpncheck"
		}
		switch values[rank] = e.Value; {
		case err != nil || e.Failure == "":
		case rank == 0 && g.Rank() == 0 && failure != nil:
			err = failure
		default:
			err = &rankError{rank, e.Failure}
		}
		if e.Stopped != "" && g.stopped == nil {
			if g.stopped = cause; cause == nil {
				g.stopped = errors.New(e.Stopped)
				g.onStop(g.stopped)
			}
		}
	}
	return values, err
}

// Share gives every rank the bytes of each, valid until the next exchange.
func Share(x Exchange, data []byte) [][]byte {
	out := make([][]byte, x.Ranks())
	for rank := range out {
		out[rank] = data
	}
	return x.AllToAll(out)
}

// A rankError is another rank's. Errors in the model travel in reports, so this is always the machine's.
type rankError struct {
	rank int
	text string
}

func (e *rankError) Error() string { return fmt.Sprintf("on rank %d, %s", e.rank, e.text) }
func (e *rankError) Unwrap() error { return volume.ErrMachine }
