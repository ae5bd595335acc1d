package system

import (
	"strconv"
	"strings"
)

// A Marking lists the places that are not empty, in the order of the net.
type Marking []Holding

// A Holding is what lies in one place.
type Holding struct {
	Place string
	Count int64
	// Tokens and Bonds are empty where tokens have no names.
	Tokens []string
	Bonds  [][2]string
	// Ages, youngest first, are those of the tokens of a timed net.
	Ages []Aged
	// Histories, oldest first, are those of the tokens of a token-history net.
	Histories []TokenHistory
}

// Aged is tokens of one age. If they are Frozen, they may be older, which makes no difference.
type Aged struct {
	Age, Count int64
	Frozen     bool
}

// SpellAges writes "age 3" or "ages 0, 2 x 5+".
func SpellAges(ages []Aged) string {
	parts := make([]string, len(ages))
	for i, a := range ages {
		if parts[i] = strconv.FormatInt(a.Age, 10); a.Frozen {
			parts[i] += "+"
		}
		if a.Count > 1 && len(ages) > 1 {
			parts[i] = strconv.FormatInt(a.Count, 10) + " x " + parts[i]
		}
	}
	if len(ages) == 1 {
		return "age " + parts[0]
	}
	return "ages " + strings.Join(parts, ", ")
}

// String writes the marking as "u: a, b-c; x: d".
func (m Marking) String() string {
	if len(m) == 0 {
		return "(empty)"
	}
	parts := make([]string, len(m))
	for i, holding := range m {
		parts[i] = holding.Place + ": " + holding.String()
	}
	return strings.Join(parts, "; ")
}

// String writes the loose tokens and then the bonds, as "a, b-c".
func (h Holding) String() string {
	if len(h.Ages) > 0 {
		return strconv.FormatInt(h.Count, 10) + " (" + SpellAges(h.Ages) + ")"
	}
	if len(h.Tokens) == 0 {
		return strconv.FormatInt(h.Count, 10)
	}
	bonded := map[string]bool{}
	for _, bond := range h.Bonds {
		bonded[bond[0]], bonded[bond[1]] = true, true
	}
	var parts []string
	for _, token := range h.Tokens {
		if !bonded[token] {
			parts = append(parts, token)
		}
	}
	return strings.Join(append(parts, SpellBonds(h.Bonds)...), ", ")
}

// SpellBonds writes each bond as "a-b".
func SpellBonds(bonds [][2]string) []string {
	spelt := make([]string, len(bonds))
	for i, bond := range bonds {
		spelt[i] = bond[0] + "-" + bond[1]
	}
	return spelt
}
