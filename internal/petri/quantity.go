package petri

// A Quantity is a number that can be read off a state of a net. Facts read as 1
// or 0. Properties are built from quantities, and every class of net measures them.
type Quantity struct {
	Kind QuantityKind
	// Kind says which of these indices are in use.
	Place, Token, Transition, Type int
	Bond                           Bond
	// With Single set, only the steps of Transition that have Binding are meant.
	Binding      uint64
	Single, Undo bool
}

// A QuantityKind says what a Quantity measures.
type QuantityKind int

// The kinds of quantity.
const (
	// TokenCount is the number of tokens in Place.
	TokenCount QuantityKind = iota
	// TokenIn says whether Token lies in Place.
	TokenIn
	// BondIn says whether Bond exists and lies in Place.
	BondIn
	// Bonded says whether Bond exists.
	Bonded
	// Fired is the number of occurrences of Transition that are not undone.
	Fired
	// AtInitial says whether the marking is the initial one.
	AtInitial
	// TypeCount is the number of tokens of Type in Place.
	TypeCount
	// PlaceAtInitial says whether Place holds just what it did at first.
	PlaceAtInitial
	// Dead says that nothing can fire, now or after waiting. Only timed nets measure it.
	Dead
	// MonitorCell is the cell, numbered by Place, in which a net with guards sums up its history.
	MonitorCell
	// Together says whether the ends of Bond are in one molecule.
	Together
	// BindingFired is how often a Single step has fired, less how often it was undone.
	BindingFired
	// JustTaken is 0 unless the latest step fired Transition, or with Undo set undid it. Then it is 1, or
	// 2 if it was 1 before, so that taking the step again can be told from staying where one is.
	JustTaken
	// AllTokens is the number of tokens in the marking, or the largest int64 if that is less. Reversing nets do not measure it.
	AllTokens
)

// OfRun reports whether q follows from the steps so far, and not from the marking.
func (q Quantity) OfRun() bool {
	return q.Kind == Fired || q.Kind == BindingFired || q.Kind == JustTaken
}
