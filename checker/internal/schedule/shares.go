package schedule

import (
	"math"
	"slices"
	"time"

	"github.com/rpncheck/rpncheck/checker/internal/question"
)

// charge adds the time since the last call to the tasks that had workers.
func (s *scheduler) charge(elapsed time.Duration) {
	for _, t := range s.tasks {
		if t.workers > 0 {
			t.pass += float64(t.workers) * elapsed.Seconds() / t.weight
		}
	}
}

// leastPass is where a new task starts, so that it is neither owed time nor owes any.
func (s *scheduler) leastPass() float64 {
	least := math.Inf(1)
	for _, t := range s.tasks {
		if t.workers > 0 {
			least = min(least, t.pass)
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

// weigh divides each client's share among its requests, and each request's among the tasks that serve it.
func (s *scheduler) weigh() {
	s.requests = slices.DeleteFunc(s.requests, func(r *request) bool { return r.open == 0 })
	for _, r := range s.requests {
		r.weight, r.demand = 0, 0
	}
	for _, t := range s.tasks {
		for r := range t.serves {
			r.demand += t.demand(r)
		}
	}
	// A task is older than its own questions, and so than the tasks that serve those.
	for _, t := range s.tasks {
		t.weight = leastWeight
		for r := range t.serves {
			if r.weight == 0 {
				r.weight = r.client.share()
			}
			t.weight += r.weight * t.demand(r) / r.demand
		}
	}
}

const leastWeight = 1e-6

// demand makes all the tasks that one method has for single questions of a request count as one.
func (t *task) demand(r *request) float64 {
	if t.Group == 0 {
		return t.Weight / float64(max(r.admitted, 1))
	}
	return t.Weight
}

// share is the weight of each open request of the client.
func (c *Client) share() float64 {
	weight, open := 1.0, 0
	if c.task != nil {
		weight = c.task.weight
	}
	for _, r := range c.requests {
		if r.open > 0 {
			open++
		}
	}
	return weight / float64(max(open, 1))
}

// allot gives each worker, for one round, to the task that has had the least of its share.
func (s *scheduler) allot(round time.Duration) {
	s.forgetUnstarted()
	s.weigh()
	floor, room := s.leastPass(), s.roomForStoring()
	for _, t := range s.tasks {
		// A task earns no credit while it cannot run.
		if t.workers = 0; t.waiting || !t.started && t.Stores && room <= 0 {
			t.pass = max(t.pass, floor)
		}
	}
	mayRun := func(t *task) bool {
		return !t.waiting && t.ctx.Err() == nil && (t.started || !t.Stores || room > 0 || t.Spread && !s.Store)
	}
	spread := s.dueToSpread(mayRun)
	for range s.Workers {
		var next *task
		var least float64
		for _, t := range s.tasks {
			if !mayRun(t) || t.workers > 0 && !t.Parallel || t != spread && (spread != nil || t.Spread) {
				continue
			}
			if pass := t.pass + float64(t.workers)*round.Seconds()/t.weight; next == nil || pass < least {
				next, least = t, pass
			}
		}
		if next == nil {
			break
		}
		if next.workers++; !next.started {
			if next.started = true; next.Stores {
				room--
			}
			// It reads its grant at its first poll, and must find its memory set by then.
			defer func() { go s.run(next) }()
		}
	}
	s.shareMemory()
	for _, t := range s.tasks {
		t.grant.SetWorkers(t.workers)
	}
}

// headStart is how long the quicker methods have a question to themselves before a cluster takes it.
const headStart = time.Second

// dueToSpread returns the task that is to have all the workers, or nil.
func (s *scheduler) dueToSpread(mayRun func(*task) bool) (due *task) {
	others := slices.ContainsFunc(s.tasks, func(t *task) bool { return !t.Spread && mayRun(t) })
	for _, t := range s.tasks {
		if t.Spread && t.started {
			return t
		} else if due == nil && t.Spread && mayRun(t) && (!others || time.Since(t.made) > headStart) {
			due = t
		}
	}
	return due
}

// leastMemory is worth giving to a task that stores states.
const leastMemory = 64 << 20

// roomForStoring is how many more tasks that store states may start.
func (s *scheduler) roomForStoring() int {
	room := int(max(s.Memory/leastMemory, 2))
	if s.Store {
		room = 1
	}
	for _, t := range s.tasks {
		if t.started && t.Stores {
			room--
		}
	}
	return room
}

// shareMemory gives three quarters to the searches of the user's own models, which must be able to
// finish, and one quarter to the other tasks that store states. If either kind is missing, the other gets all.
func (s *scheduler) shareMemory() {
	var own, others []*task
	for _, t := range s.tasks {
		if t.started && t.Stores && t.Kind == question.Search && !t.model.Derived {
			own = append(own, t)
		} else if t.started && t.Stores {
			others = append(others, t)
		}
	}
	forOthers := s.Memory / 4
	if len(own) == 0 {
		forOthers = s.Memory
	} else if len(others) == 0 {
		forOthers = 0
	}
	for _, t := range own {
		t.grant.SetMemory((s.Memory - forOthers) / int64(len(own)))
	}
	for _, t := range others {
		t.grant.SetMemory(forOthers / int64(len(others)))
	}
}
