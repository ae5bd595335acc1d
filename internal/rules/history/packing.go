package history

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// The inner state of a net with a global history may grow when a field is widened. Its added words
// go to the end, after the events and a word of zeros, so that nothing else has to move.

// split returns the events of a state, and the added words of its inner state.
func (u unguarded) split(s system.State) (events, added system.State) {
	rest := s[u.width+u.cells:]
	if !u.widened {
		return system.Trim(rest, 0), nil
	} else if end := slices.Index(rest, 0); end >= 0 {
		return rest[:end], system.Trim(rest[end+1:], 0)
	}
	return rest, nil
}

// innerState shares its memory with s, unless it has added words.
func (u unguarded) innerState(s system.State) system.State {
	if !u.widened {
		return s[:u.width]
	}
	_, added := u.split(s)
	return append(s[:u.width:u.width], added...)
}

// MarkingBits implements system.PrefixMarker.
func (u unguarded) MarkingBits() int {
	if u.widened {
		return 0
	}
	return 64 * u.width
}

// Widen implements system.Widener.
func (g global) Widen(full system.State, everywhere bool) (system.System, error) {
	wider, err := g.inner.(system.Widener).Widen(g.innerState(full), everywhere)
	if err != nil {
		return nil, err
	}
	return g.over(g.net, wider), nil
}

// Packing implements system.Packer.
func (g global) Packing() system.Packing { return g.inner.(system.Packer).Packing() }

// Packed implements system.Packer.
func (g global) Packed(packing system.Packing) (system.System, bool) {
	inner, ok := g.inner.(system.Packer).Packed(packing)
	if !ok {
		return nil, false
	}
	return g.over(g.net, inner), true
}

// Format1 implements system.Packer. The inner system reads only the start of each state.
func (g global) Format1(restarts []system.Restart) (system.System, error) {
	inner, err := g.inner.(system.Packer).Format1(restarts)
	if err != nil {
		return nil, err
	}
	return g.over(g.net, inner), nil
}
