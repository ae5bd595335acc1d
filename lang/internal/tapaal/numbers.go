package tapaal

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// weight reads the attribute, or the <inscription> that the untimed export has in its place.
func (r *reader) weight(arc *xmlread.Element) int64 {
	var weights []int64
	if text := arc.Attributes["weight"]; text != "" {
		weights = append(weights, r.number(arc, text, 1))
	}
	for _, label := range arc.Children {
		if label.Name != "inscription" {
			continue
		}
		if label.Child("value") == nil && label.Child("text") == nil {
			r.Report.Errorf(label.At, "this <inscription> has no <value>").Hintf("write the weight like <value>2</value>")
		}
		for _, e := range label.Children {
			if e.Name == "value" || e.Name == "text" {
				weights = append(weights, r.number(e, e.Text, 1))
			}
		}
	}
	if len(slices.Compact(slices.Clone(weights))) > 1 {
		r.Report.Errorf(arc.At, "this arc has several weights").Hintf("keep one weight attribute or one <inscription>")
	}
	weight := append(weights, 1)[0]
	CheckDots(r.Report, arc, r.feature, weight)
	return weight
}

// ages reads the interval of an arc.
func (r *reader) ages(e *xmlread.Element) build.Interval {
	text, _, _ := strings.Cut(Compact(e.Attributes["inscription"]), ":")
	if text == "" || text == "1" {
		return build.AnyAge
	}
	low, high, ok := strings.Cut(text, ",")
	if !ok || len(low) < 2 || len(high) < 2 || !strings.ContainsAny(low[:1], "[(") || !strings.ContainsAny(high[len(high)-1:], "])") {
		r.Report.Errorf(e.At, "%s is not an interval", source.Show(text)).Hintf("write it like [2,5] or [0,inf)")
		return build.AnyAge
	}
	return build.Interval{At: e.At, Low: r.number(e, low[1:], 0), High: r.bound(e, high[:len(high)-1]), OpenLow: low[0] == '(', OpenHigh: high[len(high)-1] == ')'}
}

func (r *reader) invariant(place int, e *xmlread.Element) {
	text := cmp.Or(Compact(e.Attributes["invariant"]), "<inf")
	bound, ok := strings.CutPrefix(text, "<")
	if !ok {
		r.Report.Errorf(e.At, "%s is not an invariant", source.Show(text)).Hintf("write it like <= 5 or < inf")
		return
	}
	bound, closed := strings.CutPrefix(bound, "=")
	if high := r.bound(e, bound); high != petri.Forever && !r.Report.Failed() && r.hasTime(e, "invariant") {
		r.builder.LimitAge(place, build.Interval{At: e.At, High: high, OpenHigh: !closed})
	}
}

func (r *reader) bound(e *xmlread.Element, text string) int64 {
	if text == "inf" {
		return petri.Forever
	}
	return r.number(e, text, 0)
}

// number reads digits or the name of a constant.
func (r *reader) number(e *xmlread.Element, text string, least int64) int64 {
	text = strings.TrimSpace(text)
	if values, listed := r.undecided[text]; listed {
		first, _, _ := strings.Cut(values, ",")
		r.Report.Errorf(e.At, "the constant %s lists several values, %s, and a run checks one", source.Show(text), source.Clip(values, 80)).
			Hintf("choose one, as in -D %s=%s", source.Clip(text, 80), source.Clip(strings.TrimSpace(first), 20))
		return least
	}
	value, err := strconv.ParseInt(text, 10, 64)
	constant, known := r.LookUp(text)
	if known {
		value = constant
	}
	if err != nil && !known || value < least {
		r.Report.Errorf(e.At, "expected a whole number from %d on, or a constant with such a value, and found %s", least, source.Show(text)).Suggest(text, r.KnownNames())
		return least
	}
	return value
}
