package source

import (
	"regexp"
	"sync"
)

// Pattern compiles a regular expression on first use, which spares every other command the time.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
