package search

import (
	"cmp"
	"math/bits"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/rpncheck/rpncheck/internal/store"
)

// A workerPool shares out tasks between the calling goroutine and size-1 others. A phase
// lasts well under a millisecond, about what it takes to wake a sleeping thread, so
// the others spin for a moment before they sleep.
type workerPool struct {
	// size may change between phases.
	size    int
	current atomic.Pointer[phase]
	wakeUps []chan struct{}
}

// A phase is some tasks that the workers share.
type phase struct {
	task    func(i int)
	workers int
	claimed []atomic.Bool
	left    atomic.Int32
	done    chan struct{}
}

const spinTime = 200 * time.Microsecond

// each runs task(0) to task(n-1) and waits for them.
func (c *workerPool) each(n int, task func(i int)) {
	if n == 1 {
		task(0)
		return
	}
	for len(c.wakeUps) < c.size-1 {
		wakeUp := make(chan struct{}, 1)
		c.wakeUps = append(c.wakeUps, wakeUp)
		go c.serve(len(c.wakeUps), wakeUp)
	}
	p := &phase{task: task, workers: c.size, claimed: make([]atomic.Bool, n), done: make(chan struct{})}
	p.left.Store(int32(n))
	c.current.Store(p)
	for _, wakeUp := range c.wakeUps[:c.size-1] {
		select {
		case wakeUp <- struct{}{}:
		default:
		}
	}
	p.work(0)
	if !spinUntil(func() bool { return p.left.Load() == 0 }) {
		<-p.done
	}
}

// eachPartition runs task for the partitions whose bits are set and returns the first error.
func (c *workerPool) eachPartition(partitions uint64, task func(partition int) error) error {
	if bits.OnesCount64(partitions) == 1 {
		return task(bits.TrailingZeros64(partitions))
	}
	var errs [store.Partitions]error
	c.each(store.Partitions, func(p int) {
		if partitions>>p&1 != 0 {
			errs[p] = task(p)
		}
	})
	return cmp.Or(errs[:]...)
}

func (c *workerPool) serve(worker int, wakeUp chan struct{}) {
	var last *phase
	for range wakeUp {
		for spinUntil(func() bool { return c.current.Load() != last }) {
			if last = c.current.Load(); last == nil {
				return
			} else if worker >= last.workers {
				break
			}
			last.work(worker)
		}
	}
}

// work starts each worker at its own tasks, whose data its cache may still hold,
// and then lets it take the others' from the far end.
func (p *phase) work(worker int) {
	n, workers := len(p.claimed), p.workers
	first, end := worker*n/workers, (worker+1)*n/workers
	for i := first; i < end; i++ {
		p.try(i)
	}
	for back := 1; back <= n-(end-first); back++ {
		p.try((first - back + n) % n)
	}
}

func (p *phase) try(i int) {
	if p.claimed[i].Load() || p.claimed[i].Swap(true) {
		return
	}
	p.task(i)
	if p.left.Add(-1) == 0 {
		close(p.done)
	}
}

func spinUntil(ready func() bool) bool {
	for start := time.Now(); time.Since(start) < spinTime; runtime.Gosched() {
		for range 256 {
			if ready() {
				return true
			}
		}
	}
	return ready()
}

func (c *workerPool) stop() {
	c.current.Store(nil)
	for _, wakeUp := range c.wakeUps {
		close(wakeUp)
	}
	c.wakeUps = nil
}
