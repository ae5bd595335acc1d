package maymust

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A node is an abstract state: a marking, and the number of what is remembered of the history.
type node struct {
	marking reversing.Marking
	history int32
}

// An abstraction has finitely many nodes, each of which stands for some states of the net.
type abstraction interface {
	// expand passes on every step that some state of the node may have, with nodes for all the states
	// that it can lead to. With must set, every such state has the step. Forward steps always must.
	// The initial state is the only state of the zero node.
	expand(n node, move func(step system.Step, must bool, targets ...node)) error
}

// A marker lets formulas be read on the markings of nodes.
type marker interface {
	system.System
	State(reversing.Marking) system.State
}

// errTooLarge ends an abstraction that needs more work than it may have, or whose context has ended.
var errTooLarge = errors.New("the abstraction is too large")

// A budget counts work, so that giving up does not depend on the machine.
type budget struct {
	ctx  context.Context
	left int64
	// nextPoll is the value of left at which the context is looked at again.
	nextPoll, polls int64
	// nodes limits each graph.
	nodes int
}

// spend reports whether the work may go on.
func (b *budget) spend(work int) bool {
	if b.left -= int64(work); b.left < b.nextPoll {
		if b.nextPoll = b.left - 1<<12; timeslice.Poll(b.ctx) != nil {
			b.left = 0
		}
	}
	return b.left > 0
}

// poll is for work that is not counted. Once it returns false, whatever is being worked out must be thrown away.
func (b *budget) poll() bool {
	b.polls++
	return b.polls%(1<<12) != 0 || timeslice.Poll(b.ctx) == nil
}

func undoOf(effect *reversing.Effect) system.Step {
	step := effect.Step
	step.Kind = system.Undo
	return step
}

// words numbers sequences of numbers. The empty one is 0.
type words struct {
	all     [][]int32
	numbers map[string]int32
	key     []byte
}

func newWords() *words { return &words{all: [][]int32{nil}, numbers: map[string]int32{"": 0}} }

func (w *words) number(word []int32) int32 {
	w.key = w.key[:0]
	for _, letter := range word {
		w.key = binary.AppendUvarint(w.key, uint64(uint32(letter)))
	}
	number, known := w.numbers[string(w.key)]
	if !known {
		number = int32(len(w.all))
		w.numbers[string(w.key)], w.all = number, append(w.all, slices.Clone(word))
	}
	return number
}

// intersect reports whether two sorted lists have a common member.
func intersect(these, those []int32) bool {
	for len(these) > 0 && len(those) > 0 {
		switch {
		case these[0] == those[0]:
			return true
		case these[0] < those[0]:
			these = these[1:]
		default:
			those = those[1:]
		}
	}
	return false
}

// eachCombination calls visit with one of each list of choices, in every way.
func eachCombination[T any](choices [][]T, visit func([]T)) {
	chosen := make([]T, len(choices))
	var choose func(i int)
	choose = func(i int) {
		if i == len(choices) {
			visit(chosen)
			return
		}
		for _, chosen[i] = range choices[i] {
			choose(i + 1)
		}
	}
	choose(0)
}
