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
