package syntax

import (
	"strings"

	"github.com/rpncheck/rpncheck/lang/internal/source"
)

// A class is a kind of net with statements of its own.
type class struct{ name, howToDeclare string }

var (
	reversing       = &class{"reversing", "for a reversing net, drop `: pt` from the net line"}
	placeTransition = &class{"place/transition", "for a place/transition net, start the file with `net NAME: pt`"}
)

func (c *class) has(f *form) bool { return f.only == nil || f.only == c }

// form returns nil if no statement of the class starts with keyword.
func (c *class) form(keyword string) *form {
	for i := range forms {
		if f := &forms[i]; f.keyword == keyword && c.has(f) {
			return f
		}
	}
	return nil
}

// other is the class that a misfit statement was most likely meant for.
func (c *class) other() *class {
	if c == reversing {
		return placeTransition
	}
	return reversing
}

// declaredClass looks ahead for the net line, which may stand anywhere. It leaves errors to the parser.
func declaredClass(text string) *class {
	s := scanner{report: &source.Report{}, text: text}
	for !s.atEnd() && !s.report.Full() {
		tokens, _ := s.statement(false)
		if n := len(tokens); n > 0 && tokens[0].Value == "net" {
			if n > 2 && tokens[n-2].Value == ":" && strings.Trim(tokens[n-1].Value, `"`) == "pt" {
				return placeTransition
			}
			break
		}
		if !s.atEnd() && text[s.offset] != '#' {
			s.offset++
		}
	}
	return reversing
}
