package lp_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzLP(f *testing.F) { formattest.FuzzReversing(f, "lp", formattest.SampleLP) }
