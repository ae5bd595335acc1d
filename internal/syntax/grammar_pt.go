package syntax

// CountedPlaces declares places whose tokens have no names.
type CountedPlaces struct {
	Places []CountedPlace `parser:"@@ (',' @@)*"`
}

// A CountedPlace may give its capacity and invariant before or after its tokens.
type CountedPlace struct {
	Name           Name       `parser:"@@"`
	CapacityFirst  *Expr      `parser:"('capacity' @@)?"`
	InvariantFirst *Invariant `parser:"@@?"`
	Tokens         *Expr      `parser:"('=' @@)?"`
	CapacityLast   *Expr      `parser:"('capacity' @@)?"`
	InvariantLast  *Invariant `parser:"@@?"`
}

// A Weighted is a place with a number, which is 1 if Weight is nil.
type Weighted struct {
	Place  Name  `parser:"@@"`
	Weight *Expr `parser:"(':' @@)?"`
}

// Weights is a list of places with numbers.
type Weights struct {
	List []Weighted `parser:"@@ (',' @@)*"`
}

type (
	// Take is the in line of a place/transition net.
	Take Weights
	// Give is its out line.
	Give Weights
	// Read needs tokens and leaves them.
	Read Weights
	// Inhibit needs fewer tokens than its weights.
	Inhibit Weights
	// Final is one final marking.
	Final Weights
)

// Reset empties places.
type Reset struct {
	Places []Name `parser:"@@ (',' @@)*"`
}

// TransitionLabel says what an observer sees of a transition.
type TransitionLabel struct {
	Text Name `parser:"@@"`
}

func (*CountedPlaces) clause()   {}
func (*Take) clause()            {}
func (*Give) clause()            {}
func (*Read) clause()            {}
func (*Inhibit) clause()         {}
func (*Final) clause()           {}
func (*Reset) clause()           {}
func (*TransitionLabel) clause() {}
