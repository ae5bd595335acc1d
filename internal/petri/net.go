// Package petri has the checked net that readers make and all other packages work on, and the
// operations that need nothing but a net: unfolding variables, scaling times, the workflow test and
// the fingerprint. It knows no file format and no firing rule.
package petri

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/source"
)

// A Net is a checked model. Its parts refer to each other by index into the
// slices below. Treat it as read-only: every other package relies on the checks
// made while loading.
type Net struct {
	Name  string
	Class Class
	// Format is what the net was read from: ".rpn", ".lp", "PNML", "TAPAAL" or "Declare".
	Format string
	// Strategy is the file's default reversal strategy.
	Strategy    Strategy
	Places      []Place
	Tokens      []Token
	Transitions []Transition
	Types       []Type
	// Bonds are the bonds of the initial marking.
	Bonds []Bond
	// FinalMarkings are where a process model is meant to end, as a weight per place.
	FinalMarkings [][]Arc
	// History has the guards of a place/transition net, or is nil if there are none. A
	// token-history net always has it.
	History *guard.Monitor
	// Occurrences is the structure of a structured occurrence net.
	Occurrences *occurrence.Level
	// Warnings describe what is legal but probably not meant.
	Warnings []source.Diagnostic
	// Properties and Expects are the file's property and expect lines, which package props resolves.
	Properties []PropertyLine
	Expects    []ExpectLine
	// UnreadQueries names the queries of a TAPAAL project that Properties lacks. Each has a warning.
	UnreadQueries []string

	// Constants has the value of each constant of the model.
	Constants map[string]int64
	// Parser is nil for a net that no reader made.
	Parser Parser
	// Declare is the specification that the net was made from, or nil.
	Declare Specification
	// Values has the datum of each token.
	Values []data.Value
}

// A Class is a kind of net, with its own firing rule.
type Class int

// The classes of net.
const (
	Reversing Class = iota
	PlaceTransition
	Timed
	TokenHistory
	// Structured is the class of structured occurrence nets. Places are their conditions, and
	// transitions the smallest sets of events that must occur together.
	Structured
)

var classWords = []string{Reversing: "reversing", PlaceTransition: "pt", Timed: "timed", TokenHistory: "token-history", Structured: "son"}

// ClassWords returns the spelling of each class, in the order of the constants.
func ClassWords() []string { return slices.Clone(classWords) }

// String returns "reversing", or the word that follows the name of the net in a model.
func (c Class) String() string {
	if c >= 0 && int(c) < len(classWords) {
		return classWords[c]
	}
	return fmt.Sprintf("Class(%d)", int(c))
}

// A Place holds tokens.
type Place struct {
	Name string
	// Alias is another name that properties may use, such as the id in a PNML file.
	Alias string
	// Tokens is the initial count, in classes whose tokens have no names.
	Tokens int64
	// Capacity, unless 0, is the most that a step may leave here. It is at least Tokens.
	Capacity int64
	// MaxAge, unless nil, is the invariant of a timed net: time cannot pass if a token here would get older.
	MaxAge *int64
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
	Name string
	// Alias is another name that properties and traces may use.
	Alias string
	// Label is what an observer sees. Empty means the name.
	Label        string
	In, Out      []Arc
	Irreversible bool
	// Variables are those on the arcs, in the order of their declaration.
	Variables []Variable
	// When and UndoWhen are nil if there is no such condition.
	When, UndoWhen *Condition
	// Read needs its weight in the place, which In may take too; Inhibit needs less than
	// its weight. Reset empties places after In is taken and before Out is added. Each
	// list names a place at most once.
	Read, Inhibit []Arc
	Reset         []int
	// Timed are the in and transport arcs of a timed net, which In and Out sum up. No time
	// passes while an Urgent transition is enabled.
	Timed  []TimedArc
	Urgent bool
}

// An Arc joins a transition to a place. No list holds an entry twice.
type Arc struct {
	Place int
	// Weight is at least 1 in classes whose tokens have no names.
	Weight int64
	// Tokens are the named tokens, the ends of Bonds included.
	Tokens []int
	Bonds  []Bond
	// AbsentTokens and AbsentBonds must not be in the place. In arcs only.
	AbsentTokens []int
	AbsentBonds  []Bond
}

// WeightAt returns the weight of the arc at a place, or 0 if there is none.
func WeightAt(arcs []Arc, place int) int64 {
	for _, arc := range arcs {
		if arc.Place == place {
			return arc.Weight
		}
	}
	return 0
}
