package syntax

import (
	"math"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A class is a kind of net with statements of its own, and perhaps those of one that it is like.
type class struct {
	name, word, howToDeclare string
	like                     *class
}

var (
	reversing       = &class{"reversing", "", "for a reversing net, drop `: pt` from the net line", nil}
	placeTransition = &class{"place/transition", "pt", "for a place/transition net, start the file with `net NAME: pt`", nil}
	timedArc        = &class{"timed-arc", "timed", "for a timed-arc net, start the file with `net NAME: timed`", placeTransition}
	tokenHistory    = &class{"token-history", "token-history", "start the file with `net NAME: token-history`", placeTransition}
	structured      = &class{"structured occurrence", "son", "for a structured occurrence net, start the file with `net NAME: son`", nil}
	classes         = []*class{reversing, placeTransition, timedArc, tokenHistory, structured}
)

func (c *class) has(f *form) bool { return f.only == nil || f.only == c || f.only == c.like }

// form returns the first statement of the class that starts with keyword, or nil.
func (c *class) form(keyword string) *form {
	for i := range forms {
		if f := &forms[i]; f.keyword == keyword && c.has(f) {
			return f
		}
	}
	return nil
}

// other returns the first other class with a form for keyword that fits, or nil.
func (c *class) other(keyword string, fits func(*form) bool) *class {
	for _, other := range classes {
		if f := other.form(keyword); f != nil && f != c.form(keyword) && fits(f) {
			return other
		}
	}
	return nil
}

// An outline is what must be known of a file before it can be parsed.
type outline struct {
	// class is that of the net line at netAt, or nil if there is none.
	class   *class
	netAt   source.Pos
	imports []*Import
}

// outlineOf looks ahead for the net and import lines, which may stand anywhere. It leaves errors to the parser.
func outlineOf(report *source.Report, file *source.File) (o outline) {
	s := scanner{report: &source.Report{Context: report.Context}, text: file.Text, start: file.Start()}
	hasNet, lastImport, depth := strings.Contains(s.text, "net"), -1, 0
	if strings.Contains(s.text, "import") { // far faster than LastIndex
		lastImport = strings.LastIndex(s.text, "import")
	}
	for !s.atEnd() && !s.report.Full() && (hasNet && o.class == nil || s.offset <= lastImport) {
		switch tokens, ok := s.statement(false); {
		case len(tokens) == 0:
		case tokens[0].Value == "net" && o.class == nil:
			o.class, o.netAt = classOf(tokens), posOf(&tokens[0])
		case tokens[0].Value == "import" && ok && depth == 0:
			if line, err := parseImport(peekable(tokens[1:], s.pos())); err == nil {
				o.imports = append(o.imports, line.(*Import))
			}
		}
		switch {
		case s.accept('{'):
			depth++
		case s.accept('}'):
			depth = max(0, depth-1)
		case !s.atEnd() && s.text[s.offset] != '#':
			s.offset++
		}
	}
	return o
}

func classOf(netLine []lexer.Token) *class {
	var clause strings.Builder
	for _, token := range netLine {
		clause.WriteString(strings.Trim(token.Value, `"`))
	}
	for _, c := range classes[1:] {
		if len(netLine) > 2 && strings.HasSuffix(clause.String(), ":"+c.word) {
			return c
		}
	}
	return reversing
}

// likelyClass returns the class that the file declares, or else the first that finds the fewest errors in it.
func likelyClass(report *source.Report) *class {
	if declared := outlineOf(report, report.File).class; declared != nil {
		return declared
	}
	best, fewest := reversing, math.MaxInt
	for _, c := range classes {
		trial := &source.Report{File: report.File, Context: report.Context}
		if checkFile(trial, c); trial.ErrorCount() < fewest {
			best, fewest = c, trial.ErrorCount()
		}
		if fewest == 0 {
			break
		}
	}
	return best
}

// HasBonds reports whether a text is written as a reversing net, where a hyphen on an arc is a bond.
func HasBonds(text string) bool {
	return likelyClass(&source.Report{File: &source.File{Text: text}}) == reversing
}
