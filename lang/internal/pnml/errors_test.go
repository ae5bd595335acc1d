package pnml_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }
