package terminal

import (
	"strings"
	"testing"
)

func TestOnlyOutcomesOnTerminalsAreColoured(t *testing.T) {
	for colour, want := range map[bool]string{false: "fails: x\n  fails: y\n", true: "\x1b[1;31mfails:\x1b[0m x\n  fails: y\n"} {
		var text strings.Builder
		p := NewPrinter(&text)
		p.colour = p.colour || colour
		p.Linef("fails: x")
		p.Indented().Linef("fails: y")
		if err := p.Flush(); err != nil || text.String() != want {
			t.Errorf("got %q and %v, want %q", &text, err, want)
		}
	}
}
