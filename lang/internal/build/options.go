// Package build assembles checked nets, whatever format they come in. A reader hands it names,
// arcs and positions. It joins repeated arcs, numbers tokens, and reports what is ill formed, so
// that every format gets the same checks and messages.
package build

// Options are those of package lang, which documents them.
type Options struct {
	Defines          map[string]int64
	IgnoreConditions bool
	SharedDefines    bool
	CountingPatterns bool
	ReadFile         func(path string) ([]byte, error)
}
