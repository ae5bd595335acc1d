package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A cluster is a part of a net that no step outside it reads or changes.
type cluster struct {
	tokens      []int
	bonds       []petri.Bond
	transitions []int
}

func (c *cluster) absorb(other cluster) {
	c.tokens = append(c.tokens, other.tokens...)
	c.bonds = append(c.bonds, other.bonds...)
	c.transitions = append(c.transitions, other.transitions...)
}

func (a *analysis) whole() cluster {
	tokens := make([]int, len(a.net.Reversing.Tokens))
	for i := range tokens {
		tokens[i] = i
	}
	return cluster{tokens, a.bonds, a.live}
}

// clusters splits the net as finely as it can.
func (a *analysis) clusters() []cluster {
	groups := unionFind(slices.Clone(a.placeClass))
	for _, t := range a.live {
		// The tokens of a type are in one class already.
		scopes := slices.Concat(a.involved(t))
		for _, s := range scopes {
			groups.join(int32(a.firstOf(scopes[0])), int32(a.firstOf(s)))
		}
	}
	var clusters []cluster
	index := make([]int, len(groups))
	for token, root := range groups.flatten() {
		if int(root) == token {
			index[token] = len(clusters)
			clusters = append(clusters, cluster{})
		}
		index[token] = index[root]
		c := &clusters[index[token]]
		c.tokens = append(c.tokens, token)
	}
	for _, bond := range a.bonds {
		c := &clusters[index[bond.A]]
		c.bonds = append(c.bonds, bond)
	}
	for _, t := range a.live {
		c := &clusters[index[a.someToken(t)]]
		c.transitions = append(c.transitions, t)
	}
	return clusters
}

// someToken returns a token that a live transition may name.
func (a *analysis) someToken(transition int) int {
	named, _ := a.involved(transition)
	return a.firstOf(named[0])
}

// A unionFind groups numbers. The least member of a group stands for it.
type unionFind []int32

func newUnionFind(n int) unionFind {
	u := make(unionFind, n)
	u.reset()
	return u
}

func (u unionFind) reset() {
	for i := range u {
		u[i] = int32(i)
	}
}

func (u unionFind) find(i int32) int32 {
	// Most paths have one step or none, and then no branch tells which.
	for i = u[i]; u[i] != i; i = u[i] {
		u[i] = u[u[i]]
	}
	return i
}

func (u unionFind) join(i, j int32) {
	i, j = u.find(i), u.find(j)
	u[max(i, j)] = min(i, j)
}

func (u unionFind) joinAll(members []int) {
	for _, member := range members {
		u.join(int32(members[0]), int32(member))
	}
}

// flatten points every number straight at the one that stands for it.
func (u unionFind) flatten() []int32 {
	for i, parent := range u {
		u[i] = u[parent]
	}
	return u
}
