package report

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

type info struct {
	Name        string         `json:"name"`
	Format      string         `json:"format"`
	Class       string         `json:"class"`
	Strategy    petri.Strategy `json:"strategy"`
	Places      int            `json:"places"`
	Transitions int            `json:"transitions"`
	Arcs        arcCounts      `json:"arcs"`
	// Tokens may pass 64 bits although no place does.
	Tokens     *big.Int   `json:"tokens"`
	Bonds      int        `json:"bonds"`
	Features   []feature  `json:"features"`
	Constants  []constant `json:"constants"`
	Properties []string   `json:"properties"`
	Expects    []string   `json:"expects"`
	Warnings   []warning  `json:"warnings"`
}

type arcCounts struct {
	In      int `json:"in"`
	Out     int `json:"out"`
	Read    int `json:"read"`
	Inhibit int `json:"inhibit"`
	Reset   int `json:"reset"`
}

type constant struct {
	Name  string `json:"name"`
	Value int64  `json:"value"`
}

type warning struct {
	// File is set for an imported file only.
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
}

// NewInfo reports what was read from a model.
func NewInfo(net *petri.Net) Report {
	i := info{
		Name: net.Name, Format: net.Source.Format, Class: net.Class.String(), Strategy: net.Strategy,
		Places: len(net.Places), Transitions: len(net.Transitions), Tokens: new(big.Int), Bonds: len(net.Reversing.Bonds),
		Features: featuresOf(net),
	}
	for _, place := range net.Places {
		i.Tokens.Add(i.Tokens, big.NewInt(place.Tokens))
	}
	for _, token := range net.Reversing.Tokens {
		if token.Place != petri.Nowhere {
			i.Tokens.Add(i.Tokens, big.NewInt(1))
		}
	}
	for _, t := range net.Transitions {
		i.Arcs.In += len(t.In)
		i.Arcs.Out += len(t.Out)
		i.Arcs.Read += len(t.Read)
		i.Arcs.Inhibit += len(t.Inhibit)
		i.Arcs.Reset += len(t.Reset)
	}
	for _, name := range slices.Sorted(maps.Keys(net.Source.Constants)) {
		i.Constants = append(i.Constants, constant{name, net.Source.Constants[name]})
	}
	for _, line := range net.Source.Properties {
		i.Properties = append(i.Properties, line.Name)
	}
	for _, line := range net.Source.Expects {
		i.Expects = append(i.Expects, line.Text)
	}
	imported := map[string]string{}
	for _, path := range net.Source.Imports {
		imported[path] = path
	}
	for _, w := range net.Source.Warnings {
		i.Warnings = append(i.Warnings, warning{imported[w.File], w.Line, w.Column, w.Message})
	}
	return i
}

func (info) Verdict() formula.Verdict { return formula.Holds }

func (i info) WriteText(out *terminal.Printer) {
	var rows [][]string
	add := func(title string, values ...string) {
		for _, value := range values {
			rows, title = append(rows, []string{title, value}), ""
		}
	}
	count := func(n int) string { return humanize.Comma(int64(n)) }
	add("name", i.Name)
	add("format", i.Format)
	add("class", i.Class)
	add("strategy", i.Strategy.String())
	add("places", count(i.Places))
	add("transitions", count(i.Transitions))
	add("arcs", i.Arcs.String())
	add("tokens", humanize.BigComma(new(big.Int).Set(i.Tokens)))
	if i.Class == petri.Reversing.String() {
		add("bonds", count(i.Bonds))
	}
	var features, constants []string
	for _, f := range i.Features {
		features = append(features, string(f))
	}
	for _, c := range i.Constants {
		constants = append(constants, fmt.Sprintf("%s = %d", c.Name, c.Value))
	}
	add("features", features...)
	add("constants", constants...)
	add("properties", i.Properties...)
	add("expect", i.Expects...)
	add("warnings", count(len(i.Warnings)))
	out.Table(rows)
}

func (a arcCounts) String() string {
	var parts []string
	kinds := []string{"in", "out", "read", "inhibit", "reset"}
	for k, n := range []int{a.In, a.Out, a.Read, a.Inhibit, a.Reset} {
		if n > 0 || k < 2 {
			parts = append(parts, humanize.Comma(int64(n))+" "+kinds[k])
		}
	}
	return strings.Join(parts, ", ")
}

func (i info) document(failureJSON) any {
	i.Features, i.Constants, i.Warnings = list(i.Features), list(i.Constants), list(i.Warnings)
	i.Properties, i.Expects = list(i.Properties), list(i.Expects)
	return i
}
