// Package formattest has what the tests of all formats share: sample models, the check of errors kept as
// test data, and the invariants that fuzzing holds each reader to.
package formattest

import (
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// MustParse reads a model that has no error.
func MustParse(t *testing.T, name, text string) *petri.Net {
	t.Helper()
	net, err := unboxed.Parse(name, []byte(text), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// MustBeSilent reads a model that has no warning either.
func MustBeSilent(t *testing.T, name, text string) *petri.Net {
	t.Helper()
	net := MustParse(t, name, text)
	if len(net.Source.Warnings) > 0 {
		t.Fatalf("%q gave %v", text, net.Source.Warnings)
	}
	return net
}

// EncodeUTF16 encodes text with no byte-order mark of its own.
func EncodeUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

// Outline writes a place/transition net on one line, with name/alias=tokens<=capacity for a place.
func Outline(net *petri.Net) string {
	var out strings.Builder
	optional := func(prefix string, value any) {
		if text := fmt.Sprint(value); text != "" && text != "0" {
			out.WriteString(prefix + text)
		}
	}
	list := func(word string, arcs []petri.Arc) {
		for _, arc := range arcs {
			fmt.Fprintf(&out, " %s %s:%d", word, net.Places[arc.Place].Name, arc.Weight)
		}
	}
	for _, place := range net.Places {
		out.WriteString(" " + place.Name)
		optional("/", place.Alias)
		optional("=", place.Tokens)
		optional("<=", place.Capacity)
	}
	for _, transition := range net.Transitions {
		out.WriteString(" | " + transition.Name)
		optional("/", transition.Alias)
		optional(" label ", transition.Label)
		list("in", transition.In)
		list("out", transition.Out)
		list("read", transition.Read)
		list("inhibit", transition.Inhibit)
		for _, place := range transition.Reset {
			out.WriteString(" reset " + net.Places[place].Name)
		}
	}
	for _, marking := range net.FinalMarkings {
		out.WriteString(" |")
		list("final", marking)
	}
	return strings.TrimSpace(out.String())
}

// LoadQueries returns the queries of a file as .rpn spells them.
func LoadQueries(t *testing.T, name, text string) (string, error) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	net := MustParse(t, "m.rpn", "net m: pt; place p")
	lines, _, err := net.Source.Parser.LoadQueries(context.Background(), path)
	if err != nil {
		return "", err
	}
	for i, line := range lines {
		net.Source.Properties = append(net.Source.Properties, petri.PropertyLine{Name: fmt.Sprint("q", i), Body: line.Body})
	}
	written, _, err := unboxed.Write(net, lang.RPN)
	var bodies []string
	for _, match := range regexp.MustCompile(`property q\d+ = (.*)`).FindAllSubmatch(written, -1) {
		bodies = append(bodies, string(match[1]))
	}
	return strings.Join(bodies, "; "), err
}
