package petri

// A Specification is the Declare constraints that a net was made from. The methods of Net with the same names say what it does.
type Specification interface {
	Activities() int
	Constraints() []string
	WithConstraints(indices []int) *Net
}

// Activities returns how many of the transitions, from the first on, are activities. That is all
// of them, but for the one that ends a run of a Declare specification.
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

// WithConstraints returns the net for some of Constraints, by index. It is for a net that has a specification.
func (n *Net) WithConstraints(indices []int) *Net { return n.Declare.WithConstraints(indices) }
