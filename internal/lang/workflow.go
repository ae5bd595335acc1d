package lang

// Ends returns the only place that no transition fills and the only one that none takes
// from, if a place/transition net has two such places, as a workflow net does.
func (n *Net) Ends() (source, sink int, ok bool) {
	filled, taken := make([]bool, len(n.Places)), make([]bool, len(n.Places))
	for _, t := range n.Transitions {
		for _, arc := range t.In {
			taken[arc.Place] = true
		}
		for _, arc := range t.Out {
			filled[arc.Place] = true
		}
	}
	var sources, sinks int
	for place := range n.Places {
		if !filled[place] {
			source, sources = place, sources+1
		}
		if !taken[place] {
			sink, sinks = place, sinks+1
		}
	}
	return source, sink, n.Class != Reversing && sources == 1 && sinks == 1 && source != sink
}
