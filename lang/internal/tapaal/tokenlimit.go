package tapaal

import (
	"math"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// defaultExtraTokens is the <k-bound> that TAPAAL saves with its examples.
const defaultExtraTokens = "3"

// tokenLimit adds the initial tokens to the extra ones that TAPAAL counts. It returns 0 if extra is no such number,
// which is harmless, since no verdict rests on the limit.
func (r *reader) tokenLimit(extra string) int64 {
	limit, err := strconv.ParseInt(strings.TrimSpace(extra), 10, 64)
	if err != nil || limit < 0 {
		return 0
	}
	for _, place := range r.net.Places {
		r.Report.Poll()
		if place.Tokens > math.MaxInt64-limit {
			return 0
		}
		limit += place.Tokens
	}
	return limit
}

// queryFileLimit is for the queries of a .q file, which have none of their own. TAPAAL's timed engines always run under one.
func (r *reader) queryFileLimit(elements []*xmlread.Element) int64 {
	if r.net.Class != petri.Timed {
		return 0
	}
	for _, e := range elements {
		if e.Name == "k-bound" {
			return r.tokenLimit(e.Attributes["bound"])
		}
	}
	return r.tokenLimit(defaultExtraTokens)
}
