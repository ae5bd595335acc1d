package schedule

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/activity"
	"github.com/rpncheck/rpncheck/internal/timeslice"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// A task is one method at work on some questions.
type task struct {
	Offer
	method  Method
	model   *question.Model
	entries []*entry
	// serves counts its open questions by request.
	serves map[*request]int
	ctx    context.Context
	cancel context.CancelCauseFunc
	grant  timeslice.Grant
	// search is the latest that a search of the task has told.
	search atomic.Pointer[activity.Search]
	client *Client
	made   time.Time
	// waiting says that it waits for questions of its own, and needs no worker.
	started, waiting bool

	workers int
	weight  float64
	// pass is the time that it has had, divided by its weight. The lowest is next.
	pass float64
}

var errAnswered = errors.New("the questions are closed")

// mostAdmitted limits the questions of one request that have tasks of their own at once. A
// property may ask one for each transition, and each such task may copy the net.
const mostAdmitted = 4

// A group is the key under which questions share a task.
type group struct {
	method, group int
	model         *question.Model
}

// dispatch makes the tasks for the questions that are ready, and returns those that no method is left for.
func (s *scheduler) dispatch() (exhausted []question.Question) {
	for len(s.ready) > 0 {
		seen := map[*entry]bool{}
		ready := slices.DeleteFunc(s.ready, func(e *entry) bool {
			again := seen[e]
			seen[e] = true
			return again || e.closed
		})
		s.ready = nil
		s.share(ready)
		for _, e := range ready {
			s.assign(e)
			busy := e.queued || slices.ContainsFunc(e.tasks, func(t *task) bool { return t.Stage <= e.stage })
			if !busy && e.stage < Fallback {
				e.stage++
				s.ready = append(s.ready, e)
				continue
			}
			if !busy {
				exhausted = append(exhausted, e.Question)
			}
			if !slices.ContainsFunc(e.tasks, func(t *task) bool { return t.Group == 0 }) {
				e.release()
			}
		}
	}
	return exhausted
}

// offer returns the terms on which a method that has not had a question would take it.
func (s *scheduler) offer(e *entry, method int) (Offer, bool) {
	if e.tried[method] {
		return Offer{}, false
	}
	o, ok := s.methods[method].Offer(e.Question)
	if s.Store && o.Kind == question.Reduction {
		o.Stage = Fallback
	}
	o.Weight = cmp.Or(o.Weight, 1)
	ok = ok && (o.UnderTokenLimit || e.State().Model.Limits.MaxTokens == 0)
	allowed := e.State().Model.Allows
	return o, ok && o.Kind <= allowed && (o.Kind != question.Exact || allowed != question.Exact || s.hasTurn(e, method, o.Stage))
}

// hasTurn lets the exact methods go one after another where reductions are off, so that the same one answers in every run.
func (s *scheduler) hasTurn(e *entry, method int, stage Stage) bool {
	for earlier := range method {
		if o, ok := s.methods[earlier].Offer(e.Question); ok && !e.tried[earlier] && o.Kind == question.Exact && o.Stage <= stage {
			return false
		}
	}
	return !slices.ContainsFunc(e.tasks, func(t *task) bool { return t.Kind == question.Exact })
}

// share makes the tasks that may serve several questions.
func (s *scheduler) share(ready []*entry) {
	var order []group
	members, offers := map[group][]*entry{}, map[group]Offer{}
	for _, e := range ready {
		for method := range s.methods {
			o, ok := s.offer(e, method)
			if !ok || o.Group == 0 || o.Stage > e.stage && (o.Stage != Main || e.stage != Simplify) {
				continue
			}
			g := group{method, o.Group, e.State().Model}
			if members[g] == nil {
				order, offers[g] = append(order, g), o
			}
			members[g] = append(members[g], e)
		}
	}
	for _, g := range order {
		if entries := members[g]; len(entries) > 1 || offers[g].Eager || offers[g].Stage <= entries[0].stage {
			s.newTask(g.method, offers[g], entries)
		}
	}
}

// assign makes the tasks that serve one question alone, or queues it for them.
func (s *scheduler) assign(e *entry) {
	for method := range s.methods {
		o, ok := s.offer(e, method)
		if !ok || o.Group != 0 || o.Stage > e.stage || e.queued {
			continue
		}
		if r := e.request; !e.admitted && r.admitted == mostAdmitted {
			e.queued, r.queue = true, append(r.queue, e)
			return
		} else if !e.admitted {
			e.admitted, r.admitted = true, r.admitted+1
		}
		s.newTask(method, o, []*entry{e})
	}
}

func (s *scheduler) newTask(method int, o Offer, entries []*entry) {
	t := &task{Offer: o, method: s.methods[method], model: entries[0].State().Model, entries: entries, serves: map[*request]int{}, pass: s.leastPass(), made: time.Now()}
	t.ctx, t.cancel = context.WithCancelCause(activity.Watch(timeslice.With(s.ctx, &t.grant), func(status activity.Status) { t.search.Store(&status.Search) }))
	t.client = &Client{scheduler: s, ctx: t.ctx, task: t, changed: make(chan struct{}, 1)}
	for _, e := range entries {
		e.tried[method], e.tasks = true, append(e.tasks, t)
		t.serves[e.request]++
	}
	s.tasks = append(s.tasks, t)
}

func (s *scheduler) run(t *task) {
	job := &Job{Model: t.model, Client: t.client}
	for _, e := range t.entries {
		if e.State().Open() {
			job.Questions = append(job.Questions, e.Question)
		}
	}
	var err error
	if len(job.Questions) > 0 {
		err = t.method.Run(t.ctx, job)
	}
	t.client.withdraw()
	for i := 0; i < len(job.Questions) && err != nil; i++ {
		// An error so near the start is one that every method would have to step round.
		if job.Questions[i].State().Fail(err); t.Stage == Quick {
			job.Questions[i].State().Close()
		}
	}
	t.cancel(nil)
	s.change(func() {
		if errors.Is(err, volume.ErrMachine) {
			s.fail(err)
		}
		s.tasks = slices.DeleteFunc(s.tasks, func(other *task) bool { return other == t })
		for _, e := range t.entries {
			e.tasks = slices.DeleteFunc(e.tasks, func(other *task) bool { return other == t })
		}
		s.ready = append(s.ready, t.entries...)
	})
}

// forgetUnstarted drops the tasks that are no longer wanted and never began. It reports whether none is left.
func (s *scheduler) forgetUnstarted() bool {
	s.tasks = slices.DeleteFunc(s.tasks, func(t *task) bool { return !t.started && t.ctx.Err() != nil })
	return len(s.tasks) == 0
}
