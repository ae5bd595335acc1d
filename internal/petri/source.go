package petri

// A Parser reads text about a model in that model's scope, so that its constants are known.
// The reader of the model supplies it. Bad input gives a source.Diagnostics.
type Parser interface {
	// ParseTerm reads one expression. Messages call the text origin.
	ParseTerm(origin, text string) (*Term, error)
	// LoadQueries reads a file of properties in the format of another tool.
	LoadQueries(path string) ([]PropertyLine, error)
}

// A PropertyLine is one property line of a model.
type PropertyLine struct {
	Name string
	Body *Term
}

// An ExpectLine is one expect line of a model.
type ExpectLine struct {
	// Text is the line without its keyword, and Line its number in the file.
	Text string
	Line int
	// Strategy is the one the line names, or else the file's default.
	Strategy Strategy
	// Either Outcome is a number and Subject names what is counted, or Outcome
	// names a verdict and Subject is a property, written as SubjectText.
	Subject, Outcome *Term
	SubjectText      string
}
