package terminal

import (
	"strings"
	"testing"
	"time"

	"github.com/rpncheck/rpncheck/internal/activity"
)

func TestEscape(t *testing.T) {
	for text, want := range map[string]string{
		`é "酶" \`: `é "酶" \`, "\x1b[2J": `\x1b[2J`, "a\r\nb": `a\r\nb`, "\u009b": `\u009b`, "\u202e": `\u202e`, "\xff": `\xff`,
	} {
		if got := Escape(text); got != want {
			t.Errorf("Escape(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestTableAlignsWhatIsShown(t *testing.T) {
	var text strings.Builder
	out := NewPrinter(&text)
	out.Table([][]string{{"酶", "1"}, {"a\tb", "2"}, {"a row of one cell"}})
	if err := out.Flush(); err != nil {
		t.Fatal(err)
	}
	if want := "酶    1\na\\tb  2\na row of one cell\n"; text.String() != want {
		t.Errorf("got %q, want %q", &text, want)
	}
}

func TestMeter(t *testing.T) {
	var text strings.Builder
	meter := NewMeter(&text)
	showAt := func(elapsed time.Duration, states int64) {
		meter.now = func() time.Time { return meter.start.Add(elapsed) }
		meter.Show(activity.Status{Method: "full search", Search: activity.Search{Depth: 7, States: states, Memory: 32 << 20}})
	}
	showAt(time.Hour, 1)
	meter.columns = func() int { return 80 }
	showAt(400*time.Millisecond, 1000)
	meter.Erase()
	if text.Len() > 0 {
		t.Fatalf("wrote %q off a terminal or in the first half second", &text)
	}
	showAt(900*time.Millisecond, 3000)
	meter.Erase()
	line := "900ms, full search: depth 7, 3,000 states, 4,000/s, 32 MiB"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; text.String() != want {
		t.Errorf("got %q, want %q", &text, want)
	}
}

func TestPlainProgress(t *testing.T) {
	var text strings.Builder
	meter := NewMeter(&text)
	meter.LogEvery(time.Minute)
	for _, seconds := range []time.Duration{59, 61, 120, 125} {
		meter.now = func() time.Time { return meter.start.Add(seconds * time.Second) }
		meter.Show(activity.Status{Properties: []string{"a\x1b[2J" + strings.Repeat("b", 40), "live"}, Strategy: "causal", Method: "random walks"})
	}
	lines := strings.Split(text.String(), "\n")
	if len(lines) != 3 || !strings.HasPrefix(lines[0], "rpncheck: 1m1s, a") || !strings.HasPrefix(lines[1], "rpncheck: 2m5s, a") ||
		!strings.HasSuffix(lines[1], "b... and 1 more under causal, random walks") || strings.ContainsAny(text.String(), "\x1b\r") {
		t.Errorf("got %q", &text)
	}
}
