package history_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/shortcut"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// wideNet has transitions with every kind of arc, some of them with a guard on the labels a, b and c.
func wideNet(seed uint64, class string, places, transitions int) string {
	random := rand.New(rand.NewPCG(seed, 19))
	var text strings.Builder
	maybe := func(oneIn int, format string, args ...any) {
		if random.IntN(oneIn) == 0 {
			fmt.Fprintf(&text, format, args...)
		}
	}
	fmt.Fprintf(&text, "net wide: %s\nplace lock = 1\n", class)
	for p := range places {
		fmt.Fprintf(&text, "place p%d = %d", p, random.IntN(2))
		maybe(4, " capacity 2")
		text.WriteString("\n")
	}
	place := func() string { return fmt.Sprint("p", random.IntN(places)) }
	for t := range transitions {
		fmt.Fprintf(&text, "transition t%d {\nin %s\nout %s\n", t, place(), place())
		if t < 3 || random.IntN(8) == 0 {
			fmt.Fprintf(&text, "label \"%c\"\n", 'a'+t%3)
		}
		// To compare many labels takes an automaton that is slow to build.
		guard := randomnet.NewGuard(random, 1, seed%2 == 0).Text
		if random.IntN(transitions) < 5 && (transitions < 5 || !strings.Contains(guard, "== label")) {
			fmt.Fprintf(&text, "when %s\n", guard)
		}
		maybe(4, "out %s\n", place())
		maybe(6, "inhibit %s\n", place())
		maybe(6, "read %s\n", place())
		maybe(8, "reset %s\n", place())
		if transitions > 64 {
			text.WriteString([]string{"in lock\n", "out lock\n", "read lock\n"}[min(random.IntN(16), 2)])
		}
		text.WriteString("}\n")
	}
	return text.String()
}

// systemOf bounds the histories of every other net.
func systemOf(seed uint64, net *petri.Net) system.System {
	sys := trial.Must(rules.New(net, petri.Forward))
	if bounder, ok := sys.(system.Bounder); ok && seed/2%2 == 0 {
		return bounder.Bounded(2)
	}
	return sys
}

func TestTokenTrackerFollowsExpand(t *testing.T) {
	var tally shortcut.Tally
	write := func(seed uint64) string {
		size := [][2]int{{4, 4}, {12, 10}, {150, 70}}[seed%5/2]
		return wideNet(seed, "token-history", size[0], size[1])
	}
	trial.ForNets(t, 50, write, func(seed uint64, net *petri.Net) {
		sys, random := systemOf(seed, net), rand.New(rand.NewPCG(seed, 1))
		tally.Add(shortcut.Levels(t, sys, 20, random))
		tally.Add(shortcut.Walks(t, sys, 30, random))
	})
	if tally.States < 300 || tally.MostWords <= 151 {
		t.Errorf("met only %+v", tally)
	}
}

// narrowed returns the system with at most 3 bits for each place, and the rest of its bits added later.
func narrowed(t *testing.T, sys system.System) system.System {
	packing := sys.(system.Packer).Packing()
	narrow := system.Packing{Bits: slices.Clone(packing.Bits)}
	for place, bits := range packing.Bits {
		if bits > 0 {
			narrow.Bits[place], narrow.Extensions = min(bits, 3), append(narrow.Extensions, system.Extension{Place: place, Bits: 30})
		}
	}
	sys, ok := sys.(system.Packer).Packed(narrow)
	if !ok {
		t.Fatal("the packing is refused")
	}
	return sys
}

func TestGlobalTrackerFollowsExpand(t *testing.T) {
	cases := trial.Tally{}
	write := func(seed uint64) string {
		size := [][2]int{{3, 4}, {12, 10}, {60, 320}}[seed%7/3]
		return wideNet(seed, "pt", size[0], size[1]) + "place spare\ntransition feed { out spare: 5; when fired(a) >= 0 }\n"
	}
	trial.ForNets(t, 70, write, func(seed uint64, net *petri.Net) {
		sys, random := systemOf(seed, net), rand.New(rand.NewPCG(seed, 1))
		if seed%3 > 0 {
			sys = narrowed(t, sys)
		}
		shortcut.Levels(t, sys, 20, random)
		longer := shortcut.Walks(t, sys, 100, random).MostWords - len(sys.Initial())
		cases.Note("events", net.History.NeedsWhole() && longer > 8 && seed%3 == 0)
		cases.Note("events and added words", net.History.NeedsWhole() && longer > 8 && seed%3 > 0)
		cases.Note("added words alone", !net.History.NeedsWhole() && longer > 1)
		cases.Note("many labels", len(net.History.Labels) > 256)
	})
	cases.Require(t, 1)
}

func TestTokenTrackerReportsOverflow(t *testing.T) {
	sys := systemOf(2, parse("net n: token-history\nplace p = 9223372036854775807\ntransition t { out p }\n"))
	start := sys.Initial()
	err := sys.(system.Tracked).NewTracker().Track(start, system.AppendChanges(nil, nil, start), system.NoArrival, new(system.Successors))
	if !errors.Is(err, system.ErrTooManyTokens) {
		t.Errorf("got %v", err)
	}
}
