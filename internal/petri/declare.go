package petri

import "context"

// A Form is a way to build the net of a specification. All forms accept the same runs.
type Form int

// The forms.
const (
	// CompactForm has one place that all activities read.
	CompactForm Form = iota
	// PaperForm has a place for each activity, and loops in place of read arcs.
	PaperForm
	// PlainForm has in and out arcs only.
	PlainForm
)

// A Synthesis says which net to build for a specification.
type Synthesis struct {
	Form Form
	// Bounded keeps places from counting without end. Guards allows history guards in place of copies of transitions.
	Bounded, Guards bool
}

// A Specification is the Declare constraints that a net was made from. The methods of Net with the same names say what it does.
type Specification interface {
	Activities() int
	Constraints() []string
	WithConstraints(indices []int) *Net
	// Synthesise builds another net for the same constraints. It has no name and no Source.
	Synthesise(ctx context.Context, how Synthesis) (*Net, error)
}

// Activities returns how many of the transitions, from the first on, are activities. That is all
// of them, but for those that end a run of a Declare specification. Copies of one activity share a label.
func (n *Net) Activities() int {
	if n.Declare == nil {
		return len(n.Transitions)
	}
	return n.Declare.Activities()
}

// Constraints names those of the specification that the net was made from, each with its line.
func (n *Net) Constraints() []string {
	if n.Declare == nil {
		return nil
	}
	return n.Declare.Constraints()
}

// WithConstraints returns the net for some of Constraints, by index, or nil if that is too large. It is for a net that has a specification.
func (n *Net) WithConstraints(indices []int) *Net { return n.Declare.WithConstraints(indices) }
