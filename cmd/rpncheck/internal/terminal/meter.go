package terminal

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/rpncheck/rpncheck/internal/activity"
)

// quietStart keeps short runs free of flicker.
const quietStart = 500 * time.Millisecond

// A Meter shows the progress of a search on one line. It is safe for concurrent use.
type Meter struct {
	out io.Writer
	// columns is nil unless out is a terminal.
	columns func() int
	now     func() time.Time
	start   time.Time

	mu sync.Mutex
	// every, unless 0, is the time between plain lines, which take the place of the one line.
	every      time.Duration
	stopped    bool
	shown      int
	lastTime   time.Time
	lastStates int64
}

// NewMeter returns a Meter that stays silent unless w is a terminal.
func NewMeter(w io.Writer) *Meter {
	start := time.Now()
	meter := &Meter{out: w, now: time.Now, start: start, lastTime: start}
	if file, ok := w.(*os.File); ok && Is(file) {
		meter.columns = func() int {
			if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return meter
}

// LogEvery makes the meter write a line of its own so often, on a terminal or not.
func (m *Meter) LogEvery(interval time.Duration) { m.Suspend(func() { m.every = interval }) }

// Show replaces the line.
func (m *Meter) Show(progress activity.Status) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.columns == nil && m.every == 0 {
		return
	}
	now := m.now()
	if now.Sub(m.lastTime) < m.every {
		return
	}
	gained := progress.States - m.lastStates
	if gained < 0 { // Another search has begun.
		gained = progress.States
	}
	rate := float64(gained) / max(now.Sub(m.lastTime), time.Millisecond).Seconds()
	m.lastTime, m.lastStates = now, progress.States
	if m.every > 0 && !m.stopped {
		fmt.Fprintf(m.out, "rpncheck: %s\n", describe(progress, now.Sub(m.start), int64(rate)))
	}
	if m.every > 0 || m.stopped || now.Sub(m.start) < quietStart {
		return
	}
	line := describe(progress, now.Sub(m.start), int64(rate))
	// A line that wraps could not be erased.
	room := m.columns() - 1
	line = within(line, room)
	fmt.Fprintf(m.out, "\r%s%*s", line, max(min(m.shown, room)-displayWidth(line), 0), "")
	m.shown = displayWidth(line)
}

// Erase removes the line, if there is one.
func (m *Meter) Erase() { m.Suspend(func() {}) }

// Suspend keeps the line off the terminal while something else writes there.
func (m *Meter) Suspend(write func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.erase()
	write()
}

// Stop removes the line for good, even if a search goes on.
func (m *Meter) Stop() { m.Suspend(func() { m.stopped = true }) }

func (m *Meter) erase() {
	if m.shown > 0 {
		fmt.Fprintf(m.out, "\r%s\r", strings.Repeat(" ", m.shown))
		m.shown = 0
	}
}

// within returns the start of a text that takes at most so many columns.
func within(text string, columns int) string {
	for i, r := range text {
		if columns -= displayWidth(string(r)); columns < 0 {
			return text[:i]
		}
	}
	return text
}

// propertyColumns leave room on a line for the counts.
const propertyColumns = 32

func describe(status activity.Status, spent time.Duration, rate int64) string {
	parts := []string{spent.Round(100 * time.Millisecond).String()}
	if spent > time.Minute {
		parts[0] = spent.Round(time.Second).String()
	}
	var subject string
	if len(status.Properties) > 0 {
		if subject = Escape(strings.Join(strings.Fields(status.Properties[0]), " ")); displayWidth(subject) > propertyColumns {
			subject = within(subject, propertyColumns-3) + "..."
		}
	}
	if len(status.Properties) > 1 {
		subject += fmt.Sprintf(" and %d more", len(status.Properties)-1)
	}
	if status.Strategy != "" {
		subject = strings.TrimSpace(subject + " under " + status.Strategy)
	}
	line := strings.Join(slices.DeleteFunc(append(parts, subject, status.Method), func(part string) bool { return part == "" }), ", ")
	if status.States == 0 {
		return line
	}
	line += fmt.Sprintf(": depth %d, %s states, %s/s, %s", status.Depth, humanize.Comma(status.States), humanize.Comma(rate), humanize.IBytes(uint64(status.Memory)))
	if status.OnDisk > 0 {
		line += fmt.Sprintf(", %s on disk", humanize.Comma(status.OnDisk))
	}
	if status.MaxFires > 0 {
		line += fmt.Sprintf(", max-fires %d", status.MaxFires)
	}
	return line
}
