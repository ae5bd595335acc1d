package pnml

import (
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
)

// An omission is something in a file that is ignored although it changes behaviour.
type omission struct{ message, consequence string }

const moreRuns = "the net that is checked may have runs that the editor forbids, and miss its deadlocks"

var (
	timing     = omission{"time is ignored", moreRuns}
	immediacy  = omission{"time is ignored: immediate transitions do not go before timed ones", moreRuns}
	priorities = omission{"priorities are ignored", moreRuns}
	guards     = omission{"data guards are ignored", moreRuns}
	channels   = omission{"synchronous channels are ignored", moreRuns}
	cases      = omission{"the cases that tokens belong to are ignored", moreRuns}
	otherNets  = omission{"the file holds several nets, and only the first is read", "to check this one, save it in a file of its own"}
	threshold  = omission{"the weight of an inhibitor arc is ignored", "the editors that write this dialect test for an empty place"}
)

func (r *reader) warn(what omission, at source.Pos) {
	if !r.warned[what] {
		r.warned[what] = true
		r.report.Warnf(at, "%s", what.message).Hintf("%s", what.consequence)
	}
}

// annotation looks at a child of a node that has no meaning in a place/transition net.
func (r *reader) annotation(e element) {
	switch e.name {
	case "toolspecific":
		for child := range r.children() {
			r.annotation(child)
		}
	case "delay", "interval", "processingTime":
		r.warn(timing, e.at)
	case "time":
		if strings.Trim(r.label(e).text, "0.") != "" {
			r.warn(timing, e.at)
		}
	case "timed":
		r.warnIfMixed(&r.firstTimed, e, immediacy)
	case "priority":
		r.warnIfMixed(&r.firstPriority, e, priorities)
	case "property": // ProM's stochastic nets
		switch key, _ := e.attr("key"); key {
		case "priority":
			r.warnIfMixed(&r.firstPriority, e, priorities)
		case "distributionType":
			r.warn(timing, e.at)
		}
	case "guard", "condition":
		if l := r.label(e); l.unread != "" || l.text != "" && l.text != "true" {
			r.warn(guards, e.at)
		}
	case "uplink", "downlink":
		r.warn(channels, e.at)
	case "tokenCaseSensitive":
		if r.label(e).text == "true" {
			r.warn(cases, e.at)
		}
	}
}

// warnIfMixed is for labels that change nothing while all transitions have the same.
func (r *reader) warnIfMixed(first *string, e element, what omission) {
	switch text := r.label(e).text; {
	case *first == "":
		*first = text
	case *first != text:
		r.warn(what, e.at)
	}
}
