package pnml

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

// A stream walks the elements of an XML file once, and keeps only those that are open.
type stream struct {
	report  *source.Report
	decoder *xml.Decoder
	open    []element
	// text gathers character data while keepText is set.
	text     []byte
	keepText bool
	stopped  bool
	// onStrayText, if set, is told of text that stands beside the children being read and is not kept.
	onStrayText func(source.Pos)
}

// An element is a start tag. Namespaces are ignored, as editors disagree on them.
type element struct {
	name  string
	attrs []xml.Attr
	at    source.Pos
}

func (e element) attr(name string) (string, bool) {
	for i := range e.attrs {
		if e.attrs[i].Name.Local == name && e.attrs[i].Name.Space == "" {
			return e.attrs[i].Value, true
		}
	}
	return "", false
}

func (e element) has(name string) bool {
	_, ok := e.attr(name)
	return ok
}

func newStream(report *source.Report) stream {
	decoder := xml.NewDecoder(strings.NewReader(report.File.Text))
	// The text is decoded already, and by its bytes: files often declare an encoding that they do not use.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	return stream{report: report, decoder: decoder}
}

// stop records an error after which reading on is of no use.
func (s *stream) stop(at source.Pos, format string, args ...any) *source.Note {
	s.stopped = true
	return s.report.Errorf(at, format, args...)
}

// children yields the children of the element just opened, and skips what the caller leaves unread.
func (s *stream) children() iter.Seq[element] {
	return func(yield func(element) bool) {
		depth := len(s.open)
		for {
			child, ok := s.nextChild(depth)
			if !ok || !yield(child) {
				return
			}
		}
	}
}

func (s *stream) nextChild(depth int) (element, bool) {
	for !s.stopped && !s.report.Full() && len(s.open) >= depth {
		s.report.Poll()
		at := source.Pos(s.decoder.InputOffset())
		token, err := s.decoder.RawToken()
		if err != nil {
			s.explain(err)
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(s.open) == maxDepth {
				s.stop(at, "elements are nested more than %d deep", maxDepth)
				break
			}
			s.open = append(s.open, element{token.Name.Local, token.Attr, at})
			if len(s.open) == depth+1 {
				return s.open[depth], true
			}
		case xml.EndElement:
			s.close(token.Name.Local, at)
		case xml.CharData:
			switch {
			case len(s.open) != depth:
			case s.keepText:
				s.text = append(s.text, token...)
			case s.onStrayText != nil && len(bytes.TrimSpace(token)) > 0 && len(bytes.TrimFunc(token, source.IsBlank)) > 0:
				rest := s.report.File.Text[at:]
				s.onStrayText(at + source.Pos(len(rest)-len(strings.TrimLeftFunc(rest, source.IsBlank))))
			}
		}
	}
	return element{}, false
}

func (s *stream) close(name string, at source.Pos) {
	switch last := len(s.open) - 1; {
	case last < 0:
		s.stop(at, "</%s> closes nothing", clip(name))
	case s.open[last].name != name:
		s.stop(at, "</%s> does not close the <%s> of line %d", clip(name), clip(s.open[last].name), s.report.File.Line(s.open[last].at))
	default:
		s.open = s.open[:last]
	}
}

func (s *stream) explain(err error) {
	s.stopped = true
	text, offset := s.report.File.Text, int(s.decoder.InputOffset())
	message := strings.TrimPrefix(err.Error(), "xml: ")
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		message = syntax.Msg
	}
	switch atEnd := errors.Is(err, io.EOF); {
	case atEnd && len(s.open) == 0:
	case atEnd:
		last := s.open[len(s.open)-1]
		s.stop(last.at, "the file ends before this <%s> is closed", clip(last.name)).Hintf("the file may be cut short; save or copy it again")
	default:
		s.stop(source.Pos(max(0, min(offset, len(text))-1)), "this is not well-formed XML: %s", clip(message)).
			Hintf("save the file again from its editor; in text, write & as &amp; and < as &lt;")
	}
}

func clip(text string) string { return source.Clip(text, 80) }
