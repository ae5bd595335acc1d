package formattest

import "fmt"

// SampleRPN is a reversing net with every kind of label.
const SampleRPN = `# A café.
transition t {
  in  p: a-b, !é,
         !a-é  // continued
  out q: a; out q: b
  in p: b-a
  irreversible
}
place p = a-b, b-a, a
place q = é
`

// SampleLP is the same net as facts.
const SampleLP = `%* two
lines *% holdsbonds(p,a,b,0). holdsbonds(p,b,a,0). holds(q,"é",0). % holds(r,c,0).
#const n = 4. time(0..n). history(0..n). #show holds/3.
:- not holds(q,a,4), holds(p,b,1).
irreversible(t). ptarcb(p,t,a,b). ptarcabsence(p,t,"é"). ptarcbabsence(p,t,a,"é").
tparc(t,q,a). tparc( t , q , b ) .
`

// InNet wraps nodes and arcs into a PNML document.
func InNet(body string) string { return "<pnml><net>" + body + "</net></pnml>" }

// Named is a PNML node with a caption.
func Named(kind, id, name string) string {
	return fmt.Sprintf(`<%s id="%s"><name><text>%s</text></name></%[1]s>`, kind, id, name)
}

// PlaceAndTransition is a place and a transition in PNML.
const PlaceAndTransition = `<place id="p"/><transition id="t"/>`
