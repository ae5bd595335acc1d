package system

import "errors"

// A Growing system may have ever more tokens.
type Growing interface {
	// FindPump returns a part of a run from start that adds tokens and takes none, or nil.
	FindPump(start State, run []Step) *Pump
}

// ErrTooManyTokens marks the error of a step after which a count would not fit in any packing.
var ErrTooManyTokens = errors.New("more than 2^63-1 tokens")

// A Pump is the steps from From up to To of some run. If it is Proved, they can be
// repeated for ever, and Places grow with each round.
type Pump struct {
	From, To int
	Places   []int
	Proved   bool
}

// A Bounder has histories that may grow without end as transitions fire again.
type Bounder interface {
	// Bounded cuts the forward steps that already have maxFires occurrences.
	Bounded(maxFires int) System
	// FirstBound is the least bound worth trying.
	FirstBound() int
}

// A Marker has states that hold more than a marking.
type Marker interface {
	// AppendMarking appends the marking of s to dst, in a form that all the systems
	// of one net share.
	AppendMarking(dst, s State) State
	// MarkingIsState reports whether no two states have the same marking.
	MarkingIsState() bool
}

// A PrefixMarker is a Marker whose markings may be just the start of its states.
type PrefixMarker interface {
	// MarkingBits returns how many bits that is, or 0 if it is not so.
	MarkingBits() int
}

// A Vectorial system has states that are nothing but a count per place.
type Vectorial interface {
	Vectors() Vectors
	// ProbeSum adds up the tokens of some places quickly. It returns nil if the sum might not fit in an int64.
	ProbeSum(places []int) Probe
	// ProbeNeeds tests quickly whether the counts meet all of many needs, which are in the order of their places.
	ProbeNeeds(needs []Need) Probe
	// ProbeExtremes returns a function, safe for concurrent use, for the most tokens in one
	// place of a state and their sum, which stops at the largest int64.
	ProbeExtremes() func(State) (inPlace, inMarking int64)
}

// A Reducible system has other forms that are cheaper to ask. Each method returns nil if there is no such form.
type Reducible interface {
	// Separated returns the same system with stubborn sets. With symmetric set, it also merges the states
	// that differ by swapping tokens which are alike and not among named, if there are such tokens, and says so.
	Separated(symmetric bool, named []int) (sys Separated, merges bool)
	// Relaxed returns rules that reach at least the same counts of tokens. Their steps need not be the same.
	Relaxed() *Vectors
	// Approximated returns a finite system that reaches at least the same markings. Its steps need not be the same.
	Approximated() System
}

// Irreducible has none of those forms. A system embeds it and overrides what it has.
type Irreducible struct{}

// Separated implements Reducible.
func (Irreducible) Separated(bool, []int) (Separated, bool) { return nil, false }

// Relaxed implements Reducible.
func (Irreducible) Relaxed() *Vectors { return nil }

// Approximated implements Reducible.
func (Irreducible) Approximated() System { return nil }

// A Reversible system can undo its steps, and neither makes nor destroys tokens.
type Reversible interface {
	TokenCount() int
	// Quotient returns a finite system that follows forward steps only, yet reaches the
	// same markings by runs as short, and says why. With undos set, its states also
	// list the undos enabled in the states they stand for. It returns nil if there is none.
	Quotient(undos bool) (quotient System, why string)
	// AlwaysUndoable reports whether every state but the initial one is known to have an undo.
	AlwaysUndoable() bool
	// Uncounted returns, if states are a marking and a count per transition, the finite
	// system that undoes as if every count were positive. Otherwise it returns nil.
	Uncounted() System
	// Audited returns a system that has the same runs up to the first breach of causal
	// consistency, and that tells states apart by causal equivalence.
	Audited() Audited
}

// Audited is a system whose undos can be tested state by state. So are its bounded forms.
type Audited interface {
	System
	// NewInspection returns a function, for one goroutine, that gives an undo that cannot
	// be redone, or else two that do not commute, or else nil.
	NewInspection() func(State) []Step
}
