package search

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/store"
)

// postpone returns the error of this process. A rank must go on to the next exchange, which tells the others, so it gets nil.
func (s *search) postpone(err error) error {
	if s.group == nil {
		return err
	}
	s.group.Fail(err)
	return nil
}

// agree returns the error of the first rank that has one.
func (s *search) agree(err error) error {
	if s.group == nil {
		return err
	}
	return s.group.Agree(err)
}

// gather returns the value of every rank, or the first error that one has postponed.
func gather[T any](s *search, own T) ([]T, error) {
	if s.group == nil {
		return []T{own}, nil
	}
	return cluster.Gather(s.group, own)
}

// failed reports whether this rank has an error that the others do not know yet, and so should do no more.
func (s *search) failed() bool { return s.group != nil && s.group.Failed() }

// stopped returns why the context has ended, on any rank as far as they have agreed, or nil.
func (s *search) stopped() error {
	if s.group != nil {
		return s.group.Stopped()
	} else if s.cancelled.Load() {
		return context.Cause(s.ctx)
	}
	return nil
}

// global returns the ID that a state of this rank has throughout the cluster.
func (s *search) global(id store.ID) store.ID { return id | store.ID(s.rank)<<s.rankShift }

// local undoes global, and reports whether the state is this rank's.
func (s *search) local(id store.ID) (store.ID, bool) {
	return id & (1<<s.rankShift - 1), int(id>>s.rankShift) == s.rank
}
