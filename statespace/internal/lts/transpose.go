package lts

// transpose fills as many chunks as the memory allows in each pass over the edges.
func (g *Graph) transpose() *Graph {
	reversed := newGraph(g.home)
	reversed.states, reversed.chunks = g.states, make([]*chunk, len(g.chunks))
	reader := g.NewReader()
	// next is first each state's number of edges, and then where the next one goes.
	next := make([]uint32, len(g.chunks)*chunkStates)
	for s := range g.states {
		for _, target := range reader.Out(s) {
			next[target]++
		}
	}
	for first := 0; first < len(g.chunks); {
		var batch []*chunk
		for room := max(g.room.Load(), g.cache, g.edges.Load()/mostPasses*4); room >= 0 && first+len(batch) < len(g.chunks); {
			c := layOut(next[(first+len(batch))*chunkStates:][:chunkStates])
			batch, room = append(batch, c), room-c.bytes()
		}
		low, size := uint32(first*chunkStates), uint32(len(batch)*chunkStates)
		for s := range g.states {
			for _, target := range reader.Out(s) {
				if target-low < size {
					batch[(target-low)/chunkStates].targets[next[target]] = s
					next[target]++
				}
			}
		}
		for _, c := range batch {
			reversed.keep(first, c)
			first++
		}
	}
	return reversed
}

// mostPasses keeps the time linear however little memory there is.
const mostPasses = 32

// layOut makes a chunk for states with these numbers of edges, and turns the numbers into offsets.
func layOut(degrees []uint32) *chunk {
	c := &chunk{}
	for i, degree := range degrees {
		degrees[i], c.starts[i+1] = c.starts[i], c.starts[i]+degree
	}
	c.targets = make([]uint32, c.starts[chunkStates])
	return c
}
