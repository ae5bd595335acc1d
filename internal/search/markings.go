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
}

func (s *search) newMarkingBatch() *markingBatch {
	b := &markingBatch{Batch: s.markings.NewBatch()}
	if s.markingForest != nil {
		b.cursor = s.markingForest.NewCursor()
	}
	return b
}

func (b *markingBatch) add(marker system.Marker, state system.State) {
	if b.marking = marker.AppendMarking(b.marking[:0], state); b.cursor == nil {
		b.Add(b.marking, store.NoLink)
		return
	}
	b.changes = system.AppendChanges(b.changes[:0], b.cursor.State(), b.marking)
	b.AddKey(b.cursor.Edit(b.changes), store.NoLink)
}
