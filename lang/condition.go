package lang

// A Condition is a checked when or undo when line.
type Condition struct{}

// Surroundings are the marking in which a Condition is read.
type Surroundings interface {
	// PlaceOf is asked only about the tokens of Condition.Reads.
	PlaceOf(token int) int
}

// Reads lists the tokens whose place the condition may ask for.
func (c *Condition) Reads() []int { return nil }

// NewTest returns the condition as a function for one goroutine. binding has a token
// for each of the transition's Variables.
func (c *Condition) NewTest() func(binding []int, in Surroundings) (bool, error) { return nil }
