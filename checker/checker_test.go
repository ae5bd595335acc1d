package checker_test

import (
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

func TestAPropertyOfAnotherNetGetsNoVerdict(t *testing.T) {
	var nets [2]*lang.Net
	for i, text := range []string{"place p = a; place q; property stays = invariant(a in p)", "place q; place p = a"} {
		var err error
		if nets[i], err = lang.Parse("m.rpn", []byte(text), lang.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	stays, err := props.Declared(nets[0])
	if err != nil || len(stays) != 1 || stays[0].Name() != "stays" {
		t.Fatal(stays, err)
	}
	if results, err := checker.Verify(t.Context(), nets[0], stays, checker.Options{}); err != nil || results[0].Verdict != props.Holds {
		t.Errorf("on its own net: %v, %v", results, err)
	}
	for _, foreign := range [][]props.Property{stays, {{}}} {
		if results, err := checker.Verify(t.Context(), nets[1], foreign, checker.Options{}); err == nil {
			t.Errorf("on another net: %v", results)
		}
	}
}
