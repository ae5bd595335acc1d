package pnml

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

type writtenHolding struct {
	at     source.Pos
	id     string
	tokens int64
}

func (r *reader) finalMarkings(list xmlread.Tag) {
	r.skipAttributes(list)
	for e := range r.Children() {
		if e.Name == "marking" {
			r.finalMarking(e)
		} else {
			r.skip(e, list.Name)
		}
	}
}

func (r *reader) finalMarking(marking xmlread.Tag) {
	r.skipAttributes(marking)
	var holdings []writtenHolding
	for e := range r.Children() {
		if e.Name != "place" {
			r.skip(e, marking.Name)
			continue
		}
		id, count := r.required(e, "idref"), r.label(e, "idref")
		if count.text == "" {
			r.warn(uncounted, e.At)
		}
		if tokens := r.count(count, "a final marking", 0); tokens > 0 {
			holdings = append(holdings, writtenHolding{e.At, id, tokens})
		}
	}
	// ProM writes a marking of zeros for a net that has none.
	if len(holdings) > 0 {
		r.finals = append(r.finals, holdings)
	}
}

// addFinalMarkingOfPlaces joins what the places give into one marking, unless the net lists that already.
func (n *Net) addFinalMarkingOfPlaces() {
	var marking []Holding
	for i, place := range n.Places {
		if place.final > 0 {
			marking = append(marking, Holding{place.At, i, place.final})
		}
	}
	tokens := byPlace(marking)
	isSame := func(listed []Holding) bool { return maps.Equal(byPlace(listed), tokens) }
	if len(marking) > 0 && !slices.ContainsFunc(n.FinalMarkings, isSame) {
		n.FinalMarkings = append(n.FinalMarkings, marking)
	}
}

func byPlace(marking []Holding) map[int]int64 {
	tokens := make(map[int]int64, len(marking))
	for _, holding := range marking {
		tokens[holding.Place] += holding.Tokens
	}
	return tokens
}
