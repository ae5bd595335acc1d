package store

import (
	"errors"
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/system"
)

const (
	partitionBits = 6
	// Partitions is the number of partitions; a set of them fits one word.
	Partitions = 1 << partitionBits
	// idBits leave room for an arrival in a Link. That many states would fill a petabyte.
	idBits = 48
)

// An ID names a state by its partition and its number there.
type ID uint64

// NoParent is the parent of the initial state.
const NoParent ID = 1<<idBits - 1

// RankShift is where the rank begins in the ID that a state has throughout a cluster of so many.
func RankShift(ranks int) int { return idBits - bits.Len(uint(ranks-1)) }

// NewID returns the ID of the state with this number in this partition.
func NewID(partition int, number uint64) ID { return ID(number<<partitionBits) | ID(partition) }

// Partition returns the partition that holds the state.
func (id ID) Partition() int { return int(id & (Partitions - 1)) }

// Number returns the state's position in its partition.
func (id ID) Number() uint64 { return uint64(id >> partitionBits) }

// A Target is the ID at the end of an edge. Graphs have many edges and keep an array of their states, so it is short.
type Target uint32

// mostTargets is the number of states in a partition that a Target can name.
const mostTargets = 1 << (32 - partitionBits)

// ErrTooManyTargets says that a tracked batch met a state which no Target can name.
var ErrTooManyTargets = errors.New("a graph is limited to about 4.2 billion states")

// ID returns the state.
func (t Target) ID() ID { return ID(t) }

// A Link says how a search first met a state.
type Link uint64

// NoLink is that of the initial state.
const NoLink = Link(NoParent) << (64 - idBits)

// NewLink returns the link to a state from its parent.
func NewLink(parent ID, arrival system.Arrival) Link {
	return Link(parent)<<(64-idBits) | Link(arrival)
}

// Parent returns the state that was being expanded.
func (l Link) Parent() ID { return ID(l >> (64 - idBits)) }

// Arrival returns the step from the parent.
func (l Link) Arrival() system.Arrival { return system.Arrival(l) }
