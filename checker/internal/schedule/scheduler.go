package schedule

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/activity"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// Resources are what a scheduler has to share.
type Resources struct {
	Workers int
	Memory  int64
	// Store says that the searches are kept. A store serves one search at a time, and since it is
	// the plain search that is to be kept, reductions get only what that leaves.
	Store bool
	// Cluster says that other ranks may take part, which a task must not leave waiting.
	Cluster bool
}

// A Plan breaks a property down into questions, and turns their answers into a result.
type Plan func(ctx context.Context, client *Client) error

// A scheduler is run by one goroutine, its loop. The others change it under mu and then wake the loop.
type scheduler struct {
	Resources
	methods []Method
	ctx     context.Context
	abort   context.CancelCauseFunc
	wake    chan struct{}

	mu sync.Mutex
	// starting counts the plans that have not yet asked anything. Until all have, no task
	// starts, so that their first questions can share searches.
	starting int
	// plans counts those that have not ended.
	plans    int
	requests []*request
	tasks    []*task
	// ready are the questions that may move on to more methods.
	ready []*entry
	err   error
}

// A round starts short, so that every method is soon tried, and grows, so that switching costs little.
const firstRound, longestRound = time.Millisecond, 32 * time.Millisecond

// Run carries out plans side by side, and returns the first error. If ctx ends, every question is
// closed. A plan or task that is then still busy after timeslice.Grace is left to end by itself,
// unless there is a store for it to save or a cluster to release.
func Run(ctx context.Context, methods []Method, resources Resources, plans []Plan) error {
	s := &scheduler{Resources: resources, methods: methods, wake: make(chan struct{}, 1), starting: len(plans), plans: len(plans)}
	s.ctx, s.abort = context.WithCancelCause(ctx)
	defer s.abort(nil)
	for _, plan := range plans {
		go s.carryOut(plan)
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		s.loop()
	}()
	if !timeslice.Await(ctx, done) && (s.Store || s.Cluster) {
		<-done
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

func (s *scheduler) carryOut(plan Plan) {
	client := &Client{scheduler: s, ctx: s.ctx, starting: true, changed: make(chan struct{}, 1)}
	err := plan(s.ctx, client)
	client.withdraw()
	s.change(func() {
		client.started()
		s.plans--
		s.fail(err)
	})
}

// ErrAborted is the cause with which the context of a plan ends when another has met an error.
var ErrAborted = errors.New("another check met an error")

// fail ends everything at the first error.
func (s *scheduler) fail(err error) {
	if err != nil && s.err == nil {
		s.err = err
		s.abort(ErrAborted)
	}
}

func (s *scheduler) change(f func()) {
	s.mu.Lock()
	f()
	s.mu.Unlock()
	signal(s.wake)
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (s *scheduler) loop() {
	round, last, told := firstRound, time.Now(), time.Now()
	timer := time.NewTimer(round)
	defer timer.Stop()
	for {
		s.mu.Lock()
		now := time.Now()
		s.charge(now.Sub(last))
		var exhausted []question.Question
		if last = now; s.starting == 0 && s.ctx.Err() == nil {
			exhausted = s.dispatch()
			s.allot(round)
		}
		over := s.plans == 0 && s.forgetUnstarted()
		var status activity.Status
		var busy bool
		if now.Sub(told) >= activity.Every {
			status, busy = s.status()
			told = now
		}
		s.mu.Unlock()
		if over {
			return
		} else if busy {
			activity.Tell(s.ctx, status)
		}
		for _, q := range exhausted {
			q.State().Close()
		}
		select {
		case <-s.wake:
		case <-timer.C:
			round = min(round+round/8, longestRound)
			timer.Reset(round)
		}
	}
}
