package labelled

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// WriteAldebaran writes the whole state graph as .aut, with the labels that Equivalent compares.
// If a limit cuts the graph, that is an error. The warnings name the labels that other tools will misread.
func WriteAldebaran(ctx context.Context, w io.Writer, net *petri.Net, sys system.System, opts search.Options) (warnings []string, err error) {
	var alphabet Alphabet
	g, err := alphabet.Observe(ctx, net, sys, opts)
	if err != nil {
		return nil, fmt.Errorf("only a whole state graph can be written: %w", err)
	}
	edges, out := 0, bufio.NewWriter(w)
	for _, ofState := range g {
		edges += len(ofState)
	}
	fmt.Fprintf(out, "des (0,%d,%d)\n", edges, len(g))
	labels := aldebaranLabels{names: alphabet.Names, spelt: map[Label]string{}, uses: map[string]int{}}
	for from, ofState := range g {
		for _, edge := range ofState {
			fmt.Fprintf(out, "(%d,\"%s\",%d)\n", from, labels.spell(edge.Label), edge.To)
		}
	}
	return labels.warnings, out.Flush()
}

// hiddenBy has the labels that stand for a hidden step, with the tools that read them so.
var hiddenBy = map[string]string{"tau": "mCRL2 and LTSmin", "i": "CADP"}

// aldebaranLabels spells the labels of one file, and notes those that lose their meaning there.
type aldebaranLabels struct {
	names    []string
	spelt    map[Label]string
	uses     map[string]int
	warnings []string
}

func (a *aldebaranLabels) spell(label Label) string {
	if text, ok := a.spelt[label]; ok {
		return text
	}
	text := fmt.Sprint("+", -int64(label))
	if label >= 0 {
		// The format has no escape for its quote.
		text = strings.ReplaceAll(a.names[label], `"`, "'")
	}
	a.spelt[label] = text
	switch a.uses[text]++; {
	case hiddenBy[text] != "":
		a.warnings = append(a.warnings, fmt.Sprintf("the label %s is a hidden step in %s, though rpncheck treats it as visible; rename the transition if it is not meant to be hidden", text, hiddenBy[text]))
	case a.uses[text] == 2:
		a.warnings = append(a.warnings, fmt.Sprintf("different steps are all written as %q, so other tools cannot tell them apart; rename one", text))
	}
	return text
}
