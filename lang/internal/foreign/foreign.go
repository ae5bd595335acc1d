// Package foreign names the files of tools that rpncheck cannot read, so that they get a refusal
// and not the syntax errors of another format.
package foreign

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A Kind is a format that is not read.
type Kind struct {
	what    string
	endings []string
	content func() *regexp.Regexp
	hint    string
}

const (
	// headSize is how much of a file is looked at.
	headSize = 256 << 10
	// root matches what may come before the name of the root element of XML.
	root = `(?s)\A\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*<(?:[\w.-]+:)?`

	greatSPNHint = "open it in GreatSPN's editor, and export the net as PNML"
	byHand       = "write the net as .rpn or PNML"
)

var kinds = []Kind{
	{"a net of PEP", []string{".ll_net", ".hl_net"}, source.Pattern(`\A\s*(?:%.*\s*)*PEP\s+\w+\s+FORMAT_`), byHand},
	{"a project of GreatSPN", []string{".pnpro"}, source.Pattern(root + `project\b.*<gspn\b`), greatSPNHint},
	{"a net of GreatSPN", nil, source.Pattern(`\A\s*\|0\|`), greatSPNHint},
	{"the .def file of a net of GreatSPN", nil, source.Pattern(`\A\s*\|256\s`), greatSPNHint},
	{"a graph of Petrify", []string{".g"}, source.Pattern(`(?m)\A\s*(?:#.*\s*)*(?:\.(?s:.*)^\s*)?\.(?:graph|state graph)\b`),
		"APT converts its nets: java -jar apt.jar pn_convert petrify pnml FILE"},
	{"a specification of MIST", []string{".spec"}, source.Pattern(`\A\s*(?:#.*\s*)*vars\s(?s:.*)\brules\b`),
		"write a place for each variable and a transition for each rule, and ask for the target with coverable( )"},
	{"a coloured net of CPN Tools", []string{".cpn"}, source.Pattern(root + `workspaceElements\b`),
		"its inscriptions are programs in ML; " + byHand},
	{"a BPMN diagram", []string{".bpmn", ".bpmn2"}, source.Pattern(root + `definitions\b[^>]*(?i:bpmn)`),
		"pm4py makes PNML of it, with read_bpmn, convert_to_petri_net and write_pnml"},
	{"a specification of MINERful", nil,
		source.Pattern(root + `process(?:Model|Specification)\b|\A\s*\{.*"constraints"\s*:.*"template"\s*:|\A\s*['"]?Constraint['"]?[;,]\s*['"]?Template`),
		"write its constraints in a .decl file, with lines such as Response[a, b]"},
}

// ByContent returns the kind that text is of, or nil.
func ByContent(text string) *Kind {
	head := text[:min(len(text), headSize)]
	return find(func(k Kind) bool { return k.content().MatchString(head) })
}

// ByEnding returns the kind that has the ending of path, or nil.
func ByEnding(path string) *Kind {
	return find(func(k Kind) bool { return slices.Contains(k.endings, strings.ToLower(filepath.Ext(path))) })
}

func find(fits func(Kind) bool) *Kind {
	if i := slices.IndexFunc(kinds, fits); i >= 0 {
		return &kinds[i]
	}
	return nil
}

// Refuse returns the error for a file of this kind.
func (k *Kind) Refuse(file *source.File) error {
	start := len(file.Text) - len(strings.TrimLeftFunc(file.Text, source.IsBlank))
	return source.Diagnostics{file.Diagnose(source.Pos(start), "this is "+k.what+", which rpncheck cannot read", k.hint)}
}
