package lang_test

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

// A countdown is a context that ends at its nth poll, so that a test needs no clock. It closes no
// channel, so only a reader's own polls can notice.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (*countdown) Done() <-chan struct{} { return make(chan struct{}) }

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestEveryReaderStopsInEveryPhase(t *testing.T) {
	const size = 2000
	repeat := func(line string) string {
		var text strings.Builder
		for i := range size {
			text.WriteString(strings.ReplaceAll(line, "@", strconv.Itoa(i)) + "\n")
		}
		return text.String()
	}
	for name, text := range map[string]string{
		"loop.rpn":  "net n: pt\nfor i in 1..2000 { place p[i]; transition t[i] { in p[i] } }",
		"flat.rpn":  repeat("place é@ = a@; transition t@ { in é@: a@; out é@: a@ }"),
		"son.rpn":   "net n: son\n" + repeat("a@ -> e@ -> b@"),
		"m.lp":      repeat("holds(p@,a@,0)."),
		"m.decl":    repeat("Existence[b@]"),
		"m.pnml":    formattest.InNet(repeat(`<place id="p@"/>`)),
		"wide.pnml": formattest.EncodeUTF16(formattest.InNet(repeat(`<place id="p@"/>`)), binary.LittleEndian),
		"m.tapn":    formattest.InNet(repeat(`<place id="p@" initialMarking="1"/>`)),
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		load := func(polls int64) (used int64, err error) {
			ctx := &countdown{Context: context.Background()}
			ctx.left.Store(polls)
			_, err = lang.LoadContext(ctx, path, lang.Options{})
			return polls - ctx.left.Load(), err
		}
		all, err := load(math.MaxInt32)
		if err != nil || all < size/16 {
			t.Errorf("%s: %d polls, %v", name, all, err)
		}
		for eighth := range int64(8) {
			polls := all * eighth / 8
			// Asking for the cause may take one more.
			if used, err := load(polls); !errors.Is(err, context.Canceled) || used > polls+2 {
				t.Errorf("%s: ended at poll %d, but went on to %d and gave %v", name, polls, used, err)
			}
		}
	}
}
