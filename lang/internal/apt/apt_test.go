package apt_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

const sample = `// a comment
.flows t: {p, 2*p, 0*7} -> {3 * 7} [note] /* before
the places */
.name "a net" .type LPN .description "two
lines"
.options size=-1.5, by="x"
.places p[x=1, y="2"] 7
.transitions t[label="é"] u
.initial_marking {2*p, p}
.final_markings {7} {2*7}
`

func TestSample(t *testing.T) {
	formattest.CheckSample(t, "apt", sample,
		"p=3 7 | t label é in p:3 out 7:3 | u | final 7:1 | final 7:2")
}

func TestErrors(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzNet(f *testing.F) { formattest.FuzzExchanged(f, "apt", sample) }
