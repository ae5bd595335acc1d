package formula

import (
	"fmt"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Verdict answers a Property.
type Verdict int

// Holds and Fails are true of the whole system, however large. Anything less is Unknown.
const (
	Unknown Verdict = iota
	Holds
	Fails
)

// String returns the spelling used in models and in JSON.
func (v Verdict) String() string {
	switch v {
	case Unknown:
		return "unknown"
	case Holds:
		return "holds"
	case Fails:
		return "fails"
	}
	return fmt.Sprintf("Verdict(%d)", int(v))
}

// MarshalText implements encoding.TextMarshaler.
func (v Verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// An Expectation is an expect line of a model, under one of its strategies.
type Expectation struct {
	// Text is the line without its keyword, and Line its number in the file.
	Text string
	Line int
	// File is the imported file that has the line, or empty for the model's own.
	File string
	// Strategy is one that the line names, or else the file's default.
	Strategy     petri.Strategy
	OneOfSeveral bool
	// Net is the model as it is with the Constants of the line.
	Net       *petri.Net
	Constants map[string]int64
	Fair      petri.Fairness
	Subject   Subject
	// A Property is to have the Verdict, or for PropertyValue the Count. The other subjects have only a Count.
	Property Property
	Verdict  Verdict
	Count    int64
}

// A Subject is what an Expectation is about.
type Subject int

// The subjects of expect lines.
const (
	PropertyVerdict Subject = iota
	StateCount
	EdgeCount
	MarkingCount
	PropertyValue
)
