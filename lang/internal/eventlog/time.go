package eventlog

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rpncheck/rpncheck/internal/source"
)

// An instant has two parts, since one float cannot tell nanoseconds apart in a date.
type instant struct{ coarse, fine float64 }

func (a instant) compare(b instant) int {
	return cmp.Or(cmp.Compare(a.coarse, b.coarse), cmp.Compare(a.fine, b.fine))
}

// A notation reads one way to write times. All the rows of a log use the same.
type notation func(text string) (instant, bool)

func readNumber(text string) (instant, bool) {
	text = strings.Replace(text, ",", ".", 1)
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return instant{}, false
	}
	at := instant{coarse: value}
	whole, fraction, _ := strings.Cut(text, ".")
	if n, err := strconv.ParseInt(whole, 10, 64); err == nil && value >= 1 && !strings.ContainsAny(fraction, "eE") {
		rest, _ := strconv.ParseFloat("0."+fraction, 64)
		at.fine = float64(n-int64(value)) + rest
	}
	return at, true
}

// dated reads any of some dates, followed by any of some times of day.
func dated(dates, clocks []string) notation {
	var layouts []string
	for _, date := range dates {
		for _, clock := range clocks {
			layouts = append(layouts, strings.TrimSpace(date+" "+clock))
		}
	}
	last := 0
	return func(text string) (instant, bool) {
		if len(text) > 10 && text[10] == 'T' {
			text = text[:10] + " " + text[11:]
		}
		for range layouts {
			if t, err := time.Parse(layouts[last], text); err == nil {
				return instant{float64(t.Unix()), float64(t.Nanosecond())}, true
			}
			last = (last + 1) % len(layouts)
		}
		return instant{}, false
	}
}

func notations() []notation {
	clocks := []string{"15:04:05", "15:04", "3:04:05 PM", "3:04 PM", ""}
	zoned := []string{"15:04:05Z07:00", "15:04:05Z0700", "15:04:05Z07", "15:04:05 Z07:00", "15:04:05 Z0700", "15:04:05 UTC", "15:04Z07:00"}
	yearFirst := []string{"2006-1-2", "2006/1/2"}
	return []notation{
		readNumber, dated(yearFirst, clocks), dated(yearFirst, zoned), dated([]string{""}, clocks[:4]),
		dated([]string{"2/1/2006", "2.1.2006", "2-1-2006", "2/1/06", "2.1.06", "2-Jan-2006", "2 Jan 2006"}, clocks),
		dated([]string{"1/2/2006", "1-2-2006", "1/2/06", "Jan 2, 2006", "Jan 2"}, clocks),
	}
}

// readTimes returns a copy of the events with their instants, up to the first that the notation cannot read.
func readTimes(report *source.Report, events []event, read notation) (timed []event) {
	for _, e := range events {
		report.Poll()
		var ok bool
		if e.instant, ok = read(e.time.text); !ok {
			break
		}
		timed = append(timed, e)
	}
	return timed
}

func byTime(a, b event) int { return a.instant.compare(b.instant) }

// inOrderOfTime sorts the events. Those with equal times keep their order, which in a log that runs backwards is from the bottom up.
func inOrderOfTime(report *source.Report, events []event) []event {
	var sorted []event
	furthest := 0
	for _, read := range notations() {
		timed := readTimes(report, events, read)
		if furthest = max(furthest, len(timed)); len(timed) < len(events) {
			continue
		}
		if !slices.IsSortedFunc(timed, byTime) && slices.IsSortedFunc(timed, func(a, b event) int { return byTime(b, a) }) && runsBackwards(timed) {
			slices.Reverse(timed)
		}
		slices.SortStableFunc(timed, byTime)
		for i := range sorted {
			if sorted[i].time.at != timed[i].time.at {
				report.Errorf(timed[i].time.at, "the order of the events depends on whether the day or the month comes first").Hintf("write dates as in 2024-01-31")
				return events
			}
		}
		sorted = timed
	}
	const hint = "write every time as a number, or every time as in 2024-01-31 12:00:00.5"
	if sorted != nil {
		warnOfNewOrder(report, sorted)
		return sorted
	}
	bad := events[furthest].time
	if shown := source.Quote(source.Clip(bad.text, 40)); furthest > 0 {
		report.Errorf(bad.at, "the time %s is not written like those above it", shown).Hintf(hint)
	} else {
		report.Warnf(bad.at, "the time %s cannot be read, so the events are taken in the order of the file", shown).Hintf(hint)
	}
	return events
}

// runsBackwards reports whether the time of some component falls. Without that, the rows may just be grouped by component.
func runsBackwards(events []event) bool {
	latest := map[string]instant{}
	for _, e := range events {
		if before, seen := latest[e.component.text]; seen && e.instant.compare(before) < 0 {
			return true
		}
		latest[e.component.text] = e.instant
	}
	return false
}

func warnOfNewOrder(report *source.Report, sorted []event) {
	var moved tally
	previous := map[string]source.Pos{}
	for _, e := range sorted {
		if before := previous[e.component.text]; before > e.time.at {
			moved.add(before, "the rows of %s are not in the order of their times, so they are sorted by time", source.Show(e.component.text))
		}
		previous[e.component.text] = e.time.at
	}
	moved.warn(report, "to keep the order of the file, rename the time column")
}
