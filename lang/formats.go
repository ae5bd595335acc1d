package lang

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/declare"
	"github.com/rpncheck/rpncheck/lang/internal/lp"
	"github.com/rpncheck/rpncheck/lang/internal/output"
	"github.com/rpncheck/rpncheck/lang/internal/pnml"
	"github.com/rpncheck/rpncheck/lang/internal/queries"
	"github.com/rpncheck/rpncheck/lang/internal/rpn"
	"github.com/rpncheck/rpncheck/lang/internal/tapaal"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// A format is one way to write a model.
type format struct {
	name      string
	endings   []string
	recognise func(text string) bool
	// read may return nil once it has reported an error.
	read func(*source.Report, build.Options) *petri.Net
	// write is nil if nets cannot be written in the format.
	write func(*output.Text) error
	// only lists the classes that write can take, or is nil if it takes all.
	only []petri.Class
}

// The first format that recognises a text reads it, among those with its ending if there are any.
var formats = []format{
	{"TAPAAL", []string{".tapn", ".xml", ".pnml"}, tapaal.Recognise, tapaal.ReadNet, nil, nil},
	{"PNML", []string{".pnml", ".xml"}, xmlread.Recognise, pnml.ReadNet, pnml.WriteNet, []petri.Class{petri.PlaceTransition}},
	{"Declare", []string{".decl"}, declare.Recognise, declare.ReadNet, nil, nil},
	{".lp", []string{".lp"}, lp.Recognise, lp.ReadNet, lp.WriteNet, []petri.Class{petri.Reversing}},
	{".rpn", []string{".rpn"}, func(string) bool { return true }, rpn.ReadNet, rpn.WriteNet, nil},
}

// A queryFormat is one way to write a file of properties.
type queryFormat struct {
	endings   []string
	recognise func(text string) bool
	read      func(*source.Report, *petri.Net) []queries.Query
}

// The first format that has the ending of a file, or recognises its text, reads it.
var queryFormats = []queryFormat{
	{[]string{".xml"}, xmlread.Recognise, queries.ReadContest},
	{nil, func(string) bool { return true }, tapaal.ReadQueries},
}

func hasEnding(path string, endings []string) bool {
	return slices.Contains(endings, strings.ToLower(filepath.Ext(path)))
}

// formatByEnding returns the last format with the ending of path, or nil.
func formatByEnding(path string) *format {
	for i, f := range slices.Backward(formats) {
		if hasEnding(path, f.endings) {
			return &formats[i]
		}
	}
	return nil
}

// IsModelFile reports whether path has an ending that only models have. That leaves
// out .xml, which Load reads as PNML but which most other XML files have too.
func IsModelFile(path string) bool {
	return formatByEnding(path) != nil && !strings.EqualFold(filepath.Ext(path), ".xml")
}

// A Format is one that nets can be written in. It is the usual ending of a file, without the dot.
type Format string

// The formats that Write takes.
const (
	RPN  Format = "rpn"
	PNML Format = "pnml"
	LP   Format = "lp"
)

func (f Format) ending() string { return "." + string(f) }
