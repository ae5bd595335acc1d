package schedule

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
)

// A Client asks the questions of one plan or task, from one goroutine.
type Client struct {
	scheduler *scheduler
	ctx       context.Context
	// task is nil for a plan.
	task     *task
	starting bool
	requests []*request
	changed  chan struct{}
}

// A request is questions that were asked together. They have one share of their client's time.
type request struct {
	client  *Client
	entries []*entry
	open    int
	// admitted counts the questions that have tasks of their own, and queue has those that wait for that.
	admitted int
	queue    []*entry
	// weight and demand are the request's share of the time, and the sum of the weights of its tasks.
	weight, demand float64
}

// An entry is a question on its way through the stages.
type entry struct {
	question.Question
	request *request
	stage   Stage
	// tried marks the methods that have been given the question.
	tried []bool
	// tasks are those that serve it and have not ended.
	tasks            []*task
	admitted, queued bool
	closed           bool
}

// Ask poses questions and waits until all of them are closed: answered, or given up by every method.
func (c *Client) Ask(questions ...question.Question) {
	c.Pose(questions...)
	c.Wait(func() bool { return false })
}

// Pose hands questions to the methods, and does not wait.
func (c *Client) Pose(questions ...question.Question) {
	s, r := c.scheduler, &request{client: c, open: len(questions)}
	for _, q := range questions {
		e := &entry{Question: q, request: r, tried: make([]bool, len(s.methods))}
		r.entries = append(r.entries, e)
	}
	s.change(func() {
		c.requests, s.requests, s.ready = append(c.requests, r), append(s.requests, r), append(s.ready, r.entries...)
	})
	for _, e := range r.entries {
		e.State().OnClose(func() { s.change(e.close) })
	}
}

// Wait returns once enough says so, which is asked whenever a question closes, or no question
// that was posed is open. Those that are still open are then closed.
func (c *Client) Wait(enough func() bool) {
	s := c.scheduler
	s.change(func() {
		if c.started(); c.task != nil {
			c.task.waiting = true
		}
	})
	for c.ctx.Err() == nil && c.busy() && !enough() {
		select {
		case <-c.changed:
		case <-c.ctx.Done():
		}
	}
	c.withdraw()
	if c.task != nil {
		s.change(func() { c.task.waiting = false })
	}
}

func (c *Client) started() {
	if c.starting {
		c.starting = false
		c.scheduler.starting--
	}
}

func (c *Client) busy() bool {
	c.scheduler.mu.Lock()
	defer c.scheduler.mu.Unlock()
	return slices.ContainsFunc(c.requests, func(r *request) bool { return r.open > 0 })
}

func (c *Client) withdraw() {
	for _, r := range c.requests {
		for _, e := range r.entries {
			e.State().Close()
		}
	}
	if len(c.requests) > 0 {
		c.scheduler.change(func() { c.requests = nil })
	}
}

// close takes a question from its tasks, and ends those that have no other.
func (e *entry) close() {
	e.closed = true
	e.request.open--
	e.release()
	for _, t := range e.tasks {
		if t.serves[e.request]--; t.serves[e.request] == 0 {
			delete(t.serves, e.request)
		}
		if len(t.serves) == 0 {
			t.cancel(errAnswered)
		}
	}
	signal(e.request.client.changed)
}

// release lets the next question of the request have tasks of its own.
func (e *entry) release() {
	r := e.request
	if !e.admitted {
		return
	}
	e.admitted = false
	r.admitted--
	for len(r.queue) > 0 {
		next := r.queue[0]
		if r.queue, next.queued = r.queue[1:], false; !next.closed {
			r.client.scheduler.ready = append(r.client.scheduler.ready, next)
			r.admitted, next.admitted = r.admitted+1, true
			return
		}
	}
}
