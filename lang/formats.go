package lang

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/apt"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/declare"
	"github.com/rpncheck/rpncheck/lang/internal/eventlog"
	"github.com/rpncheck/rpncheck/lang/internal/foreign"
	"github.com/rpncheck/rpncheck/lang/internal/lola"
	"github.com/rpncheck/rpncheck/lang/internal/lp"
	"github.com/rpncheck/rpncheck/lang/internal/output"
	"github.com/rpncheck/rpncheck/lang/internal/pnml"
	"github.com/rpncheck/rpncheck/lang/internal/queries"
	"github.com/rpncheck/rpncheck/lang/internal/rpn"
	"github.com/rpncheck/rpncheck/lang/internal/tapaal"
	"github.com/rpncheck/rpncheck/lang/internal/tina"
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
	// byContent is set if no text of another format is recognised as this one, and other kinds of file
	// share its ending. So the content counts for more than the ending.
	byContent bool
}

var onlyPT = []petri.Class{petri.PlaceTransition}

const lolaName = "LoLA"

// The last format takes any text. See chooseFormat.
var formats = []format{
	{"TAPAAL", []string{".tapn", ".xml", ".pnml"}, tapaal.Recognise, tapaal.ReadNet, nil, nil, false},
	{"PNML", []string{".pnml", ".xml"}, xmlread.Recognise, pnml.ReadNet, pnml.WriteNet, onlyPT, false},
	{lolaName, []string{".lola"}, lola.Recognise, lola.ReadNet, lola.WriteNet, onlyPT, true},
	{"TINA", []string{".net"}, tina.Recognise, tina.ReadNet, tina.WriteNet, onlyPT, true},
	{"APT", []string{".apt", ".apn"}, apt.Recognise, apt.ReadNet, apt.WriteNet, onlyPT, true},
	{"Declare", []string{".decl"}, declare.Recognise, declare.ReadNet, nil, nil, false},
	{".lp", []string{".lp"}, lp.Recognise, lp.ReadNet, lp.WriteNet, []petri.Class{petri.Reversing}, false},
	{"event log", []string{".csv", ".tsv"}, eventlog.Recognise, eventlog.ReadNet, nil, nil, false},
	{".rpn", []string{".rpn"}, func(string) bool { return true }, rpn.ReadNet, rpn.WriteNet, nil, false},
}

var rpnStatement = source.Pattern(`(?m)^\s*(?:place|transition|import|const|for)\s`)

// chooseFormat returns the format that reads a text. It is a guess if the content gave no sign of it.
func chooseFormat(name, text string) (chosen *format, guess bool) {
	others, last := formats[:len(formats)-1], &formats[len(formats)-1]
	byEnding := formatByEnding(name)
	open := byEnding == nil || byEnding.byContent
	for _, eligible := range []func(format) bool{
		func(f format) bool { return hasEnding(name, f.endings) },
		func(f format) bool { return !hasEnding(name, f.endings) && (open || f.byContent) },
	} {
		if i := slices.IndexFunc(others, func(f format) bool { return eligible(f) && f.recognise(text) }); i >= 0 {
			return &formats[i], false
		}
	}
	if open && rpnStatement().MatchString(text) {
		return last, false
	}
	return cmp.Or(byEnding, last), true
}

// foreignKind names the tool of a file that could not be read, or returns nil.
func foreignKind(file *source.File, formatWasGuessed bool) *foreign.Kind {
	if kind := foreign.ByContent(file.Text); kind != nil || !formatWasGuessed {
		return kind
	}
	return foreign.ByEnding(file.Name)
}

// A queryFormat is one way to write a file of properties.
type queryFormat struct {
	endings   []string
	recognise func(text string) bool
	read      func(*source.Report, *petri.Net) []queries.Query
}

// chooseQueryFormat returns the first format that has the ending of a file, or recognises its text. Some texts
// are both LoLA's and TAPAAL's, with operators that bind differently, so the format of the net counts too.
func chooseQueryFormat(file *source.File, net *petri.Net) queryFormat {
	isLoLA := func(text string) bool {
		return !hasEnding(file.Name, []string{".q"}) && (net.Source.Format == lolaName || lola.RecogniseFormulas(text))
	}
	for _, f := range []queryFormat{
		{[]string{".xml"}, xmlread.Recognise, queries.ReadContest},
		{[]string{".formula", ".task", ".lola"}, isLoLA, lola.ReadFormulas},
	} {
		if hasEnding(file.Name, f.endings) || f.recognise(file.Text) {
			return f
		}
	}
	return queryFormat{read: tapaal.ReadQueries}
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
// out .xml, which Load reads as PNML but which most other XML files have too,
// .csv and .tsv, which Load reads as event logs but which any table has, and
// .lola, .net and .apt, which formulas, netlists and transition systems have.
func IsModelFile(path string) bool {
	f := formatByEnding(path)
	return f != nil && !f.byContent && !hasEnding(path, []string{".xml", ".csv", ".tsv"})
}

// A Format is one that nets can be written in. It is the usual ending of a file, without the dot.
type Format string

// The formats that Write takes.
const (
	RPN  Format = "rpn"
	PNML Format = "pnml"
	LP   Format = "lp"
	LoLA Format = "lola"
	TINA Format = "net"
	APT  Format = "apt"
)

func (f Format) ending() string { return "." + string(f) }
