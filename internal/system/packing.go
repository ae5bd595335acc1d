package system

import "errors"

// ErrOutgrown is what Expand returns, having listed the steps, when a successor does not fit the packing.
var ErrOutgrown = errors.New("a state outgrew its packing")

// A Widener is a system whose expanders may return ErrOutgrown.
type Widener interface {
	// Widen returns the same system with room for the successors of full, or if asked to with more room everywhere.
	// Every state keeps its words, so a search can go on. Only new ones have bits in the added room.
	Widen(full State, everywhere bool) (System, error)
}

// A Packer is a Widener whose packing a store can save, and return to.
type Packer interface {
	Packing() Packing
	// Packed returns the same system in another packing, or false if that is not one of its own.
	Packed(Packing) (System, bool)
	// Format1 returns the system in the packing of a store of format 1, whose searches started again at each overflow.
	Format1(restarts []Restart) (System, error)
}

// A Packing gives each place some bits. Those that were added later follow all the first ones.
type Packing struct {
	Bits       []uint8     `json:"bits"`
	Extensions []Extension `json:"extensions,omitempty"`
	// Widenings counts the calls of Widen that led here.
	Widenings int `json:"widenings,omitempty"`
}

// An Extension is more bits for the count of a place, above those that it had.
type Extension struct {
	Place int   `json:"place"`
	Bits  uint8 `json:"bits"`
}

// A Restart is a state that outgrew its packing after a search had met so many.
type Restart struct {
	Full     State
	Searched int64
}
