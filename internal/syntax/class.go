package syntax

import (
	"strings"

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

// declaredClass looks ahead for the net line, which may stand anywhere. It leaves errors to the parser.
func declaredClass(report *source.Report) *class {
	text := report.File.Text
	s := scanner{report: &source.Report{Context: report.Context}, text: text}
	for !s.atEnd() && !s.report.Full() {
		tokens, _ := s.statement(false)
		if len(tokens) > 0 && tokens[0].Value == "net" {
			var clause strings.Builder
			for _, token := range tokens {
				clause.WriteString(strings.Trim(token.Value, `"`))
			}
			for _, c := range classes[1:] {
				if len(tokens) > 2 && strings.HasSuffix(clause.String(), ":"+c.word) {
					return c
				}
			}
			break
		}
		if !s.atEnd() && text[s.offset] != '#' {
			s.offset++
		}
	}
	return reversing
}
