package occurrence

import (
	"errors"
	"fmt"
	"slices"
)

// A Block is events that are to become one.
type Block struct {
	Name   string
	Events []int
}

// Collapse returns s with a temporal abstraction in which each block is one event, or with alone
// only that abstraction. The result has yet to be checked.
func (s *Structure) Collapse(blocks []Block, alone bool) (*Structure, error) {
	if len(s.linksOf(Async, Sync)) < len(s.Links) {
		return nil, errors.New("only nets with no relation but communication can be collapsed (Definition 11)")
	}
	blockOf, t := slices.Repeat([]int{None}, len(s.Nodes)), &Structure{}
	for i, block := range blocks {
		if _, taken := s.Find(block.Name); taken || slices.ContainsFunc(blocks[:i], func(b Block) bool { return b.Name == block.Name }) {
			return nil, fmt.Errorf("the name %s is taken; give the block another", block.Name)
		}
		for _, e := range block.Events {
			if blockOf[e] != None && blockOf[e] != i || s.Nodes[e].Component != s.Nodes[block.Events[0]].Component {
				return nil, fmt.Errorf("%s does not fit: blocks are disjoint, and each lies in one net (Definition 11)", s.Nodes[e].Name)
			}
			blockOf[e] = i
		}
	}
	suffix := ""
	if !alone {
		s.copyInto(t, "", nil, nil)
		for clash := true; clash; {
			suffix += "_"
			clash = slices.ContainsFunc(s.Nodes, func(n Node) bool {
				_, taken := s.Find(n.Name + suffix)
				return taken || slices.ContainsFunc(blocks, func(b Block) bool { return b.Name == n.Name+suffix })
			})
		}
	}
	for node, image := range s.copyInto(t, suffix, blocks, blockOf) {
		if !alone && image != None {
			t.Links = append(t.Links, Link{Temporal, Item{node, None}, image, None})
		}
	}
	return t, nil
}

// copyInto returns the copy of each node, or None for a condition inside a block.
func (s *Structure) copyInto(t *Structure, suffix string, blocks []Block, blockOf []int) (images []int) {
	first := len(t.Components)
	for _, c := range s.Components {
		t.Components = append(t.Components, Component{Name: c.Name + suffix, At: None})
	}
	block := func(event int) int {
		if event == None || blockOf == nil {
			return None
		}
		return blockOf[event]
	}
	for i, n := range s.Nodes {
		copied := Node{Name: n.Name + suffix, IsEvent: n.IsEvent, Component: first + n.Component, At: None, Evidence: n.Evidence}
		if block(i) != None {
			copied.Name = blocks[block(i)].Name
		}
		image, known := t.Find(copied.Name)
		if !n.IsEvent && block(only(n.Pre)) != None && block(only(n.Pre)) == block(only(n.Post)) {
			image = None
		} else if !known {
			image = t.Add(copied)
		}
		images = append(images, image)
	}
	for i, n := range s.Nodes {
		for _, next := range n.Post {
			if images[i] != None && images[next] != None {
				t.Join(images[i], images[next])
			}
		}
	}
	said := map[Link]bool{}
	for _, l := range s.Links {
		if copied := (Link{l.Relation, Item{images[l.Node], None}, images[l.To], None}); !said[copied] {
			said[copied], t.Links = true, append(t.Links, copied)
		}
	}
	return images
}
