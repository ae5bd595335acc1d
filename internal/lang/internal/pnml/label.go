package pnml

import (
	"errors"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
)

// A label is the text of an annotation, such as a name, a marking or a weight.
type label struct {
	at   source.Pos
	text string
	// inValue is set if the text stood in <value>, as PIPE writes it.
	inValue bool
	// unread is the name of a child that may hold more than text does.
	unread string
}

// label reads the element just opened. Its text may be bare, or in <text>, <value> or <token><value>.
func (r *reader) label(e element) label {
	start, outerKeep := len(r.text), r.keepText
	r.keepText = true
	found := label{at: e.at}
	for child := range r.children() {
		switch child.name {
		case "text", "value", "token":
			inner := r.label(child)
			if found.text != "" || inner.unread != "" {
				found.unread = child.name
				continue
			}
			found.at, found.text, found.inValue = inner.at, inner.text, child.name != "text"
		case "graphics", "toolspecific":
		default:
			found.unread = child.name
		}
	}
	if found.text == "" {
		found.text = strings.TrimFunc(string(r.text[start:]), source.IsBlank)
	}
	r.text, r.keepText = r.text[:start], outerKeep
	return found
}

// count reads a number of tokens, and gives absent for an empty label.
func (r *reader) count(l label, what string, absent int64) int64 {
	switch {
	case l.unread != "":
		r.report.Errorf(l.at, "%s must be one whole number, and this one has a further <%s>", what, clip(l.unread))
		return absent
	case l.text == "":
		return absent
	case strings.HasPrefix(l.text, "[]") && strings.Trim(strings.ReplaceAll(l.text, "[]", ""), "; \n") == "":
		return int64(strings.Count(l.text, "[]")) // Renew's black tokens
	}
	parts := strings.Split(l.text, ",")
	if len(parts)%2 != 0 || !l.inValue || strings.Trim(parts[0], "-0123456789") == "" {
		return r.number(l.text, l.at, what, absent)
	}
	// PIPE pairs each colour with a count. A net that uses one colour only is a plain one.
	var total int64
	for ; len(parts) > 0; parts = parts[2:] {
		colour, count := strings.TrimSpace(parts[0]), r.number(strings.TrimSpace(parts[1]), l.at, what, 1)
		if count == 0 {
			continue
		}
		if total > 0 || r.colour != "" && r.colour != colour {
			r.coloured(l.at, "it has tokens of the colours "+source.Show(r.colour)+" and "+source.Show(colour))
			break
		}
		r.colour, total = colour, count
	}
	return total
}

// number gives fallback after an error.
func (r *reader) number(text string, at source.Pos, what string, fallback int64) int64 {
	value, err := strconv.ParseInt(text, 10, 64)
	switch {
	case value < 0:
		r.report.Errorf(at, "%s cannot be negative", what)
	case errors.Is(err, strconv.ErrRange):
		r.report.Errorf(at, "%s cannot be larger than 2^63-1", what)
	case err != nil:
		r.report.Errorf(at, "%s must be a whole number, not `%s`", what, clip(text)).Hintf("write digits alone; expressions and parameters are not read")
	default:
		return value
	}
	return fallback
}

func (r *reader) coloured(at source.Pos, evidence string) {
	r.stop(at, "this is a coloured net, not a place/transition net: %s", evidence).Hintf("unfold it to a place/transition net in its editor, and save that")
}
