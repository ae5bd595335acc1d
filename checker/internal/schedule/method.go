// Package schedule gives every open question its methods, and shares time and memory among them.
//
// A question goes through stages, cheap methods first. Within a stage its methods run side by side,
// each as a task that may serve other questions too. Time is handed out in rounds of growing length
// by stride scheduling (Waldspurger and Weihl): every client has the same share, which it divides
// among the tasks that serve it. A task that loses its turn is paused and not restarted, and one
// whose questions are all closed is ended. See package timeslice for how.
//
// Each method ends by itself, after an amount of work that does not depend on the machine or at one
// of the user's limits, and a question is given up only when all have ended. So without a time limit,
// whether there is an answer does not depend on which method is faster.
package schedule

import (
	"context"

	"github.com/rpncheck/rpncheck/checker/internal/question"
)

// A Method is one way to answer questions. It knows nothing of the others.
type Method interface {
	// Offer says, at little cost, whether the method can take a question, and on what terms.
	// It is asked at each stage until the method has been run on the question.
	Offer(q question.Question) (Offer, bool)
	// Run works on questions about one model until it has answered them, can get no further, or
	// ctx ends. It must call timeslice.Poll often. Its error goes to the questions that stay unanswered.
	Run(ctx context.Context, job *Job) error
}

// An Offer is the terms on which a method takes a question.
type Offer struct {
	Kind  question.Kind
	Stage Stage
	// Weight is the method's share of the time beside the others of a question. 0 stands for 1.
	Weight float64
	// Group, unless 0, lets the questions about one model that have the same group share a task.
	Group int
	// Eager says that a Main task with a Group does not wait for Simplify even if it serves one question.
	Eager bool
	// Parallel tasks can keep several workers busy.
	Parallel bool
	// Stores says that the task's memory grows as it goes, within timeslice.Memory.
	Stores bool
	// Spread tasks keep a whole cluster waiting whenever they pause. So once the other tasks have had
	// their head start, such a task has all the workers until it ends.
	Spread bool
	// UnderTokenLimit lets the method run where the tokens are limited. Such a check is to end soon after the runs
	// within the limit have been covered, so it is for the methods that keep to the limit or visit no states.
	UnderTokenLimit bool
}

// A Stage is when a method starts: once those of the earlier stages have ended.
type Stage int

// The stages.
const (
	// Quick methods take milliseconds. They answer all that is asked of a small model, so its traces are the same in every run.
	Quick Stage = iota
	// Simplify methods put an easier question in the place of one.
	Simplify
	// Main methods do the long work. A task that serves several questions does not wait for Simplify.
	Main
	// Fallback methods are worth their time only if all else has failed.
	Fallback
)

// A Job is what one task is to do. It can ask questions of its own, which then get the task's share of the time.
type Job struct {
	Model     *question.Model
	Questions []question.Question
	*Client
}

// Reweigh changes the weight of the task, for a method that has learnt how promising it is.
func (j *Job) Reweigh(weight float64) { j.scheduler.change(func() { j.task.Weight = weight }) }
