package schedule

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A fake method takes the Level questions whose transition it lists, or all if it lists none.
type fake struct {
	offer Offer
	only  []int
	run   func(ctx context.Context, job *Job) error
}

func (f fake) Offer(q question.Question) (Offer, bool) {
	return f.offer, f.only == nil || slices.Contains(f.only, q.(*question.Level).Transition)
}

func (f fake) Run(ctx context.Context, job *Job) error { return f.run(ctx, job) }

func answerAll(_ context.Context, job *Job) error {
	for _, q := range question.OfKind[*question.Level](job.Questions) {
		q.Answer(question.AlwaysAgain, question.Evidence{})
	}
	return nil
}

func spin(ctx context.Context, _ *Job) error {
	for timeslice.Poll(ctx) == nil {
	}
	return nil
}

func giveUp(context.Context, *Job) error { return nil }

// askEach gives each of n questions about one model a plan of its own.
func askEach(ctx context.Context, methods []Method, n int, then func(i int)) ([]*question.Level, error) {
	model := &question.Model{Allows: question.Reduction}
	questions, plans := make([]*question.Level, n), make([]Plan, n)
	for i := range n {
		questions[i] = &question.Level{Transition: i}
		questions[i].Model = model
		plans[i] = func(_ context.Context, c *Client) error {
			c.Ask(questions[i])
			then(i)
			return questions[i].Outcome().Err
		}
	}
	return questions, Run(ctx, methods, Resources{Workers: 1, Memory: 1 << 30}, plans)
}

func answered(q *question.Level) bool { return q.Outcome().Answered }

func TestEndlessMethodsHoldNobodyUp(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// With one worker, question 1 is answered only if both endless tasks are paused for it.
	methods := []Method{fake{offer: Offer{Stage: Main}, run: spin}, fake{Offer{Stage: Main}, []int{1}, func(ctx context.Context, job *Job) error {
		return errors.Join(timeslice.Poll(ctx), answerAll(ctx, job))
	}}}
	questions, err := askEach(ctx, methods, 2, func(int) { cancel() })
	if err != nil || answered(questions[0]) || !answered(questions[1]) {
		t.Errorf("error %v; answered: %v and %v", err, answered(questions[0]), answered(questions[1]))
	}
}

func TestStagesRunInOrderAndGroupsShare(t *testing.T) {
	var mu sync.Mutex
	var log [][2]int
	logging := func(stage Stage, then func(context.Context, *Job) error) Method {
		return fake{offer: Offer{Stage: stage, Group: 1}, run: func(ctx context.Context, job *Job) error {
			mu.Lock()
			log = append(log, [2]int{int(stage), len(job.Questions)})
			mu.Unlock()
			return then(ctx, job)
		}}
	}
	firstOnly := func(ctx context.Context, job *Job) error { return answerAll(ctx, &Job{Questions: job.Questions[:1]}) }
	questions, err := askEach(t.Context(), []Method{logging(Fallback, answerAll), logging(Main, giveUp), logging(Quick, firstOnly)}, 3, func(int) {})
	if want := [][2]int{{int(Quick), 3}, {int(Main), 2}, {int(Fallback), 2}}; err != nil || !slices.Equal(log, want) {
		t.Errorf("stages and their numbers of questions: %v, want %v; error %v", log, want, err)
	}
	if slices.ContainsFunc(questions, func(q *question.Level) bool { return !answered(q) }) {
		t.Error("a question has no answer")
	}
}

func TestAnErrorCountsOnlyWithoutAnAnswer(t *testing.T) {
	broken := errors.New("broken")
	failing := fake{offer: Offer{Stage: Main}, run: func(context.Context, *Job) error { return broken }}
	if _, err := askEach(t.Context(), []Method{failing, fake{offer: Offer{Stage: Fallback}, run: answerAll}}, 1, func(int) {}); err != nil {
		t.Errorf("with an answer: %v", err)
	}
	if _, err := askEach(t.Context(), []Method{failing}, 1, func(int) {}); !errors.Is(err, broken) {
		t.Errorf("without an answer: %v", err)
	}
}

func TestManyQuestionsOfOnePlanTakeTurns(t *testing.T) {
	var alive, most, runs atomic.Int32
	// Each waits for a question of its own, so it does not keep the worker from the others.
	delegating := fake{offer: Offer{Stage: Simplify, Kind: question.Reduction}, run: func(_ context.Context, job *Job) error {
		now := alive.Add(1)
		defer alive.Add(-1)
		for old := most.Load(); now > old && !most.CompareAndSwap(old, now); {
			old = most.Load()
		}
		inner := &question.Level{}
		inner.Model = &question.Model{}
		runs.Add(1)
		job.Ask(inner)
		return nil
	}}
	model, questions := &question.Model{Allows: question.Reduction}, make([]question.Question, 100)
	for i := range questions {
		questions[i] = &question.Level{}
		questions[i].State().Model = model
	}
	err := Run(t.Context(), []Method{delegating, fake{offer: Offer{Stage: Main}, run: giveUp}}, Resources{Workers: 16, Memory: 1 << 30},
		[]Plan{func(_ context.Context, c *Client) error { c.Ask(questions...); return nil }})
	if err != nil || runs.Load() != 100 || most.Load() > mostAdmitted {
		t.Errorf("%d runs, up to %d at once; error %v", runs.Load(), most.Load(), err)
	}
}
