package pnml

import (
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// An omission is something in a file that is ignored although it changes behaviour.
type omission struct{ message, consequence string }

const moreRuns = "the net that is checked may have runs that the editor forbids, and miss its deadlocks"

var (
	timing      = omission{"time is ignored", moreRuns}
	immediacy   = omission{"time is ignored: immediate transitions do not go before timed ones", moreRuns}
	priorities  = omission{"priorities are ignored", moreRuns}
	guards      = omission{"data guards are ignored", moreRuns}
	channels    = omission{"synchronous channels are ignored", moreRuns}
	cases       = omission{"the cases that tokens belong to are ignored", moreRuns}
	otherNets   = omission{"the file holds several nets, and only the first is read", "to check this one, save it in a file of its own"}
	uncounted   = omission{"a place in a final marking has no number, and is taken to be empty", "give the number of its tokens in <text>"}
	resetWeight = omission{"the inscription of a reset arc is ignored", "a reset arc empties its place, whatever that holds"}
	threshold   = omission{"the weight of an inhibitor arc is ignored", "the editors that write this dialect test for an empty place"}
)

func (r *reader) warn(what omission, at source.Pos) {
	if !r.warned[what] {
		r.warned[what] = true
		r.Report.Warnf(at, "%s", what.message).Hintf("%s", what.consequence)
	}
}

// annotation looks at a child of a node or an arc that has no meaning in a place/transition net.
func (r *reader) annotation(e xmlread.Tag, parent string) {
	if e.Name == "toolspecific" {
		r.toolData(e)
	} else if !r.extension(e) {
		r.skip(e, parent)
	}
}

// toolData is skipped, but for the parts that are known to change behaviour.
func (r *reader) toolData(e xmlread.Tag) {
	r.annotatingAttributes(e)
	for child := range r.Children() {
		switch child.Name {
		case "toolspecific":
			r.toolData(child)
		case "initialMarking", "finalMarking", "capacity", "inhibitor", "reset", "arctype", "arcType":
			if text := r.label(child).text; text != "0" && text != "false" && text != "normal" {
				r.announce(child, e.Name)
			}
		case "property": // ProM's stochastic nets
			switch key, _ := child.Attr("key"); key {
			case "priority":
				r.warnIfMixed(&r.priority, r.label(child, "key").text, child.At, priorities)
			case "distributionType":
				r.warn(timing, child.At)
			}
		default:
			r.extension(child)
		}
	}
}

// extension warns of a known extension of place/transition nets, and reports whether e is one.
func (r *reader) extension(e xmlread.Tag) bool {
	switch e.Name {
	case "delay", "interval", "processingTime":
		r.warn(timing, e.At)
	case "time":
		if strings.Trim(r.labelText(e), "0.") != "" {
			r.warn(timing, e.At)
		}
	case "timed":
		r.warnIfMixed(&r.timed, r.labelText(e), e.At, immediacy)
	case "priority":
		r.warnIfMixed(&r.priority, r.labelText(e), e.At, priorities)
	case "guard", "condition":
		if l := r.label(e); l.unread.Name != "" || l.text != "" && l.text != "true" {
			r.warn(guards, e.At)
		}
	case "uplink", "downlink":
		r.warn(channels, e.At)
	case "tokenCaseSensitive":
		if r.labelText(e) == "true" {
			r.warn(cases, e.At)
		}
	default:
		return false
	}
	return true
}

// annotatingAttributes warns of the extensions that some editors write as attributes.
func (r *reader) annotatingAttributes(e xmlread.Tag) {
	if guard, _ := e.Attr("guard"); guard != "" && guard != "true" {
		r.warnOfAttribute(guards, e, "guard")
	}
	if e.Has("distributionType") {
		r.warnOfAttribute(timing, e, "distributionType")
	}
	if priority, ok := e.Attr("priority"); ok {
		r.warnIfMixed(&r.priority, priority, e.At, priorities)
	}
}

// A uniformLabel is the first text that a label had, and how often the label has been seen.
type uniformLabel struct {
	text string
	at   source.Pos
	uses int
}

func (r *reader) warnIfMixed(first *uniformLabel, text string, at source.Pos, what omission) {
	if first.uses++; first.uses == 1 {
		first.text, first.at = text, at
	} else if first.text != text {
		r.warn(what, at)
	}
}

// warnIfPartial is for a label that only some transitions have, which may set them apart from the rest.
func (r *reader) warnIfPartial(first *uniformLabel, what omission) {
	if first.uses < len(r.transitions) && first.text != "" && first.text != "0" {
		r.warn(what, first.at)
	}
}
