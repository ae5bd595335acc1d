package declare

// A Builder is the net that the patterns are merged into. Its transitions are the activities, and End.
type Builder interface {
	// Place adds a place, named after the constraint and its role there.
	Place(role string, tokens int64) int
	Take(t, place int, weight int64)
	Read(t, place int)
	Inhibit(t, place int)
	Reset(t, place int)
	// Mark makes sure that a place is not empty.
	Mark(t, place int)
	// RequireCount lets End fire only after so many occurrences of an activity.
	RequireCount(activity int, times int64)
	// RequireWith lets End fire only if needed has occurred, or activity has not.
	RequireWith(activity, needed int)
}

// End is the transition that finishes a run.
const End = -1

// A merging is one constraint on its way into a builder.
type merging struct {
	Builder
	Constraint
	activities int
}

// A pattern adds the places of one constraint. No other pattern touches them.
type pattern func(merging)

type template struct {
	patterns []pattern
	// reflexive templates mean something with the same activity twice.
	unary, counted, reflexive bool
}

func binary(patterns ...pattern) template { return template{patterns: patterns} }

var templates = map[string]template{
	"existence": {[]pattern{existence}, true, true, false}, "absence": {[]pattern{absence}, true, true, false}, "exactly": {[]pattern{exactly}, true, true, false},
	"init": {patterns: []pattern{first}, unary: true}, "end": {patterns: []pattern{last}, unary: true},
	"choice": binary(choice), "exclusivechoice": binary(choice, notAfter, swapped(notAfter)),
	"respondedexistence": binary(respondedExistence), "coexistence": binary(respondedExistence, swapped(respondedExistence)),
	"response": binary(response), "precedence": binary(precedence), "succession": binary(response, precedence),
	"alternateresponse": binary(alternateResponse), "alternateprecedence": binary(alternatePrecedence), "alternatesuccession": binary(alternateResponse, alternatePrecedence),
	"chainresponse": binary(chainResponse), "chainprecedence": binary(chainPrecedence), "chainsuccession": binary(chainResponse, chainPrecedence),
	"notcoexistence": binary(notAfter, swapped(notAfter)), "notrespondedexistence": binary(notAfter, swapped(notAfter)),
	"notresponse": notLater, "notprecedence": notLater, "notsuccession": notLater,
	"notchainresponse": notNext, "notchainprecedence": notNext, "notchainsuccession": notNext,
}

var (
	notLater = template{patterns: []pattern{notAfter}, reflexive: true}
	notNext  = template{patterns: []pattern{notRightAfter}, reflexive: true}
)

// Merge adds the patterns of c to a builder with so many activities.
func (c Constraint) Merge(builder Builder, activities int) {
	for _, add := range c.template.patterns {
		add(merging{builder, c, activities})
	}
}

// others applies an arc to every activity but one.
func (m merging) others(except int, arc func(t, place int), place int) {
	for t := range m.activities {
		if t != except {
			arc(t, place)
		}
	}
}

func swapped(p pattern) pattern {
	return func(m merging) {
		m.A, m.B = m.B, m.A
		p(m)
	}
}

func existence(m merging)          { m.RequireCount(m.A, m.N) }
func respondedExistence(m merging) { m.RequireWith(m.A, m.B) }
func absence(m merging)            { m.Take(m.A, m.Place("left", m.N-1), 1) }

func exactly(m merging) {
	left := m.Place("left", m.N)
	m.Take(m.A, left, 1)
	m.Inhibit(End, left)
}

// owe makes place stop everything but one activity, which empties it.
func (m merging) owe(activity, place int) {
	m.Reset(activity, place)
	m.others(activity, m.Inhibit, place)
	m.Inhibit(End, place)
}

func first(m merging) { m.owe(m.A, m.Place("due", 1)) }

func chainResponse(m merging) {
	due := m.Place("due", 0)
	m.Mark(m.A, due)
	m.owe(m.B, due)
}

// latest returns a place that is marked just after A.
func (m merging) latest() int {
	place := m.Place("just done", 0)
	m.Mark(m.A, place)
	m.others(m.A, m.Reset, place)
	return place
}

func last(m merging)            { m.Read(End, m.latest()) }
func chainPrecedence(m merging) { m.Read(m.B, m.latest()) }
func notRightAfter(m merging)   { m.Inhibit(m.B, m.latest()) }

// marked returns a place that A marks.
func (m merging) marked(role string) int {
	place := m.Place(role, 0)
	m.Mark(m.A, place)
	return place
}

func precedence(m merging) { m.Read(m.B, m.marked("allowed")) }
func notAfter(m merging)   { m.Inhibit(m.B, m.marked("barred")) }

func choice(m merging) {
	chosen := m.marked("chosen")
	m.Mark(m.B, chosen)
	m.Read(End, chosen)
}

func (m merging) pending() int {
	place := m.marked("pending")
	m.Reset(m.B, place)
	m.Inhibit(End, place)
	return place
}

func response(m merging)          { m.pending() }
func alternateResponse(m merging) { m.Inhibit(m.A, m.pending()) }

func alternatePrecedence(m merging) {
	allowed := m.marked("allowed")
	m.Read(m.B, allowed)
	m.Reset(m.B, allowed)
}
