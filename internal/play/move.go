package play

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A Move is a step and what it did.
type Move struct {
	Step         string
	Transfers    []Transfer
	Made, Broken [][2]string
	// Changes stand for Transfers where tokens have no names.
	Changes []Change
	After   system.Marking
	// Delay is the time that passes, in a step that does nothing else.
	Delay int64
	// Event is the firing and Taken its tokens, in a token-history net.
	Event *system.Event
	Taken []system.TokenHistory
}

// A Change is a new count in a place.
type Change struct {
	Place         string
	Before, After int64
	// Taken are the ages that left the place, in a timed net.
	Taken []system.Aged
}

// A Transfer is named tokens going from one place to another.
type Transfer struct {
	Tokens   []string
	From, To string
}

// String says what moved and which bonds changed, or after a delay what the ages are.
func (m Move) String() string {
	if m.Delay > 0 {
		return m.After.String()
	}
	var parts []string
	for _, t := range m.Transfers {
		parts = append(parts, fmt.Sprintf("%s: %s -> %s", strings.Join(t.Tokens, ", "), t.From, t.To))
	}
	for _, c := range m.Changes {
		parts = append(parts, fmt.Sprintf("%s: %d -> %d", c.Place, c.Before, c.After))
		if len(c.Taken) > 0 {
			parts[len(parts)-1] += " (takes " + system.SpellAges(c.Taken) + ")"
		}
	}
	if len(m.Made) > 0 {
		parts = append(parts, "makes "+strings.Join(system.SpellBonds(m.Made), ", "))
	}
	if len(m.Broken) > 0 {
		parts = append(parts, "breaks "+strings.Join(system.SpellBonds(m.Broken), ", "))
	}
	if len(parts) == 0 {
		return "nothing moves"
	}
	return strings.Join(parts, "; ")
}

func moveBetween(step string, before, after system.Marking) Move {
	return Move{
		Step: step, After: after, Transfers: transfers(before, after), Changes: changes(before, after),
		Made: bondsOnlyIn(after, before), Broken: bondsOnlyIn(before, after),
	}
}

func transfers(before, after system.Marking) (all []Transfer) {
	destination := map[string]string{}
	for _, holding := range after {
		for _, token := range holding.Tokens {
			destination[token] = holding.Place
		}
	}
	for _, holding := range before {
		for _, token := range holding.Tokens {
			from, to := holding.Place, destination[token]
			if from == to {
				continue
			}
			i := slices.IndexFunc(all, func(t Transfer) bool { return t.From == from && t.To == to })
			if i < 0 {
				i, all = len(all), append(all, Transfer{From: from, To: to})
			}
			all[i].Tokens = append(all[i].Tokens, token)
		}
	}
	return all
}

// changes lists the places that lose tokens, then those that gain.
func changes(before, after system.Marking) (all []Change) {
	was, is := anonymousCounts(before), anonymousCounts(after)
	for _, h := range before {
		if taken := agesGone(h, after); is[h.Place] < was[h.Place] || len(taken) > 0 {
			all = append(all, Change{h.Place, h.Count, is[h.Place], taken})
			was[h.Place] = is[h.Place]
		}
	}
	for _, h := range after {
		if is[h.Place] > was[h.Place] {
			all = append(all, Change{h.Place, was[h.Place], h.Count, nil})
		}
	}
	return all
}

func agesGone(h system.Holding, after system.Marking) (gone []system.Aged) {
	if len(h.Ages) == 0 {
		return nil
	}
	left := map[int64]int64{}
	if i := slices.IndexFunc(after, func(other system.Holding) bool { return other.Place == h.Place }); i >= 0 {
		for _, a := range after[i].Ages {
			left[a.Age] = a.Count
		}
	}
	for _, a := range h.Ages {
		if a.Count -= left[a.Age]; a.Count > 0 {
			gone = append(gone, a)
		}
	}
	return gone
}

func anonymousCounts(m system.Marking) map[string]int64 {
	counts := map[string]int64{}
	for _, h := range m {
		if len(h.Tokens) == 0 {
			counts[h.Place] = h.Count
		}
	}
	return counts
}

func bondsOnlyIn(this, other system.Marking) (only [][2]string) {
	excluded := map[[2]string]bool{}
	for _, holding := range other {
		for _, bond := range holding.Bonds {
			excluded[bond] = true
		}
	}
	for _, holding := range this {
		for _, bond := range holding.Bonds {
			if !excluded[bond] {
				only = append(only, bond)
			}
		}
	}
	return only
}
