package pnml

import (
	"cmp"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
)

// A reader collects the parts of a net as they are written, with ids not yet resolved.
type reader struct {
	stream
	name                string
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
	// firstTimed and firstPriority are what other transitions must match for these labels not to matter.
	firstTimed, firstPriority string
}

type reference struct {
	at         source.Pos
	id, target string
	isPlace    bool
}

type writtenHolding struct {
	at     source.Pos
	id     string
	tokens int64
}

func (r *reader) document() {
	roots, nets := 0, 0
	for root := range r.children() {
		if roots++; roots > 1 {
			r.stop(root.at, "<%s> stands after the end of the PNML document", clip(root.name)).Hintf("keep one document in a file")
			return
		}
		if root.name != "pnml" {
			r.stop(root.at, "this XML is not PNML: it starts with <%s>, not <pnml>", clip(root.name)).Hintf("export the net from its editor as PNML")
			return
		}
		for child := range r.children() {
			switch {
			case child.name == "net" && nets == 0:
				nets++
				r.netAt = child.at
				r.net(child)
			case child.name == "net":
				r.warn(otherNets, child.at)
			case child.name == "finalmarkings":
				r.finalMarkings()
			case strings.HasPrefix(child.name, "shared-"):
				r.timedArc(child)
			}
		}
	}
	if nets == 0 && !r.report.Failed() {
		r.stop(source.NoPos, "the model is empty: this XML file holds no PNML <net>")
	}
}

func (r *reader) net(e element) {
	kind, _ := e.attr("type")
	for _, word := range []string{"symmetricnet", "highlevelnet", "hlpng"} {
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
	for e := range r.children() {
		switch e.name {
		case "name":
			name = r.label(e).text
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
			r.references = append(r.references, reference{e.at, r.required(e, "id"), r.required(e, "ref"), e.name == "referencePlace"})
		case "finalmarkings":
			r.finalMarkings()
		case "inputArc", "outputArc", "transportArc", "inhibitorArc":
			r.timedArc(e)
		case "priority", "priorities":
			r.warn(priorities, e.at)
		default:
			if e.has("source") && e.has("target") {
				r.report.Errorf(e.at, "unknown kind of arc <%s>", clip(e.name)).Hintf(knownKinds)
			}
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

func (r *reader) place(e element) {
	if e.has("initialMarking") || e.has("invariant") {
		r.timedArc(e)
	}
	place := Node{At: e.at, id: r.required(e, "id"), subnet: r.subnet}
	if text, ok := e.attr("capacity"); ok {
		place.Capacity = r.count(label{at: e.at, text: text}, "a capacity", 0)
	}
	marked := false
	for child := range r.children() {
		switch child.name {
		case "name":
			place.Caption = tidy(r.label(child).text)
		case "initialMarking", "initialmarking", "marking":
			if marked {
				r.report.Errorf(child.at, "this place has a second initial marking")
			}
			place.Tokens, marked = r.count(r.label(child), "a marking", 0), true
		case "capacity":
			place.Capacity = r.count(r.label(child), "a capacity", 0)
		case "hlinitialMarking":
			r.coloured(child.at, "it has <hlinitialMarking>")
		default:
			r.annotation(child)
		}
	}
	r.places = append(r.places, place)
}

func (r *reader) transition(e element) {
	transition := Node{At: e.at, id: r.required(e, "id"), subnet: r.subnet}
	if guard, _ := e.attr("guard"); guard != "" && guard != "true" {
		r.warn(guards, e.at)
	}
	for child := range r.children() {
		switch child.name {
		case "name":
			transition.Caption = tidy(r.label(child).text)
		case "type":
			if strings.EqualFold(r.label(child).text, "xor") {
				r.report.Errorf(child.at, "an XOR node is not a transition of a place/transition net").Hintf("draw it as a place, with one transition per arc")
			}
		default:
			r.annotation(child)
		}
	}
	r.transitions = append(r.transitions, transition)
}

func (r *reader) finalMarkings() {
	for marking := range r.children() {
		if marking.name != "marking" {
			continue
		}
		var holdings []writtenHolding
		for e := range r.children() {
			if e.name != "place" {
				continue
			}
			id := r.required(e, "idref")
			if tokens := r.count(r.label(e), "a final marking", 0); tokens > 0 {
				holdings = append(holdings, writtenHolding{e.at, id, tokens})
			}
		}
		// ProM writes a marking of zeros for a net that has none.
		if len(holdings) > 0 {
			r.finals = append(r.finals, holdings)
		}
	}
}
