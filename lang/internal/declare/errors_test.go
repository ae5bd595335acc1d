package declare_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzDeclare(f *testing.F) {
	formattest.FuzzWritable(f, "decl", append(formattest.FromLibrary(f, "order.decl"),
		"LTL[G(a -> X(!a U \"b c\")) & (last R WX a) <-> F a]\nCo-Existence[a, d]", "Alternate Response[{a, b}, {c, d}]\nExactly2[{a, c}]")...)
}
