package tapaal_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzTAPAAL(f *testing.F) { formattest.FuzzWritable(f, "tapn", sampleTAPAAL) }

const sampleTAPAAL = `<pnml><shared-place name="S" initialMarking="1" invariant="&lt;= D"/><shared-transition name="t" urgent="false"/>
<constant name="D" value="4"/><net active="true" id="N"><place id="S" name="S"/><place id="q" name="q" initialMarking="0"/>
<transition id="t" name="t"/><arc source="S" target="t" type="transport" inscription="[1,D):1" weight="1"/>
<arc source="t" target="q" type="transport" inscription="[1,D):1"/><arc source="q" target="t" type="tapnInhibitor" weight="2"/></net>
<query active="true" name="Q" query="AG (N.q = 0 or !(S &gt;= 1))"/></pnml>`
