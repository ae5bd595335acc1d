package lang

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/lang/internal/output"
)

// Write spells a net in a format, or refuses if that cannot say the net.
// The warnings name what is left out besides the net, and what other tools may misread.
func Write(n *Net, to Format) (text []byte, warnings []string, err error) {
	net := n.inner()
	f := formatByEnding(to.ending())
	if f == nil || f.write == nil {
		return nil, nil, fmt.Errorf("nets cannot be written as %q", string(to))
	}
	if f.only != nil && !slices.Contains(f.only, net.Class) {
		return nil, nil, fmt.Errorf("a %s net cannot be written as %s; use %s", net.Class, to.ending(), RPN.ending())
	}
	if net.History != nil && to != RPN {
		return nil, nil, fmt.Errorf("history guards cannot be written as %s; use %s, or convert --classical", to.ending(), RPN.ending())
	}
	out := &output.Text{Net: net}
	if err := f.write(out); err != nil {
		return nil, nil, fmt.Errorf("this net cannot be written as %s: %w", to.ending(), err)
	}
	if to != RPN {
		out.Lose(len(net.Source.Properties) > 0, "the properties")
		out.Lose(len(net.Source.Expects) > 0, "the expect lines")
	}
	out.Lose(to == RPN && needsReload(net), "the expect lines that give the constants other values")
	out.Lose(net.Coloured != nil, "the coloured places and transitions, of which only the instances are written")
	out.Lose(len(net.Source.Definitions) > 0, "the def lines, which are written out where they are used")
	out.Lose(len(net.Source.Constants) > 0, "the constants, whose values are filled in")
	text = []byte(out.String())
	back, err := Parse("output"+to.ending(), text, Options{})
	if err != nil {
		// Not wrapped: its positions are in a text that nobody has.
		return nil, nil, errors.New("this net would not read back from " + to.ending() + ": " + err.Error())
	}
	if !slices.Equal(output.NodeNames(net), output.NodeNames(back.inner())) {
		out.Warn("some places or transitions read back under other names")
	}
	return text, out.Warnings, nil
}
