package lang

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Notation is a format that nets can be written in.
type Notation string

// The notations.
const (
	RPN  Notation = "rpn"
	PNML Notation = "pnml"
	LP   Notation = "lp"
)

// Ending returns the usual ending of a file, with its dot.
func (n Notation) Ending() string { return "." + string(n) }

// A draft is the text being written for a net, and what that text leaves out.
type draft struct {
	strings.Builder
	net      *petri.Net
	warnings []string
}

// writers holds, for each class, the notations that can say it.
var writers = map[petri.Class]map[Notation]func(*draft) error{
	petri.Reversing:       {RPN: writeReversingRPN, LP: writeReversingFacts},
	petri.PlaceTransition: {RPN: writePTRPN, PNML: writePTPNML},
	petri.Structured:      {RPN: writeSON},
	petri.TokenHistory:    {RPN: writePTRPN},
	petri.Timed:           {RPN: writePTRPN},
}

// Write spells net in a notation, or refuses if that cannot say the net.
// The warnings name what is left out besides the net, and what other tools may misread.
func Write(net *petri.Net, to Notation) (text []byte, warnings []string, err error) {
	write := writers[net.Class][to]
	if write == nil {
		return nil, nil, fmt.Errorf("a %s net cannot be written as %s; use %s", net.Class, to.Ending(), RPN.Ending())
	}
	if net.History != nil && to != RPN {
		return nil, nil, fmt.Errorf("history guards cannot be written as %s; use %s, or convert --classical", to.Ending(), RPN.Ending())
	}
	d := &draft{net: net}
	if err := write(d); err != nil {
		return nil, nil, fmt.Errorf("this net cannot be written as %s: %w", to.Ending(), err)
	}
	if to == RPN {
		d.propertyLines()
	} else {
		d.lose(len(net.Source.Properties) > 0, "the properties")
		d.lose(len(net.Source.Expects) > 0, "the expect lines")
	}
	d.lose(len(net.Source.Constants) > 0, "the constants, whose values are filled in")
	text = []byte(d.String())
	back, err := Parse("output"+to.Ending(), text, Options{})
	if err != nil {
		// Not wrapped: its positions are in a text that nobody has.
		return nil, nil, errors.New("this net would not read back from " + to.Ending() + ": " + err.Error())
	}
	if !slices.Equal(nodeNames(net), nodeNames(back)) {
		d.warn("some places or transitions read back under other names")
	}
	return text, d.warnings, nil
}

func nodeNames(net *petri.Net) []string {
	var names []string
	for _, place := range net.Places {
		names = append(names, place.Name)
	}
	for _, t := range net.Transitions {
		names = append(names, t.Name)
	}
	slices.Sort(names)
	return names
}

func (d *draft) linef(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

func (d *draft) lose(present bool, what string) {
	if present {
		d.warn("the output leaves out " + what)
	}
}

func (d *draft) warn(message string) {
	if !slices.Contains(d.warnings, message) {
		d.warnings = append(d.warnings, message)
	}
}
