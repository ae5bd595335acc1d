package lola_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

const sample = `{ a {nested} comment } /* two
lines */
PLACE é.0; SAFE: 3; SAFE 9: a-b;
MARKING é.0, 3: 0, é.0: 2;
TRANSITION */* CONSUME é.0, é.0 : 2, 3: 0; PRODUCE 3: 5;
TRANSITION 3 CONSUME; PRODUCE a-b;
`

func TestSample(t *testing.T) {
	formattest.CheckSample(t, "lola", sample,
		"é.0=3 3 a-b | */* in é.0:3 out 3:5 | 3 out a-b:1")
}

func TestErrors(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzNet(f *testing.F) { formattest.FuzzExchanged(f, "lola", sample) }
