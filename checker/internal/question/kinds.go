package question

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Run starts in the initial state. In a Lasso the steps from Loop on repeat for ever; if there
// are none, the run stays in its last state.
type Run struct {
	Steps []system.Step
	Lasso bool
	Loop  int
}

// Reach asks whether a state can be reached.
type Reach struct {
	Of[Reachability]
	// Target is the kind of state. If no formula can say that, it is nil and Test says it.
	Target *formula.Formula
	Test   system.Goal
	// OnMarkings says that Test reads only the marking and the forward steps.
	OnMarkings bool
	// Monotone says that Test stays true if a state is given more steps.
	Monotone bool
	// Untraced says that the run will not be shown, so it need not be short, or given at all.
	Untraced bool
}

// Reachability answers Reach. A state that is Found may come without a Run.
type Reachability struct {
	Found bool
	Run   *Run
	// UnderBound says that the run is a shortest one within a bound on firings, beyond which there may be a shorter.
	UnderBound bool
}

// Goal is the test for the states that are looked for.
func (q *Reach) Goal(sys system.System) system.Predicate {
	if q.Target == nil {
		return q.Test(sys)
	}
	return eval.Predicate(sys, q.Target, q.Property)
}

// Prove says that such a state is reached, though no run there is known. If one is wanted, the search for it goes on.
func (q *Reach) Prove(evidence Evidence) {
	if q.Suggest(Reachability{Found: true}, evidence); q.Untraced {
		q.Close()
	}
}

// AnswerByWalk gives a random run as the answer, after cutting out what it can.
func (q *Reach) AnswerByWalk(ctx context.Context, run []system.Step, evidence Evidence) {
	evidence.Reductions = append(evidence.Reductions, "random walks")
	if q.Suggest(Found(run), evidence); !q.Untraced && q.Open() {
		run = play.Shorten(ctx, q.Model.Net, q.Model.Limits.Strategy, run, q.Goal, q.Target == nil)
	}
	q.Answer(Found(run), evidence)
}

// Found is the answer to Reach that has a run.
func Found(steps []system.Step) Reachability {
	return Reachability{Found: true, Run: &Run{Steps: steps}}
}

// Bound asks for the most tokens that some places hold together.
type Bound struct {
	Of[Maximum]
	Places []int
	// Whether says that it is only asked whether there is a most, which then need not fit in a number.
	Whether bool
}

// A Maximum answers Bound.
type Maximum struct {
	Tokens    int64
	Unbounded bool
	// Pump, unless nil, is a lasso that adds to the places Growing in each round.
	Pump    *Run
	Growing []int
}

// CTL asks whether the initial state satisfies a CTL formula.
type CTL struct {
	Of[Truth]
	Formula *formula.Formula
	// ToTerminal asks for a run that goes on into a terminal component, where one can be found.
	ToTerminal bool
}

// LTL asks whether every fair run satisfies an LTL formula.
type LTL struct {
	Of[Truth]
	Formula  *formula.Formula
	Fairness Fairness
}

// A Truth answers CTL and LTL, with a Run if one can show it. In LTL a run that is no lasso is a
// prefix that no continuation can mend.
type Truth struct {
	Holds bool
	Run   *Run
}

// Fairness says which runs count.
type Fairness struct {
	Transitions Strength
	// Forward counts only runs that undo finitely often. Such a run stays for ever in a
	// state with no forward step.
	Forward bool
	// UndosMissing says that the graph has all the forward steps but not all the undos, so it
	// can refute but not prove, and its dead ends need not be deadlocks.
	UndosMissing bool
}

// Everything reports whether every run counts.
func (f Fairness) Everything() bool { return f.Transitions == Unfair && !f.Forward }

// A Strength says when a transition must fire forwards in the end.
type Strength int

// The strengths.
const (
	Unfair Strength = iota
	// Weak is owed to a transition that stays enabled.
	Weak
	// Strong is owed to one that is enabled again and again.
	Strong
)

// Live asks which of some transitions can come to a state after which they never fire forwards.
type Live struct {
	Of[Deaths]
	Transitions []int
	// Thorough asks for all of them, and not just for the first that are found.
	Thorough bool
}

// Deaths answers Live. Run ends where the first of Dying can never fire again.
type Deaths struct {
	Dying []int
	// All says that the other transitions are live.
	All bool
	Run *Run
}

// Level asks how live a transition is.
type Level struct {
	Of[Liveness]
	Transition int
}

// Liveness answers Level, with the numbers of Definition 76 of the thesis.
type Liveness int64

// The levels. In a finite graph, to fire any number of times is to fire on a cycle, which is level 3.
const (
	Dead Liveness = iota
	FinitelyOften
	ArbitrarilyOften
	InfinitelyOften
	AlwaysAgain
)

// Idle asks which of some transitions are in no run to a state that satisfies Final. The answer lists them.
type Idle struct {
	Of[[]int]
	Transitions []int
	Final       *formula.Formula
}

// Consistent asks whether undoing is causally consistent.
type Consistent struct {
	Of[Breach]
}

// A Breach answers Consistent. Clause is 0 if there is none. Otherwise Run leads to the state that
// breaks it, in which Undos cannot be redone or do not commute.
type Breach struct {
	Clause     int
	Run, Undos []system.Step
}

// Census asks for all the reachable markings. The answer has them in the form of system.Marker.
type Census struct {
	Of[[]system.State]
}

// FormulaOf returns that of a question, or nil if it has none.
func FormulaOf(q Question) *formula.Formula {
	switch q := q.(type) {
	case *Reach:
		return q.Target
	case *CTL:
		return q.Formula
	case *LTL:
		return q.Formula
	}
	return nil
}

// Unspreadable says what about a question keeps it from a cluster, or is empty if nothing does.
func Unspreadable(q Question) string {
	switch q := q.(type) {
	case *Reach:
		if q.Target == nil {
			return "a test of single steps"
		}
	case *CTL:
		if q.ToTerminal {
			return "the search for a terminal component"
		}
	case *Bound, *Live:
	case *LTL:
		return "LTL"
	default:
		return "this kind of check"
	}
	return ""
}

// Spreads reports whether the full search for a question is that of a cluster.
func Spreads(q Question) bool { return q.State().Model.Recipe != nil && Unspreadable(q) == "" }
