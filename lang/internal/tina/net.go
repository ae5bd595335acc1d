package tina

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/tokens"
)

const (
	units        = "KMGTPE"
	lineHint     = "declarations look like `tr t p q*2 -> r` and `pl p (1)`; a name with other signs, or a keyword, goes in braces"
	arcHint      = "an arc is p, p*2, p?1 for a test or p?-1 for an inhibitor"
	intervalHint = "an interval looks like [2,5], ]2,5[ or [2,w["
)

// Recognise looks past the name of the net, which .rpn gives in the same way.
func Recognise(text string) bool {
	head := tokens.Head(text, lexicon, 4)
	if head[0] == "net" {
		head = head[2:]
	}
	return head[0] != "net" && slices.Contains(keywords, head[0]) && isName(head[1])
}

// A reader adds up declarations. A node exists from its first mention.
type reader struct {
	tokens.Stream
	pt                  *build.PT
	places, transitions build.NameTable
	// labels go by name, since lb may come before its transition.
	labels map[string]string
	warned map[string]bool
}

// ReadNet reads a net as a place/transition net.
func ReadNet(report *source.Report, _ build.Options) *petri.Net {
	net := &petri.Net{Class: petri.PlaceTransition, Strategy: petri.Forward}
	r := reader{Stream: tokens.New(report, lexicon), pt: build.NewPT(report, net), labels: map[string]string{}, warned: map[string]bool{}}
	for r.Word != "" {
		switch at := r.At; {
		case r.Accept("net"):
			net.Name = r.text()
		case r.Accept("tr"):
			r.transitionDeclaration()
		case r.Accept("pl"):
			r.placeDeclaration()
		case r.Accept("lb"):
			node := r.name()
			r.labels[node] = r.text()
		case r.Accept("nt"):
			r.text()
			r.Number("", "a note looks like: nt n1 1 {text}")
			r.text()
		case r.Accept("pr"):
			r.priority(at)
		default:
			r.Expected("tr, pl, net, lb, nt or pr", lineHint)
		}
	}
	for i := range net.Transitions {
		if t := &net.Transitions[i]; r.labels[t.Name] != t.Name {
			t.Label = r.labels[t.Name]
		}
	}
	return net
}

// ignore warns once of each kind of thing that is not modelled.
func (r *reader) ignore(at source.Pos, what string) {
	if !r.warned[what] {
		r.warned[what] = true
		r.Report.Warnf(at, "%s are ignored, here and below, so the net may have runs that TINA rules out", what).
			Hintf("verdicts are about the net without them")
	}
}

func (r *reader) word() string {
	if !isName(r.Word) {
		r.Expected("a name", lineHint)
	}
	return unbrace(r.Take())
}

func (r *reader) text() string { return tokens.OneLine(r.word()) }

func (r *reader) name() string {
	if r.Word == "{}" {
		r.Stop(r.At, "this name is empty", "write a name between the braces")
	}
	return r.word()
}

func (r *reader) place() int {
	name := r.name()
	index, isNew := r.places.Intern(name)
	if isNew {
		r.pt.Net.Places = append(r.pt.Net.Places, petri.Place{Name: name})
	}
	return index
}

func (r *reader) transition() int {
	name := r.name()
	index, isNew := r.transitions.Intern(name)
	if isNew {
		r.pt.Net.Transitions = append(r.pt.Net.Transitions, petri.Transition{Name: name})
	}
	return index
}

func (r *reader) transitionDeclaration() {
	t := r.transition()
	if r.Accept(":") {
		r.labels[r.transitions.Names[t]] = r.text()
	}
	for r.Word == "[" || r.Word == "]" {
		r.interval()
	}
	r.arcs(func() { r.inputArc(t, r.place()) }, func() { r.outputArc(t, r.place()) })
}

func (r *reader) placeDeclaration() {
	p := r.place()
	if r.Accept(":") {
		r.text()
	}
	if at := r.At; r.Accept("(") {
		r.pt.Increase(&r.pt.Net.Places[p].Tokens, r.Number(units, "a marking looks like (3) or (2K)"), p, at)
		r.Expect(")", "a marking looks like (3) or (2K)")
	}
	r.arcs(func() { r.outputArc(r.transition(), p) }, func() { r.inputArc(r.transition(), p) })
}

// arcs reads the two sides of an arrow, if the declaration has them.
func (r *reader) arcs(left, right func()) {
	if !isName(r.Word) && r.Word != "->" {
		return
	}
	for isName(r.Word) {
		left()
	}
	for r.Expect("->", lineHint); isName(r.Word); {
		right()
	}
}

func (r *reader) inputArc(t, p int) {
	switch at := r.At; {
	case r.Accept("?"):
		r.add(build.Read, t, p, r.Number(units, arcHint))
	case r.Accept("?-"):
		weight := r.Number(units, arcHint)
		if weight == 0 { // No place has fewer than 0 tokens, and none has both some and none.
			r.add(build.Read, t, p, 1)
		}
		r.add(build.Inhibit, t, p, max(weight, 1))
	case r.Accept("!") || r.Accept("!-"):
		r.Number(units, arcHint)
		r.ignore(at, "stopwatch arcs")
	default:
		r.add(build.In, t, p, r.weight())
	}
}

func (r *reader) outputArc(t, p int) {
	if slices.Contains([]string{"?", "?-", "!", "!-"}, r.Word) {
		r.Stop(r.At, "only an arc from a place to a transition can be a test, an inhibitor or a stopwatch", "move it to the other side of the arrow")
	}
	r.add(build.Out, t, p, r.weight())
}

func (r *reader) weight() int64 {
	if r.Accept("*") {
		return r.Number(units, arcHint)
	}
	return 1
}

func (r *reader) add(list build.List, t, p int, weight int64) {
	if weight > 0 {
		r.pt.Add(list, t, p, weight, r.End)
	}
}

func (r *reader) interval() {
	at := r.At
	openBelow := r.Take() == "]"
	earliest := r.Number(units, intervalHint)
	r.Expect(",", intervalHint)
	if r.Accept("w") {
		if r.Expect("[", intervalHint); earliest == 0 && !openBelow {
			return
		}
	} else {
		latest := r.Number(units, intervalHint)
		openAbove := r.Accept("[")
		if !openAbove {
			r.Expect("]", intervalHint)
		}
		if latest < earliest || latest == earliest && (openBelow || openAbove) {
			r.Stop(at, "this interval is empty", intervalHint)
		}
	}
	r.ignore(at, "time intervals")
}

func (r *reader) priority(at source.Pos) {
	side := func() {
		for r.transition(); isName(r.Word); {
			r.transition()
		}
	}
	if side(); !r.Accept("<") && !r.Accept(">") {
		r.Expected("`<` or `>`", "a priority looks like: pr t u > v")
	}
	side()
	r.ignore(at, "priorities")
}
