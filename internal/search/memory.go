package search

import (
	"fmt"
	"sync"

	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// The shares of the usable memory, in hundredths. While a graph is built, it has edges, tables
// and numbering; the checks on it then take over from the last two.
const (
	tablesShare      = 80
	graphTablesShare = 35
	edgesShare       = 25
	numberingShare   = 30
	checksShare      = 55
)

const (
	// overhead is the program itself, the batches, and Badger's buffers and mapped files.
	overhead = 48 << 20
	// leastForGraphs is always granted, since a limit below it says nothing about the process.
	leastForGraphs = 32 << 20
	// checkBytes are a rank and a place in a list, which any check may need for each state.
	checkBytes = 9
)

// GrantedMemory is what a search takes when it is asked to use so much, or 0 for the default. Go cannot
// survive a heap that meets a limit on address space, so it gets less than that limit leaves.
func GrantedMemory(asked int64) int64 {
	if asked <= 0 {
		asked = DefaultMemory()
	}
	return min(asked, addressableMemory())
}

// addressableMemory is measured once, since the heap keeps its addresses from one search to the next.
var addressableMemory = sync.OnceValue(func() int64 {
	const least = 1 << 20
	return max((volume.AddressSpaceLeft()-volume.HeapStep)/8*7, least)
})

func usable(memory int64) int64 { return memory - min(memory/2, overhead) }

func share(memory, hundredths int64) int64 { return usable(memory) / 100 * hundredths }

func (s *search) tableRoom() int64 {
	// What the process needs besides the tables is paid once, however many searches share it.
	part := float64(timeslice.Memory(s.ctx, s.opts.Memory)) / float64(s.opts.Memory)
	if s.query.graph != nil {
		return int64(part * float64(share(s.opts.Memory, graphTablesShare)))
	}
	return int64(part * float64(share(s.opts.Memory, tablesShare)))
}

// newDisk leaves address space for all but the tables, which have had theirs by the time that they spill.
func newDisk(opts Options) *store.Disk {
	return &store.Disk{Parent: opts.scratchParent(), HeapGrowth: share(opts.Memory, 100-graphTablesShare)}
}

func graphMemory(memory int64) lts.Memory {
	return lts.Memory{
		Edges: share(memory, edgesShare), Buffer: share(memory, 2),
		Checks: max(usable(memory), leastForGraphs) / 100 * checksShare,
	}
}

// graphNeeds returns the usable memory for a graph of so many states on this rank, the frontier among them, even with
// the edges on disk, or 0 if there is that much. Those of the level at hand are in memory until their targets have numbers.
func (s *search) graphNeeds(states int64) int64 {
	degree := float64(s.result.Edges) / float64(max(s.result.States, 1))
	levelEdges, marks := int64(degree*float64(s.frontier.size)), states*int64(len(s.marks)+1)/8
	needs := 100 * max((4*states+8*levelEdges+marks)/numberingShare, (checkBytes*states+marks)/checksShare)
	if s.group != nil {
		// The tables stay for the paths. The edges of one partition are sorted at once, and a wave has a word for each state.
		const edgeBytes, sortedBytes, waveBytes = 24, 32, 16
		sorted := int64(degree * float64(states) / store.Partitions)
		needs = 100 * (4*states + 2*marks + max(edgeBytes*levelEdges, sortedBytes*sorted, waveBytes*states)) / numberingShare
	}
	return needs * system.Truth(needs > max(usable(s.opts.Memory), leastForGraphs))
}

func memoryFlag(usable int64) string {
	memory := usable + min(usable, overhead)
	flag := fmt.Sprintf("--memory %dMB or more", memory>>20+1)
	if memory > addressableMemory() {
		flag += ", and a higher limit on address space (ulimit -v)"
	}
	return flag
}

// Examine runs a check on the graph. If that asks for more memory than there is, it is
// abandoned, and limit says so.
func (g *Graph) Examine(check func() error) (limit string, err error) {
	lacking, err := g.Guard(check)
	if lacking > 0 {
		limit = fmt.Sprintf("checking it on the graph of %d states needs %s", g.Len(), memoryFlag(lacking/checksShare*100))
	}
	return limit, err
}

// ChecksAtOnce is how many checks can run side by side with memory to spare.
func (g *Graph) ChecksAtOnce() int {
	const plenty = 256
	return int(min(max(g.Memory.Checks/plenty/int64(max(g.Len(), 1)), 1), 1<<10))
}

// mostInGraph leaves room below 2^32 for the targets of a level's edges.
const mostInGraph int64 = 3_000_000_000
