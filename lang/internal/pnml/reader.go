package pnml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A reader collects the parts of a net as they are written, with ids not yet resolved.
type reader struct {
	stream
	name                string
	hasNet              bool
	netAt               source.Pos
	places, transitions []Node
	references          []reference
	arcs                []writtenArc
	finals              [][]writtenHolding
	// refined holds the ids of the pages that spell out a subprocess.
	refined         map[string]bool
	subnet, subnets int
	// colour is the one PIPE token colour in use.
	colour string
	warned map[omission]bool
	// These labels do not matter while all transitions have the same.
	timed, priority uniformLabel
}

type reference struct {
	at         source.Pos
	id, target string
	isPlace    bool
}

func (r *reader) document() {
	roots := 0
	for root := range r.children() {
		switch roots++; {
		case roots > 1:
			r.stop(root.at, "<%s> stands after the end of the PNML document", clip(root.name)).Hintf("keep one document in a file")
		case root.name == "workspaceElements":
			r.coloured(root.at, "it is a file of CPN Tools")
		case root.name != "pnml":
			r.stop(root.at, "this XML is not PNML: it starts with <%s>, not <pnml>", clip(root.name)).Hintf("export the net from its editor as PNML")
		default:
			r.nets(root)
		}
	}
	if !r.hasNet && !r.report.Failed() {
		r.stop(source.NoPos, "the model is empty: this XML file holds no PNML <net>")
	}
	r.warnIfPartial(&r.timed, immediacy)
	r.warnIfPartial(&r.priority, priorities)
}

// nets reads the children of the root or of a module.
func (r *reader) nets(parent element) {
	r.skipAttributes(parent)
	for child := range r.children() {
		switch {
		case child.name == "net" && !r.hasNet:
			r.hasNet, r.netAt = true, child.at
			r.net(child)
		case child.name == "net":
			r.warn(otherNets, child.at)
		case child.name == "module":
			r.nets(child)
		case strings.EqualFold(child.name, "finalmarkings"):
			r.finalMarkings(child)
		case strings.HasPrefix(child.name, "shared-"):
			r.timedArc(child)
		default:
			r.skip(child, parent.name)
		}
	}
}

func (r *reader) net(e element) {
	kind, _ := e.attr("type")
	for _, word := range colouredTypes {
		if strings.Contains(strings.ToLower(kind), word) {
			r.coloured(e.at, "its type is "+word)
		}
	}
	id, _ := e.attr("id")
	if id == "noID" { // WoPeD's way to give none
		id = ""
	}
	r.name = cmp.Or(tidy(r.contents(e)), tidy(id))
}

// contents reads the children of a net or a page, and returns its name.
func (r *reader) contents(parent element) (name string) {
	r.skipAttributes(parent, "type")
	for e := range r.children() {
		switch e.name {
		case "name":
			name = r.labelText(e)
		case "place":
			r.place(e)
		case "transition":
			r.transition(e)
		case "arc":
			r.arc(e)
		case "page":
			r.contents(e)
		case "net":
			r.subprocess(parent, e)
		case "referencePlace", "referenceTransition":
			r.reference(e)
		case "finalmarkings", "finalMarkings":
			r.finalMarkings(e)
		case "finalmarking", "finalMarking":
			r.finalMarking(e)
		case "inputArc", "outputArc", "transportArc", "inhibitorArc":
			r.timedArc(e)
		case "priority", "priorities":
			r.warn(priorities, e.at)
		default:
			if e.has("source") && e.has("target") {
				r.report.Errorf(e.at, "unknown kind of arc <%s>", clip(e.name)).Hintf(knownKinds)
			}
			r.skip(e, parent.name)
		}
	}
	return name
}

// subprocess reads WoPeD's <page><net>, which spells out the transition with the id of the page.
func (r *reader) subprocess(page, net element) {
	if page.name != "page" {
		r.stop(net.at, "a <net> cannot stand directly inside another")
		return
	}
	outer, before := r.subnet, len(r.transitions)
	r.subnets++
	r.subnet = r.subnets
	r.contents(net)
	r.subnet = outer
	if id, ok := page.attr("id"); ok && len(r.transitions) > before {
		r.refined[id] = true
	}
}

func (r *reader) timedArc(e element) {
	r.stop(e.at, "this mixes PNML with TAPAAL's own format").Hintf("save the net again; in TAPAAL's format, places have an initialMarking attribute")
}

func (r *reader) required(e element, name string) string {
	value, ok := e.attr(name)
	if !ok {
		r.report.Errorf(e.at, "this <%s> has no %s attribute", e.name, name)
	}
	return value
}

func (r *reader) reference(e element) {
	r.references = append(r.references, reference{e.at, r.required(e, "id"), r.required(e, "ref"), e.name == "referencePlace"})
	r.skipAttributes(e, "ref")
	r.skipChildren(e)
}

func (r *reader) place(e element) {
	if e.has("initialMarking") || e.has("invariant") {
		r.timedArc(e)
	}
	r.skipAttributes(e, "capacity")
	place := Node{At: e.at, id: r.required(e, "id"), subnet: r.subnet}
	text, hasCapacity := e.attr("capacity")
	if hasCapacity {
		place.Capacity = r.count(label{at: e.at, text: text}, "a capacity", 0)
	}
	hasInitial, hasFinal := false, false
	once := func(seen *bool, child element, what string) label {
		if *seen {
			r.report.Errorf(child.at, "this place has a second %s", what)
		}
		*seen = true
		return r.label(child)
	}
	for child := range r.children() {
		switch child.name {
		case "name":
			place.Caption = tidy(r.labelText(child))
		case "initialMarking", "initialmarking", "marking":
			place.Tokens = r.count(once(&hasInitial, child, "initial marking"), "a marking", 0)
		case "finalMarking", "finalmarking":
			place.final = r.count(once(&hasFinal, child, "final marking"), "a final marking", 0)
		case "capacity":
			place.Capacity = r.count(once(&hasCapacity, child, "capacity"), "a capacity", 0)
		case "type":
			r.nodeType(child, e, "channel")
		default:
			r.annotation(child, e.name)
		}
	}
	r.places = append(r.places, place)
}

func (r *reader) transition(e element) {
	transition := Node{At: e.at, id: r.required(e, "id"), subnet: r.subnet}
	r.skipAttributes(e, "guard", "priority")
	r.annotatingAttributes(e)
	for child := range r.children() {
		switch child.name {
		case "name":
			transition.Caption = tidy(r.labelText(child))
		case "type":
			r.nodeType(child, e, "and")
		default:
			r.annotation(child, e.name)
		}
	}
	r.transitions = append(r.transitions, transition)
}

// nodeType reads a <type>, for which plain is Yasper's word for an ordinary node.
func (r *reader) nodeType(e, node element, plain string) {
	l := r.label(e)
	switch word := strings.ToLower(l.text); {
	case slices.Contains(colouredTerms, l.unread.name):
		r.coloured(e.at, "a "+node.name+" has a data type")
	case l.unread.name != "":
		r.announce(l.unread, e.name)
	case word == "" || word == plain:
	case word == "xor" && node.name == "transition":
		r.report.Errorf(e.at, "an XOR node is not a transition of a place/transition net").Hintf("draw it as a place, with one transition per arc")
	default:
		r.announce(e, node.name)
	}
}
