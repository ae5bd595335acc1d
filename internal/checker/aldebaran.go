package checker

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/rpncheck/rpncheck/internal/checker/internal/labelled"
	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// WriteAldebaran writes the whole state graph as .aut, with the labels that Equivalent compares.
// If a limit cuts the graph, that is an error.
func WriteAldebaran(ctx context.Context, w io.Writer, net *lang.Net, opts Options) error {
	sys, err := statespace.New(net, opts.Strategy)
	if err != nil {
		return err
	}
	var alphabet labelled.Alphabet
	g, err := observe(ctx, net, sys, &alphabet, opts)
	if err != nil {
		return fmt.Errorf("only a whole state graph can be written: %w", err)
	}
	edges, out := 0, bufio.NewWriter(w)
	for _, ofState := range g {
		edges += len(ofState)
	}
	fmt.Fprintf(out, "des (0,%d,%d)\n", edges, len(g))
	for from, ofState := range g {
		for _, edge := range ofState {
			label := "+1"
			if edge.Label != labelled.Tick {
				// The format has no escape for its quote.
				label = strings.ReplaceAll(alphabet.Names[edge.Label], `"`, "'")
			}
			fmt.Fprintf(out, "(%d,\"%s\",%d)\n", from, label, edge.To)
		}
	}
	return out.Flush()
}
