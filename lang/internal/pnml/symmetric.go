package pnml

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/symmetric"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// isSymmetric goes by the labels too, since symmetric nets often declare a plain type.
func isSymmetric(kind, text string) bool {
	has := func(tag string) bool { return strings.Contains(text, "<"+tag) }
	return strings.Contains(kind, "symmetricnet") || strings.Contains(kind, "pt-hlpng") ||
		(has("hlinscription") || has("hlinitialMarking")) && has("structure")
}

// structure reads e into slot if it is the label of a symmetric net with this name, and reports whether it is.
func (r *reader) structure(e xmlread.Tag, name string, slot **xmlread.Element) bool {
	if !r.symmetric || e.Name != name {
		return false
	}
	whole := r.Subtree(e)
	var content []*xmlread.Element
	text := whole.Text
	for _, child := range whole.Children {
		switch child.Name {
		case "structure":
			content = append(content, child.Children...)
		case "text":
			text += child.Text
		case "graphics", "toolspecific":
		default:
			r.Report.Errorf(child.At, "unknown element <%s> in <%s>", xmlread.Clip(child.Name), name).Hintf("sorts and terms belong in <structure>")
		}
	}
	switch {
	case r.Stopped:
	case len(content) > 1 || len(content) == 1 && *slot != nil:
		r.Report.Errorf(content[len(content)-1].At, "this is a second <%s>", name).Hintf("remove one")
	case len(content) == 1:
		*slot = content[0]
	case text != "" && name != "declaration" && (name != "condition" || text != "true"):
		r.Stop(e.At, "this coloured net has `%s` as text alone, in the language of its editor", xmlread.Clip(text)).
			Hintf("only the <structure> of a label is read; export the net as a symmetric net in standard PNML")
	}
	return true
}

// unfold replaces the nodes of net, which are those of read, by their instances.
func unfold(report *source.Report, read *Net, net *petri.Net) {
	written := &symmetric.Net{Declarations: read.declarations}
	for i, p := range read.Places {
		written.Places = append(written.Places, symmetric.Place{At: p.At, Plain: net.Places[i], Sort: p.sort, Marking: p.term})
	}
	for i, t := range read.Transitions {
		written.Transitions = append(written.Transitions, symmetric.Transition{At: t.At, Plain: net.Transitions[i], Guard: t.term})
	}
	for _, a := range read.Arcs {
		written.Arcs = append(written.Arcs, symmetric.Arc{
			At: a.At, List: lists[a.Kind], Place: a.Place, Transition: a.Transition, Weight: a.Weight, Inscription: a.term,
		})
	}
	for _, holding := range slices.Concat(read.FinalMarkings...) {
		written.Places[holding.Place].Final = true
	}
	net.Places, net.Transitions = nil, nil
	if symmetric.Unfold(report, written, net); report.Failed() {
		return
	}
	for _, marking := range read.FinalMarkings {
		for i := range marking {
			marking[i].Place = net.Coloured.Places[marking[i].Place].Instances[0]
		}
	}
}
