package xmlread

import (
	"bytes"
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
)

// An Element is part of a whole XML document, for the dialects that are not read as a stream.
type Element struct {
	At   source.Pos
	Name string
	// Text is what stands between the children, without the blanks around it.
	Text string
	// Attributes leaves out those that declare namespaces and schemas.
	Attributes map[string]string
	Children   []*Element
}

// AttributeNames returns the names of the attributes, sorted.
func (e *Element) AttributeNames() []string { return slices.Sorted(maps.Keys(e.Attributes)) }

// AttributeAt returns where an attribute of e stands in its file.
func (e *Element) AttributeAt(file *source.File, name string) source.Pos {
	for at := e.At; ; {
		match := nextAttribute().FindStringSubmatchIndex(file.Text[at:])
		if match == nil {
			return e.At
		}
		if file.Text[at:][match[2]:match[3]] == name {
			return at + source.Pos(match[2])
		}
		at += source.Pos(match[1])
	}
}

var nextAttribute = source.Pattern(`^(?:<\S+)?\s*([^\s=<>]+)\s*=\s*(?:"[^"]*"|'[^']*')`)

// Child returns the first child of that name, or nil.
func (e *Element) Child(name string) *Element {
	if i := slices.IndexFunc(e.Children, func(c *Element) bool { return c.Name == name }); i >= 0 {
		return e.Children[i]
	}
	return nil
}

// Any reports whether e, or an element within it, passes the test.
func (e *Element) Any(test func(*Element) bool) bool {
	return test(e) || slices.ContainsFunc(e.Children, func(c *Element) bool { return c.Any(test) })
}

// ParseTree returns the root element of the file of report, or nil after an error.
func ParseTree(report *source.Report) *Element {
	s, document := NewStream(report), &Element{}
	s.KeepText = true
	switch s.fill(document); {
	case report.Failed():
	case len(document.Children) == 0:
		report.Errorf(source.NoPos, "this is not XML: it holds no element").Hintf("save or copy the file again")
	case len(document.Children) > 1:
		second := document.Children[1]
		report.Errorf(second.At, "this is not well-formed XML: <%s> is a second root element", Clip(second.Name)).Hintf("give it a file of its own")
	case document.Text != "":
		report.Errorf(document.Children[0].At, "this is not well-formed XML: the text %q stands outside the root element", Clip(document.Text)).Hintf("remove it")
	default:
		return document.Children[0]
	}
	return nil
}

// Subtree reads the whole of the element just opened.
func (s *Stream) Subtree(tag Tag) *Element {
	text, keep := s.Text, s.KeepText
	s.Text, s.KeepText = nil, true
	e := &Element{At: tag.At, Name: tag.Name, Attributes: s.attributeMap(tag)}
	s.fill(e)
	s.Text, s.KeepText = text, keep
	return e
}

func (s *Stream) fill(e *Element) {
	var text []byte
	for child := range s.Children() {
		text, s.Text = append(text, bytes.TrimFunc(s.Text, source.IsBlank)...), s.Text[:0]
		e.Children = append(e.Children, &Element{At: child.At, Name: child.Name, Attributes: s.attributeMap(child)})
		s.fill(e.Children[len(e.Children)-1])
	}
	e.Text, s.Text = string(append(text, bytes.TrimFunc(s.Text, source.IsBlank)...)), s.Text[:0]
}

func (s *Stream) attributeMap(e Tag) map[string]string {
	if len(e.Attrs) == 0 {
		return nil
	}
	attributes := make(map[string]string, len(e.Attrs))
	for _, attr := range e.Attrs {
		name := attr.Name.Local
		if space := attr.Name.Space; name == "xmlns" || space == "xmlns" || space == "xsi" || space == "xml" {
			continue
		} else if space != "" {
			name = space + ":" + name
		}
		if _, repeated := attributes[name]; repeated {
			s.Stop(e.At, "this is not well-formed XML: the attribute %s is given twice", Clip(name)).Hintf("remove one")
		}
		attributes[name] = attr.Value
	}
	return attributes
}
