package lang

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/pnml"
	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
)

// A tapaalComponent resolves the arcs of one <net>.
type tapaalComponent struct {
	*tapaalReader
	ids map[tapaalName]int
	// targets are the second halves of transport arcs that are still unpaired.
	targets map[transportKey]*pnml.Element
}

// A transportKey pairs the halves of a transport arc.
type transportKey struct{ transition, group string }

func (r *tapaalReader) component(net *pnml.Element) {
	c := tapaalComponent{r, map[tapaalName]int{}, map[transportKey]*pnml.Element{}}
	for _, e := range net.Children {
		if e.Name == "place" || e.Name == "transition" {
			c.ids[tapaalName{e.Name == "place", cmp.Or(e.Attributes["id"], e.Attributes["name"])}] = r.node(net.Attributes["id"], e)
		}
	}
	for _, e := range net.Children {
		if _, group, _ := strings.Cut(e.Attributes["inscription"], ":"); e.Attributes["type"] == "transport" && !c.leavesPlace(e) {
			c.targets[transportKey{e.Attributes["source"], group}] = e
		}
	}
	for _, e := range net.Children {
		c.arc(e)
	}
	for _, e := range c.targets {
		r.report.Errorf(e.At, "this transport arc lacks its first half").Hintf("draw it again in TAPAAL")
	}
}

func (c tapaalComponent) leavesPlace(e *pnml.Element) bool {
	return c.has(true, e.Attributes["source"]) && c.has(false, e.Attributes["target"])
}

func (c tapaalComponent) has(isPlace bool, id string) bool {
	_, ok := c.ids[tapaalName{isPlace, id}]
	return ok
}

func (c tapaalComponent) end(e *pnml.Element, attribute string, isPlace bool) int {
	id := e.Attributes[attribute]
	if !c.has(isPlace, id) {
		kind := map[bool]string{true: "place", false: "transition"}[isPlace]
		c.report.Errorf(e.At, "the %s of this arc, %s, is no %s of its component", attribute, source.Show(id), kind).Hintf("an arc joins a place and a transition, by their ids")
	}
	return c.ids[tapaalName{isPlace, id}]
}

func (c tapaalComponent) arc(e *pnml.Element) {
	kind := e.Name
	if kind == "arc" {
		kind = e.Attributes["type"]
	}
	ages, group, _ := strings.Cut(e.Attributes["inscription"], ":")
	list, to, transition, place := inList, Nowhere, "target", "source"
	switch {
	case kind == "inputArc", (kind == "timed" || kind == "normal") && c.leavesPlace(e):
	case kind == "outputArc", kind == "timed", kind == "normal":
		list, transition, place = outList, "source", "target"
	case kind == "inhibitorArc", kind == "tapnInhibitor", kind == "inhibitor":
		list = inhibitList
	case kind == "transportArc":
		transition, to = "transition", c.end(e, "target", true)
	case kind == "transport" && c.leavesPlace(e):
		key := transportKey{e.Attributes["target"], group}
		if c.targets[key] == nil {
			c.report.Errorf(e.At, "this transport arc lacks its second half").Hintf("draw it again in TAPAAL")
			return
		}
		to = c.end(c.targets[key], "target", true)
		delete(c.targets, key)
	case kind != "transport" && (e.Name == "arc" || strings.HasSuffix(e.Name, "Arc")):
		c.report.Errorf(e.At, "unknown kind of arc %s", source.Show(kind)).Hintf("the kinds are timed, normal, transport and tapnInhibitor")
		return
	default:
		return
	}
	entry, weight := listEntry{list, c.end(e, transition, false), c.end(e, place, true)}, c.number(e, cmp.Or(e.Attributes["weight"], "1"), 1)
	within := anyAge
	if list != outList && ages != "" && ages != "1" {
		within = c.interval(e, ages)
	}
	switch limited := within.low != 0 || within.openLow || within.high != Forever; {
	case c.report.Failed():
	case list == inList && c.net.Class == Timed:
		c.builder.addTimed(entry.owner, entry.place, to, weight, within, e.At)
	case limited || to != Nowhere:
		c.report.Errorf(e.At, "this arc cannot depend on ages").Hintf("inhibitor arcs, and all arcs of an untimed net, have the interval [0,inf)")
	default:
		c.builder.add(entry, weight, e.At)
	}
}

func (r *tapaalReader) interval(e *pnml.Element, text string) interval {
	text = strings.Join(strings.Fields(text), "")
	low, high, ok := strings.Cut(text, ",")
	if !ok || len(low) < 2 || len(high) < 2 || !strings.ContainsAny(low[:1], "[(") || !strings.ContainsAny(high[len(high)-1:], "])") {
		r.report.Errorf(e.At, "%s is not an interval", source.Show(text)).Hintf("write it like [2,5] or [0,inf)")
		return anyAge
	}
	return interval{e.At, r.number(e, low[1:], 0), r.bound(e, high[:len(high)-1]), low[0] == '(', high[len(high)-1] == ')'}
}

func (r *tapaalReader) invariant(place int, e *pnml.Element) {
	text := cmp.Or(strings.Join(strings.Fields(e.Attributes["invariant"]), ""), "<inf")
	bound, ok := strings.CutPrefix(text, "<")
	if !ok {
		r.report.Errorf(e.At, "%s is not an invariant", source.Show(text)).Hintf("write it like <= 5 or < inf")
		return
	}
	bound, closed := strings.CutPrefix(bound, "=")
	r.builder.limitAge(place, interval{at: e.At, high: r.bound(e, bound), openHigh: !closed})
}

func (r *tapaalReader) bound(e *pnml.Element, text string) int64 {
	if text == "inf" {
		return Forever
	}
	return r.number(e, text, 0)
}

// number reads digits or the name of a constant.
func (r *tapaalReader) number(e *pnml.Element, text string, least int64) int64 {
	value, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	constant, known := r.lookUp(strings.TrimSpace(text))
	if known {
		value = constant
	}
	if err != nil && !known || value < least {
		r.report.Errorf(e.At, "expected a whole number from %d on, or a constant with such a value, and found %s", least, source.Show(text)).Suggest(text, r.knownNames())
		return least
	}
	return value
}
