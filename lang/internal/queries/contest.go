package queries

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// remarks are the parts of a <property> that only describe it, whatever they hold.
var remarks = []string{"description", "tags", "expected-result"}

// The contest names each file of formulas after its examination.
var examinationFile = source.Pattern(`(?i)^(Reachability|CTL|LTL)(?:Cardinality|Fireability)\.xml$`)

// ReadContest reads a property set of the Model Checking Contest.
func ReadContest(report *source.Report, _ *petri.Net) (queries []Query) {
	root := xmlread.ParseTree(report)
	if root == nil {
		return nil
	}
	if root.Name != "property-set" {
		report.Errorf(root.At, "expected <property-set>, found <%s>", clip(root.Name)).Hintf("queries are written as in the Model Checking Contest")
		return nil
	}
	t := translator{report: report}
	for _, property := range t.children(root, "property") {
		parts := t.parts(property, []string{"id", "formula"}, remarks)
		if parts == nil {
			continue
		}
		id := t.text(parts[0])
		queries = append(queries, Query{id, ReadFormula(report, parts[1], logicOf(report.File.Name, id))})
	}
	if len(root.Children) == 0 {
		report.Errorf(root.At, "this property set is empty")
	}
	return queries
}

func logicOf(path, id string) Logic {
	switch examination := examinationFile().FindStringSubmatch(filepath.Base(path)); {
	case examination != nil && strings.EqualFold(examination[1], "LTL"):
		return LTL
	case examination != nil:
		return CTL
	case strings.LastIndex(id, "LTL") > strings.LastIndex(id, "CTL"):
		return LikelyLTL
	}
	return LikelyCTL
}

// A translator refuses every element, attribute and text that it does not read.
type translator struct {
	report *source.Report
	// doublings counts the open elements whose operands are written out twice.
	doublings int
}

func clip(text string) string { return source.Clip(text, 40) }

func (t translator) refuseAttributes(e *xmlread.Element, read ...string) {
	for _, name := range e.AttributeNames() {
		if !slices.Contains(read, name) {
			t.report.Errorf(e.At, "unknown attribute %s of <%s>", clip(name), e.Name).Hintf("remove it")
		}
	}
}

func (t translator) refuseChild(parent, child *xmlread.Element, expected []string) {
	t.report.Errorf(child.At, "unknown element <%s> in <%s>", clip(child.Name), parent.Name).Hintf("remove it").Suggest(child.Name, expected)
}

// elements returns the children of an element that holds nothing else.
func (t translator) elements(e *xmlread.Element) []*xmlread.Element {
	if t.refuseAttributes(e); e.Text != "" {
		t.report.Errorf(e.At, "unexpected text %q in <%s>", clip(e.Text), e.Name).Hintf("remove it")
	}
	return e.Children
}

// children returns those that have one of the names.
func (t translator) children(e *xmlread.Element, names ...string) (children []*xmlread.Element) {
	for _, child := range t.elements(e) {
		if slices.Contains(names, child.Name) {
			children = append(children, child)
		} else {
			t.refuseChild(e, child, names)
		}
	}
	return children
}

// parts returns the one child of each needed name, or nil.
func (t translator) parts(e *xmlread.Element, needed, skipped []string) []*xmlread.Element {
	parts := make([]*xmlread.Element, len(needed))
	for _, child := range t.children(e, slices.Concat(needed, skipped)...) {
		if i := slices.Index(needed, child.Name); i >= 0 && parts[i] != nil {
			t.report.Errorf(child.At, "this is the second <%s> in its <%s>", child.Name, e.Name).Hintf("remove one")
		} else if i >= 0 {
			parts[i] = child
		}
	}
	if i := slices.Index(parts, nil); i >= 0 {
		t.report.Errorf(e.At, "<%s> needs <%s>", e.Name, needed[i])
		return nil
	}
	return parts
}

// text returns the text of an element that holds nothing else.
func (t translator) text(e *xmlread.Element) string {
	t.refuseAttributes(e)
	for _, child := range e.Children {
		t.refuseChild(e, child, nil)
	}
	if e.Text == "" {
		t.report.Errorf(e.At, "this <%s> is empty", e.Name)
	}
	return e.Text
}
