package syntax

import "github.com/alecthomas/participle/v2/lexer"

// CountedPlaces declares places whose tokens have no names.
type CountedPlaces struct {
	Places []CountedPlace
}

// A CountedPlace may give its capacity and invariant before or after its tokens.
type CountedPlace struct {
	Name           Name
	CapacityFirst  *Expr
	InvariantFirst *Invariant
	Tokens         *Expr
	CapacityLast   *Expr
	InvariantLast  *Invariant
}

// A Weighted is a place with a number, which is 1 if Weight is nil.
type Weighted struct {
	Place  Name
	Weight *Expr
}

// Weights is a list of places with numbers.
type Weights struct {
	List []Weighted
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
	Places []Name
}

// TransitionLabel says what an observer sees of a transition.
type TransitionLabel struct {
	Text Name
}

func (*CountedPlaces) clause()   {}
func (*Take) clause()            {}
func (*Give) clause()            {}
func (*Read) clause()            {}
func (*Inhibit) clause()         {}
func (*Final) clause()           {}
func (*Reset) clause()           {}
func (*TransitionLabel) clause() {}

// Parse reads places with commas between them.
func (c *CountedPlaces) Parse(tokens *lexer.PeekingLexer) (err error) {
	c.Places, err = separated(tokens, ",", (*CountedPlace).Parse)
	return err
}

// Parse reads "p = 2 capacity 3 invariant <= 4", of which only the name is needed.
func (c *CountedPlace) Parse(tokens *lexer.PeekingLexer) (err error) {
	if err = c.Name.parseListed(tokens); err == nil {
		c.CapacityFirst, c.InvariantFirst, err = placeLimits(tokens)
	}
	if err == nil {
		c.Tokens, err = exprAfter(tokens, "=")
	}
	if err == nil {
		c.CapacityLast, c.InvariantLast, err = placeLimits(tokens)
	}
	return err
}

func placeLimits(tokens *lexer.PeekingLexer) (capacity *Expr, invariant *Invariant, err error) {
	if capacity, err = exprAfter(tokens, "capacity"); err == nil && accept(tokens, "invariant") {
		invariant = &Invariant{}
		err = invariant.Parse(tokens)
	}
	return capacity, invariant, err
}

// Parse reads "p" or "p: 2".
func (w *Weighted) Parse(tokens *lexer.PeekingLexer) (err error) {
	if err = w.Place.parseListed(tokens); err == nil {
		w.Weight, err = exprAfter(tokens, ":")
	}
	return err
}

// Parse reads "p, q: 2".
func (w *Weights) Parse(tokens *lexer.PeekingLexer) (err error) {
	w.List, err = separated(tokens, ",", (*Weighted).Parse)
	return err
}

// Parse is that of Weights.
func (t *Take) Parse(tokens *lexer.PeekingLexer) error { return (*Weights)(t).Parse(tokens) }

// Parse is that of Weights.
func (g *Give) Parse(tokens *lexer.PeekingLexer) error { return (*Weights)(g).Parse(tokens) }

// Parse is that of Weights.
func (r *Read) Parse(tokens *lexer.PeekingLexer) error { return (*Weights)(r).Parse(tokens) }

// Parse is that of Weights.
func (i *Inhibit) Parse(tokens *lexer.PeekingLexer) error { return (*Weights)(i).Parse(tokens) }

// Parse is that of Weights.
func (f *Final) Parse(tokens *lexer.PeekingLexer) error { return (*Weights)(f).Parse(tokens) }

// Parse reads "p, q".
func (r *Reset) Parse(tokens *lexer.PeekingLexer) (err error) {
	r.Places, err = separated(tokens, ",", (*Name).parseListed)
	return err
}

// Parse reads a name.
func (l *TransitionLabel) Parse(tokens *lexer.PeekingLexer) error { return l.Text.parseListed(tokens) }
