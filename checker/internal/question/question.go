// Package question has what plans ask and methods answer.
//
// A property is broken down into questions of a few kinds, each about one Model. Several methods may
// work on a question at once. Each gives only answers that are certain, so the first one stands.
package question

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// A Question is one of the kinds in this package, by pointer.
type Question interface {
	State() *Status
}

// A Status is the part of a question that does not depend on its kind. It is safe for concurrent use.
type Status struct {
	Model *Model
	// Property names, for messages, the property that the question serves.
	Property string
	// Shadowed says that a full search of the model is under way for the question that this one serves, so it needs none.
	Shadowed bool
	// Simplified says that it restates a question that has had a quick search and simplification, or a part of one.
	Simplified bool

	closed   atomic.Bool
	mu       sync.Mutex
	answered bool
	evidence Evidence
	limit    string
	notes    []string
	err      error
	onClose  []func()
	covered  int
	// coveredTokens is from CoverTokens.
	coveredTokens int64
}

// Evidence says how an answer is known.
type Evidence struct {
	// Reason is empty if a complete search or the run speaks for itself.
	Reason string
	// States is the number of states looked at.
	States int64
	// Reductions names the methods that spared building the whole space, as reports do.
	Reductions []string
}

// Using returns e with one more reduction before the others.
func (e Evidence) Using(reduction string) Evidence {
	if !slices.Contains(e.Reductions, reduction) {
		e.Reductions = slices.Concat([]string{reduction}, e.Reductions)
	}
	return e
}

// With returns e with the states and the reductions of other evidence that it rests on.
func (e Evidence) With(other Evidence) Evidence {
	e.States = max(e.States, other.States)
	for _, reduction := range other.Reductions {
		if !slices.Contains(e.Reductions, reduction) {
			e.Reductions = append(slices.Clip(e.Reductions), reduction)
		}
	}
	return e
}

// State implements Question.
func (s *Status) State() *Status { return s }

// Open reports whether an answer is still wanted.
func (s *Status) Open() bool { return !s.closed.Load() }

// Close ends the work on the question, which keeps any answer that has been suggested.
func (s *Status) Close() {
	s.mu.Lock()
	s.closed.Store(true)
	onClose := s.onClose
	s.onClose = nil
	s.mu.Unlock()
	for _, f := range onClose {
		f()
	}
}

// OnClose has Close call f, or calls it now if the question is closed.
func (s *Status) OnClose(f func()) {
	s.mu.Lock()
	open := s.Open()
	if open {
		s.onClose = append(s.onClose, f)
	}
	s.mu.Unlock()
	if !open {
		f()
	}
}

// WhileOpen returns a context that also ends when the question is closed.
func (s *Status) WhileOpen(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	s.OnClose(cancel)
	return ctx, cancel
}

func (s *Status) ifOpen(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.Open() {
		change()
	}
}

// GiveUp records that a search of the model itself has gone as far as the user's limits allow.
// Limits that a method sets itself are never recorded, since the user could do nothing about them.
func (s *Status) GiveUp(limit string, states int64) {
	s.ifOpen(func() {
		if s.limit = limit; !s.answered {
			s.evidence.States = max(s.evidence.States, states)
		}
	})
}

// GivenUp reports whether GiveUp has been called.
func (s *Status) GivenUp() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.limit != ""
}

// Cover records that a bound on firings has been searched in full without an answer.
func (s *Status) Cover(maxFires int) { s.ifOpen(func() { s.covered = max(s.covered, maxFires) }) }

// CoverTokens records that all the runs within a limit on tokens have been searched without an answer.
func (s *Status) CoverTokens(maxTokens int64) {
	s.ifOpen(func() { s.coveredTokens = max(s.coveredTokens, maxTokens) })
}

// Note adds a remark for the case that the question stays unanswered.
func (s *Status) Note(remark string) {
	s.ifOpen(func() {
		if remark != "" && !slices.Contains(s.notes, remark) {
			s.notes = append(s.notes, remark)
		}
	})
}

// Fail records an error in the model, which counts unless another method answers the question.
func (s *Status) Fail(err error) {
	s.ifOpen(func() {
		if s.err == nil {
			s.err = err
		}
	})
}

// An Outcome is all that is known of a question but its answer.
type Outcome struct {
	Answered bool
	Evidence
	// These are from GiveUp, Cover, CoverTokens, Note and Fail.
	Limit         string
	Covered       int
	CoveredTokens int64
	Notes         []string
	Err           error
}

// Outcome returns what is known so far.
func (s *Status) Outcome() Outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	o := Outcome{Answered: s.answered, Evidence: s.evidence, Limit: s.limit, Covered: s.covered, CoveredTokens: s.coveredTokens, Notes: slices.Clone(s.notes)}
	if !s.answered {
		o.Err = s.err
	}
	return o
}

// Of is the start of a question whose answer is an A.
type Of[A any] struct {
	Status
	answer A
}

// Answer settles the question, unless it is closed.
func (q *Of[A]) Answer(answer A, evidence Evidence) {
	q.Suggest(answer, evidence)
	q.Close()
}

// Suggest gives an answer that is certain but could be better, say by having a run. It stands if no other comes.
func (q *Of[A]) Suggest(answer A, evidence Evidence) {
	q.ifOpen(func() { q.answer, q.evidence, q.answered = answer, evidence, true })
}

// Result returns the answer, if there is one.
func (q *Of[A]) Result() (answer A, answered bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.answer, q.answered
}

// Open returns those of some questions that are still open.
func Open[Q Question](questions []Q) []Q {
	return slices.DeleteFunc(slices.Clone(questions), func(q Q) bool { return !q.State().Open() })
}

// OfKind returns those of some questions that are a Q.
func OfKind[Q Question](questions []Question) (some []Q) {
	for _, q := range questions {
		if q, ok := q.(Q); ok {
			some = append(some, q)
		}
	}
	return some
}
