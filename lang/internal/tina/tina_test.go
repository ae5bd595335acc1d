package tina_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

const sample = `# a comment
net {a net}
lb u early
tr t : first [0,w[ p*2K {é \{x\}}?1 r?-3 -> {tr}
tr t : second p r?-2 ->
pl p : label (1M) u*2 -> u?4
pl p (1)
nt n1 1 {a note\\n}
tr never a.b-c?-0 p*0 ->
`

func TestSample(t *testing.T) {
	formattest.CheckSample(t, "net", sample,
		"p=1000001 é {x} r tr a.b-c | t label second in p:2001 out tr:1 read é {x}:1 inhibit r:2 | u label early out p:2 read p:4 | never read a.b-c:1 inhibit a.b-c:1")
}

func TestErrors(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzNet(f *testing.F) { formattest.FuzzExchanged(f, "net", sample) }
