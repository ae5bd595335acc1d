package declare_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzDeclare(f *testing.F) {
	formattest.FuzzWritable(f, "decl", formattest.FromLibrary(f, "order.decl")...)
}
