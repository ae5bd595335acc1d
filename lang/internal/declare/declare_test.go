package declare_test

import (
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

func TestLetterAfterAnActivityIsAnAliasOnlyIfAConditionUsesIt(t *testing.T) {
	for line, want := range map[string]string{
		"Existence[Plan B] | |":                       "Existence[Plan B]",
		"Existence[Plan B] |A.cost > 1 |":             "Existence[Plan B]",
		"Existence[Plan B] |LAB.cost > 1 |":           "Existence[Plan B]",
		"Response[Do, Plan B] | |B.cost > 1 |":        "Response[Do, Plan]",
		"Response[Do A, Plan T] | |T.cost > A.cost |": "Response[Do, Plan]",
		"Existence[Plan A] |A.cost > 1 |":             "Existence[Plan A]",
	} {
		net, err := unboxed.Parse("m.decl", []byte("activity Plan\nactivity Plan A\nactivity Do\n"+line), lang.Options{IgnoreConditions: true})
		if err != nil {
			t.Fatal(err)
		}
		if got := net.Constraints(); !slices.Equal(got, []string{want + " (line 4)"}) {
			t.Errorf("%s: got %q", line, got)
		}
	}
}
