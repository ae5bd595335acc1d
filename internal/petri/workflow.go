package petri

// A Workflow is how far a net has the shape of a workflow net.
type Workflow struct {
	// Sources are the places that no transition fills, and Sinks those that none takes from.
	Sources, Sinks []int
	// Stray names the nodes that are on no path from the source to the sink, if the net HasEnds.
	Stray []string
}

// HasEnds reports whether there is one source and one other place that is the sink.
func (w Workflow) HasEnds() bool {
	return len(w.Sources) == 1 && len(w.Sinks) == 1 && w.Sources[0] != w.Sinks[0]
}

// Proper reports whether the net is a workflow net.
func (w Workflow) Proper() bool { return w.HasEnds() && len(w.Stray) == 0 }

// Workflow inspects the arcs of a net. A reversing net has neither sources nor sinks.
func (n *Net) Workflow() (w Workflow) {
	if n.Class == Reversing {
		return w
	}
	places := len(n.Places)
	filled, emptied := make([]bool, places), make([]bool, places)
	for i := range n.Transitions {
		for _, arc := range n.Transitions[i].In {
			emptied[arc.Place] = true
		}
		for _, arc := range n.Transitions[i].Out {
			filled[arc.Place] = true
		}
	}
	for place := range places {
		if !filled[place] {
			w.Sources = append(w.Sources, place)
		}
		if !emptied[place] {
			w.Sinks = append(w.Sinks, place)
		}
	}
	if !w.HasEnds() {
		return w
	}
	after, before := make([][]int, places+len(n.Transitions)), make([][]int, places+len(n.Transitions))
	join := func(from, to int) { after[from], before[to] = append(after[from], to), append(before[to], from) }
	for i, t := range n.Transitions {
		for _, arc := range t.In {
			join(arc.Place, places+i)
		}
		for _, arc := range t.Out {
			join(places+i, arc.Place)
		}
		// On a path, a read arc is the loop that it abbreviates.
		for _, arc := range t.Read {
			join(arc.Place, places+i)
			join(places+i, arc.Place)
		}
	}
	fromSource, toSink := reachedFrom(w.Sources[0], after), reachedFrom(w.Sinks[0], before)
	for node := range after {
		switch {
		case fromSource[node] && toSink[node]:
		case node < places:
			w.Stray = append(w.Stray, n.Places[node].Name)
		default:
			w.Stray = append(w.Stray, n.Transitions[node-places].Name)
		}
	}
	return w
}

func reachedFrom(start int, next [][]int) []bool {
	seen := make([]bool, len(next))
	seen[start] = true
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, node := range next[queue[0]] {
			if !seen[node] {
				seen[node], queue = true, append(queue, node)
			}
		}
	}
	return seen
}
