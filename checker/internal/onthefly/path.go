package onthefly

// A path is the stacks of a depth-first search that finds strongly connected components by Gabow's method.
type path struct {
	frames []cursor
	// live are the states whose component is still open, and roots the positions there at which one starts.
	live  []id
	roots []root
	// A rank above base is one more than a position in live, base is that of a finished state, and the others are of earlier searches.
	ranks         column[uint32]
	base, highest uint32
}

type root struct {
	position uint32
	// leaks says that a step may lead out of the component.
	leaks bool
}

// stackBytes is what a state takes on the stacks.
const stackBytes = 24

func (p *path) restart() {
	p.frames, p.live, p.roots = p.frames[:0], p.live[:0], p.roots[:0]
	p.highest++
	p.base = p.highest
}

func (p *path) finished(s id) bool        { return p.ranks.get(s) == p.base }
func (p *path) isLive(s id) bool          { return p.ranks.get(s) > p.base }
func (p *path) finish(space *space, s id) { p.ranks.set(space, s, p.base) }

func (p *path) enter(s *space, c cursor) {
	before := cap(p.live)
	p.frames, p.roots, p.live = append(p.frames, c), append(p.roots, root{position: uint32(len(p.live))}), append(p.live, c.state)
	s.extra += stackBytes * int64(cap(p.live)-before)
	p.ranks.set(s, c.state, p.base+uint32(len(p.live)))
	p.highest = max(p.highest, p.base+uint32(len(p.live)))
}

func (p *path) top() *root { return &p.roots[len(p.roots)-1] }

// merge joins the components on a cycle that a step to a live state has closed.
func (p *path) merge(s id) {
	for p.top().position >= p.ranks.get(s)-p.base {
		leaks := p.top().leaks
		p.roots = p.roots[:len(p.roots)-1]
		p.top().leaks = p.top().leaks || leaks
	}
}

// component returns the states of the latest one, if the last state of the path is its root.
func (p *path) component() []id {
	if states := p.live[p.top().position:]; states[0] == p.frames[len(p.frames)-1].state {
		return states
	}
	return nil
}

// leave takes the last state off the path, and returns the component that this closes, if any.
func (p *path) leave(s *space) []id {
	closed := p.component()
	if p.frames = p.frames[:len(p.frames)-1]; closed == nil {
		return nil
	}
	for _, state := range closed {
		p.finish(s, state)
	}
	if p.live, p.roots = p.live[:p.top().position], p.roots[:len(p.roots)-1]; len(p.roots) > 0 {
		p.top().leaks = true
	}
	return closed
}
