package queries_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestOperatorsOfTheContest(t *testing.T) {
	one, p := "<integer-constant>1</integer-constant>", `<tokens-count><place component="C" id="p"/></tokens-count>`
	for formula, want := range map[string]string{
		"<integer-eq><integer-difference>" + p + one + one + "</integer-difference><integer-product>" + one + one + one + "</integer-product></integer-eq>": `ctl(count("C.p") - (1 + 1) == 1 * 1 * 1)`,
		"<invariant><equivalence><true/><deadlock/></equivalence></invariant>":                                                                              "ctl(AG ((true -> deadlock) and (deadlock -> true)))",
		"<possibility><exclusive-disjunction><true/><false/></exclusive-disjunction></possibility>":                                                         "ctl(EF (not ((true -> false) and (false -> true))))",
		"<impossibility><deadlock/></impossibility>":                                                                                                        "ctl(AG (not deadlock))",
		"<all-paths><negation><next><true/></next></negation></all-paths>":                                                                                  "ltl(not (X true))",
	} {
		text := "<property-set><property><id>a</id><description>any <b>thing</b></description><formula>" + formula + "</formula></property></property-set>"
		if got, err := formattest.LoadQueries(t, "a.xml", text); got != want {
			t.Errorf("%s:\n got %s %v\nwant %s", formula, got, err, want)
		}
	}
}
