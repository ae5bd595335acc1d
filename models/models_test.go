package models_test

import (
	"io/fs"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
)

func TestEveryExpectationIsMet(t *testing.T) {
	entries, err := fs.ReadDir(models.FS, ".")
	if err != nil || len(entries) == 0 {
		t.Fatalf("no models: %v", err)
	}
	for _, entry := range entries {
		t.Run(entry.Name(), func(t *testing.T) {
			text, err := fs.ReadFile(models.FS, entry.Name())
			if err != nil {
				t.Fatal(err)
			}
			net, err := unboxed.Parse(entry.Name(), text, lang.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, warning := range net.Source.Warnings {
				t.Error(warning)
			}
			if net.Source.Format == "Declare" {
				return // That format has no expect lines.
			}
			expectations, err := unboxed.Expectations(net)
			if err != nil {
				t.Fatal(err)
			}
			outcomes, err := trial.Test(t.Context(), net, expectations, checker.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if len(outcomes) == 0 || len(outcomes) != len(expectations) {
				t.Errorf("%d outcomes for %d expect lines", len(outcomes), len(expectations))
			}
			for _, o := range outcomes {
				if o.Met != formula.Holds {
					t.Errorf("line %d: expected %s, got %s: %s", o.Expectation.Line(), o.Expectation.Text(), o.Got, o.Reason)
				}
			}
		})
	}
}
