package petri

// A ColouredNet has the nodes of the coloured net that a place/transition net is the unfolding of.
type ColouredNet struct {
	Places, Transitions []ColouredNode
}

// A ColouredNode is a place or a transition that stands for several.
type ColouredNode struct {
	Name, Alias string
	// Instances are indices of places or of transitions. Those that can never occur may be left out.
	Instances []int
	// Sorts has one entry for each colour in the name of an instance, as in take(p3,left).
	Sorts []Sort
}

// A Sort is a set of colours.
type Sort struct {
	Name string
	Has  func(colour string) bool
}

// WholePlaces returns the coloured places, or else each place as a node of its own.
func (n *Net) WholePlaces() []ColouredNode {
	if n.Coloured != nil {
		return n.Coloured.Places
	}
	nodes := make([]ColouredNode, len(n.Places))
	for i, place := range n.Places {
		nodes[i] = ColouredNode{Name: place.Name, Instances: []int{i}}
	}
	return nodes
}
