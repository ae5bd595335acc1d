package rpn_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzRPN(f *testing.F) { formattest.FuzzReversing(f, "rpn", formattest.SampleRPN) }

func FuzzTypes(f *testing.F) {
	formattest.FuzzWritable(f, "types.rpn", formattest.FromLibrary(f, "water.rpn", "ammonium.rpn", "antennas.rpn")...)
}

func FuzzTimed(f *testing.F) {
	formattest.FuzzWritable(f, "timed.rpn", formattest.FromLibrary(f, "fischer.rpn", "n21.rpn")...)
}

func FuzzGuards(f *testing.F) {
	formattest.FuzzWritable(f, "guards.rpn", formattest.FromLibrary(f, "requests.rpn", "traffic-lights.rpn", "cases.rpn")...)
}

func FuzzSON(f *testing.F) {
	formattest.FuzzWritable(f, "son.rpn", formattest.FromLibrary(f, "son-figure-6.rpn", "son-figure-14.rpn", "son-figure-18.rpn", "son-figure-22.rpn", "son-judgement.rpn")...)
}
