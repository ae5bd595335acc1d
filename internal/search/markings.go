package search

import (
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/tree"
)

// A markingBatch takes the markings of the states that one goroutine visits.
type markingBatch struct {
	*store.Batch
	marking system.State
	// cursor is nil unless markings are long, and so shared.
	cursor  *tree.Cursor
	changes []system.Change
	// states goes through the long states, where a marking is their start. following says that cursor holds that start.
	states    *tree.Cursor
	following bool
}

func (s *search) newMarkingBatch() *markingBatch {
	b := &markingBatch{Batch: s.markings.NewBatch()}
	if s.markingForest != nil {
		b.cursor = s.markingForest.NewCursor()
		if s.forest != nil {
			b.states = s.forest.NewCursor()
		}
	}
	return b
}

func (b *markingBatch) add(marker system.Marker, key, state system.State) {
	bits, followed := 0, b.following
	if prefix, ok := marker.(system.PrefixMarker); ok && b.states != nil && !tree.IsFlat(key) {
		bits = prefix.MarkingBits()
	}
	if b.following = bits > 0; b.following {
		b.states.MoveTo(key)
		if b.changes = appendWithin(b.changes[:0], b.states.Drain(), bits); followed {
			b.AddKey(b.cursor.Edit(b.changes), store.NoLink)
			return
		}
	}
	if b.marking = marker.AppendMarking(b.marking[:0], state); b.cursor == nil {
		b.Add(b.marking, store.NoLink)
		return
	}
	b.changes = system.AppendChanges(b.changes[:0], b.cursor.State(), b.marking)
	b.AddKey(b.cursor.Edit(b.changes), store.NoLink)
}

// appendWithin appends what some changes do to the first bits of a state.
func appendWithin(dst, changes []system.Change, bits int) []system.Change {
	for _, c := range changes {
		if c.Flip &= 1<<min(max(bits-64*c.Word, 0), 64) - 1; c.Flip != 0 {
			dst = append(dst, c)
		}
	}
	return dst
}
