// Package xmlread reads XML for the formats that are written in it, with the position of every element
// and a plain message for each mistake. A Stream walks a large file once; ParseTree gives a whole document.
package xmlread

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

const maxDepth = 1000

// A Stream walks the elements of an XML file once, and keeps only those that are open.
type Stream struct {
	Report  *source.Report
	decoder *xml.Decoder
	Open    []Tag
	// Text gathers character data while KeepText is set.
	Text     []byte
	KeepText bool
	Stopped  bool
	// OnStrayText, if set, is told of text that stands beside the children being read and is not kept.
	OnStrayText func(source.Pos)
}

// A Tag is a start tag. Namespaces are ignored, as editors disagree on them.
type Tag struct {
	Name  string
	Attrs []xml.Attr
	At    source.Pos
}

// Attr returns the value of an attribute, and whether the tag has it.
func (e Tag) Attr(name string) (string, bool) {
	for i := range e.Attrs {
		if e.Attrs[i].Name.Local == name && e.Attrs[i].Name.Space == "" {
			return e.Attrs[i].Value, true
		}
	}
	return "", false
}

// Has reports whether the tag has an attribute.
func (e Tag) Has(name string) bool {
	_, ok := e.Attr(name)
	return ok
}

// Recognise reports whether text looks like XML.
func Recognise(text string) bool {
	return strings.HasPrefix(strings.TrimLeftFunc(text, source.IsBlank), "<")
}

// NewStream starts before the root element of the file of report.
func NewStream(report *source.Report) Stream {
	decoder := xml.NewDecoder(strings.NewReader(report.File.Text))
	// The text is decoded already, and by its bytes: files often declare an encoding that they do not use.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	return Stream{Report: report, decoder: decoder}
}

// Stop records an error after which reading on is of no use.
func (s *Stream) Stop(at source.Pos, format string, args ...any) *source.Note {
	s.Stopped = true
	return s.Report.Errorf(at, format, args...)
}

// Children yields the children of the element just opened, and skips what the caller leaves unread.
func (s *Stream) Children() iter.Seq[Tag] {
	return func(yield func(Tag) bool) {
		depth := len(s.Open)
		for {
			child, ok := s.nextChild(depth)
			if !ok || !yield(child) {
				return
			}
		}
	}
}

func (s *Stream) nextChild(depth int) (Tag, bool) {
	for !s.Stopped && !s.Report.Full() && len(s.Open) >= depth {
		s.Report.Poll()
		at := source.Pos(s.decoder.InputOffset())
		token, err := s.decoder.RawToken()
		if err != nil {
			s.explain(err)
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(s.Open) == maxDepth {
				s.Stop(at, "elements are nested more than %d deep", maxDepth)
				break
			}
			s.Open = append(s.Open, Tag{token.Name.Local, token.Attr, at})
			if len(s.Open) == depth+1 {
				return s.Open[depth], true
			}
		case xml.EndElement:
			s.close(token.Name.Local, at)
		case xml.CharData:
			switch {
			case len(s.Open) != depth:
			case s.KeepText:
				s.Text = append(s.Text, token...)
			case s.OnStrayText != nil && len(bytes.TrimSpace(token)) > 0 && len(bytes.TrimFunc(token, source.IsBlank)) > 0:
				rest := s.Report.File.Text[at:]
				s.OnStrayText(at + source.Pos(len(rest)-len(strings.TrimLeftFunc(rest, source.IsBlank))))
			}
		}
	}
	return Tag{}, false
}

func (s *Stream) close(name string, at source.Pos) {
	switch last := len(s.Open) - 1; {
	case last < 0:
		s.Stop(at, "</%s> closes nothing", Clip(name))
	case s.Open[last].Name != name:
		s.Stop(at, "</%s> does not close the <%s> of line %d", Clip(name), Clip(s.Open[last].Name), s.Report.File.Line(s.Open[last].At))
	default:
		s.Open = s.Open[:last]
	}
}

func (s *Stream) explain(err error) {
	s.Stopped = true
	text, offset := s.Report.File.Text, int(s.decoder.InputOffset())
	message := strings.TrimPrefix(err.Error(), "xml: ")
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		message = syntax.Msg
	}
	switch atEnd := errors.Is(err, io.EOF); {
	case atEnd && len(s.Open) == 0:
	case atEnd:
		last := s.Open[len(s.Open)-1]
		s.Stop(last.At, "the file ends before this <%s> is closed", Clip(last.Name)).Hintf("the file may be cut short; save or copy it again")
	default:
		s.Stop(source.Pos(max(0, min(offset, len(text))-1)), "this is not well-formed XML: %s", Clip(message)).
			Hintf("save the file again from its editor; in text, write & as &amp; and < as &lt;")
	}
}

// Clip shortens text from the file for a message.
func Clip(text string) string { return source.Clip(text, 80) }
