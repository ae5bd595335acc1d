package pnml

import "github.com/rpncheck/rpncheck/internal/lang/internal/source"

// An Element is part of a whole XML document, for the dialects that are not read as a stream.
type Element struct {
	At         source.Pos
	Name, Text string
	Attributes map[string]string
	Children   []*Element
}

// ParseTree returns the top-level elements of the file of report.
func ParseTree(report *source.Report) []*Element {
	s := newStream(report)
	s.keepText = true
	return s.subtrees()
}

func (s *stream) subtrees() (elements []*Element) {
	for child := range s.children() {
		e := &Element{At: child.at, Name: child.name, Attributes: map[string]string{}}
		for _, attr := range child.attrs {
			e.Attributes[attr.Name.Local] = attr.Value
		}
		s.text = s.text[:0]
		if e.Children = s.subtrees(); len(e.Children) == 0 {
			e.Text = string(s.text)
		}
		elements = append(elements, e)
	}
	return elements
}
