package lang

// A Net is a checked model. Its parts refer to each other by index into the
// slices below. Treat it as read-only: every other package relies on the checks
// made while loading.
type Net struct {
	Name string
	// Strategy is the file's default reversal strategy.
	Strategy    Strategy
	Places      []Place
	Tokens      []Token
	Transitions []Transition
	// Bonds are the bonds of the initial marking.
	Bonds []Bond
	// Warnings describe what is legal but probably not meant.
	Warnings []Diagnostic
	// Properties and Expects are the file's property and expect lines, which package props resolves.
	Properties []PropertyLine
	Expects    []ExpectLine

	constants map[string]int64
}

// A Place holds tokens.
type Place struct {
	Name string
}

// Nowhere is the Place of a token that is named but never put in a place.
const Nowhere = -1

// A Token is a named token of a reversing net.
type Token struct {
	Name string
	// Place is where the token lies at first, or Nowhere.
	Place int
}

// A Bond joins two different tokens. A is less than B.
type Bond struct {
	A, B int
}

// A Transition has at most one in arc and one out arc per place. In a reversing
// net both sides name the same tokens, at least one, each on one out arc. A token
// may stand on two in arcs or lie Nowhere, and then the transition never fires.
type Transition struct {
	Name         string
	In, Out      []Arc
	Irreversible bool
}

// An Arc joins a transition to a place. No list holds an entry twice.
type Arc struct {
	Place int
	// Tokens are the named tokens, the ends of Bonds included.
	Tokens []int
	Bonds  []Bond
	// AbsentTokens and AbsentBonds must not be in the place. In arcs only.
	AbsentTokens []int
	AbsentBonds  []Bond
}
