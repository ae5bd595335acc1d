// Package build assembles checked nets, whatever format they come in. A reader hands it names,
// arcs and positions. It joins repeated arcs, numbers tokens, and reports what is ill formed, so
// that every format gets the same checks and messages.
package build

// Options change how a model is read.
type Options struct {
	// Defines override constants. A name that the model does not define is an error, unless SharedDefines says
	// that they are meant for several models.
	Defines       map[string]int64
	SharedDefines bool
	// IgnoreConditions reads Declare constraints without their data and time conditions.
	// CountingPatterns gives them the smallest patterns, whose places may grow without end.
	IgnoreConditions, CountingPatterns bool
}
