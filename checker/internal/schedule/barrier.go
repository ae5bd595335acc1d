package schedule

import "sync"

// A Barrier lets plans that took different times over a first part start their second together, so that
// its questions share searches. Every plan that was added must call Pass or Leave once.
type Barrier struct {
	mu      sync.Mutex
	missing int
	waiting []*Client
	open    chan struct{}
}

// Add counts one more plan, before any has started.
func (b *Barrier) Add() {
	if b.missing++; b.open == nil {
		b.open = make(chan struct{})
	}
}

// Pass waits for the other plans. No task then starts until all that passed have asked again, or ended.
func (b *Barrier) Pass(c *Client) {
	c.scheduler.change(c.started)
	b.mu.Lock()
	b.waiting = append(b.waiting, c)
	b.mu.Unlock()
	b.Leave()
	select {
	case <-b.open:
	case <-c.ctx.Done():
	}
}

// Leave is for a plan that has no second part.
func (b *Barrier) Leave() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.missing--; b.missing > 0 {
		return
	}
	for _, c := range b.waiting {
		c.scheduler.change(func() {
			c.starting = true
			c.scheduler.starting++
		})
	}
	close(b.open)
}
