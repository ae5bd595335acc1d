package pnml

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// A label is the text of an annotation, such as a name, a marking or a weight.
type label struct {
	at   source.Pos
	text string
	// inValue is set if the text stood in <value>, as PIPE writes it.
	inValue bool
	// unread, if it has a name, is the first child that may hold more than text does.
	unread xmlread.Tag
}

// label reads the element just opened. Its text may be bare, or in <text>, <value> or <token><value>.
func (r *reader) label(e xmlread.Tag, readAttributes ...string) label {
	r.skipAttributes(e, readAttributes...)
	start, outerKeep := len(r.Text), r.KeepText
	r.KeepText = true
	found := label{at: e.At}
	for child := range r.Children() {
		var unread xmlread.Tag
		switch child.Name {
		case "text", "value", "token":
			inner := r.label(child)
			if unread = inner.unread; found.text == "" {
				found.at, found.text, found.inValue = inner.at, inner.text, child.Name != "text"
			} else {
				unread = child
			}
			if child.Name == "token" && inner.text == "" && unread.Name == "" {
				unread = child // It stands for a token, so the label is not empty.
			}
		case "graphics", "toolspecific":
		default:
			unread = child
		}
		if found.unread.Name == "" {
			found.unread = unread
		}
	}
	switch bare := bytes.TrimFunc(r.Text[start:], source.IsBlank); {
	case len(bare) == 0:
	case found.text == "":
		found.text = string(bare)
	default:
		r.warn(omission{"text directly in <" + xmlread.Clip(e.Name) + "> is not read", unreadHint}, e.At)
	}
	r.Text, r.KeepText = r.Text[:start], outerKeep
	return found
}

// labelText reads a label that is no number, so that a warning will do for any more that it holds.
func (r *reader) labelText(e xmlread.Tag, readAttributes ...string) string {
	l := r.label(e, readAttributes...)
	if l.unread.Name != "" {
		r.announce(l.unread, e.Name)
	}
	return l.text
}

// count reads a number of tokens, and gives absent for an empty label.
func (r *reader) count(l label, what string, absent int64) int64 {
	switch {
	case slices.Contains(colouredElements, l.unread.Name), slices.Contains(colouredTerms, l.unread.Name):
		r.coloured(l.unread.At, what+" has <"+l.unread.Name+">")
		return absent
	case l.unread.Name == "token" && l.text != "":
		r.coloured(l.unread.At, what+" lists tokens with values")
		return absent
	case l.unread.Name != "":
		r.Report.Errorf(l.at, "%s must be one whole number, and this one has a further <%s>", what, xmlread.Clip(l.unread.Name))
		return absent
	case l.text == "":
		return absent
	case strings.HasPrefix(l.text, "[]") && strings.Trim(strings.ReplaceAll(l.text, "[]", ""), "; \n") == "":
		return int64(strings.Count(l.text, "[]")) // Renew's black tokens
	}
	if !strings.Contains(l.text, ",") {
		return r.number(l.text, l.at, what, absent)
	}
	parts := strings.Split(l.text, ",")
	if len(parts)%2 != 0 || !l.inValue && parts[0] != "Default" || !isPIPEList(parts) {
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

// isPIPEList reports whether parts start with a colour and its count, rather than with a number or a tuple.
func isPIPEList(parts []string) bool {
	if strings.Trim(parts[0], "-0123456789") == "" || colouredText().MatchString(parts[0]+",") {
		return false
	}
	return parts[0] == "Default" || source.IdentifierLength(strings.TrimSpace(parts[1])) == 0
}

// number gives fallback after an error.
func (r *reader) number(text string, at source.Pos, what string, fallback int64) int64 {
	value, err := strconv.ParseInt(text, 10, 64)
	switch {
	case value < 0:
		r.Report.Errorf(at, "%s cannot be negative", what)
	case errors.Is(err, strconv.ErrRange):
		r.Report.Errorf(at, "%s cannot be larger than 2^63-1", what)
	case err != nil && r.refuseIfColoured(text, at, what):
	case err != nil:
		r.Report.Errorf(at, "%s must be a whole number, not `%s`", what, xmlread.Clip(text)).Hintf("write digits alone; expressions, parameters and the variables of coloured nets are not read")
	default:
		return value
	}
	return fallback
}
