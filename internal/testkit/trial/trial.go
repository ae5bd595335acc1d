// Package trial has what the tests on seeded random nets share: the loop over the nets, a tally
// of the cases that came up, and the checker for nets and formulas that are not in their public boxes.
package trial

import (
	"flag"
	"io/fs"
	"testing"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
)

var scale = flag.Int("scale", 1, "multiply the number of random nets")

// Must is for calls whose errors no test is about.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// ForNets stops at the first net that fails, and prints it. It returns the number of nets.
func ForNets(t *testing.T, count int, write func(seed uint64) string, test func(uint64, *petri.Net)) int {
	t.Helper()
	count *= *scale
	if testing.Short() {
		count /= 4
	}
	var text string
	defer func() {
		if text != "" {
			t.Log("the net:\n" + text)
		}
	}()
	for seed := range uint64(count) {
		text = write(seed)
		test(seed, Must(unboxed.Parse("random.rpn", []byte(text), lang.Options{})))
		if t.Failed() {
			t.FailNow()
		}
	}
	text = ""
	return count
}

// A Tally counts how often each interesting case came up, so that a test cannot pass idly.
type Tally map[string]int

// Note makes sure that a case is counted, and counts it if it happened.
func (c Tally) Note(what string, happened bool) {
	c[what] += 0
	if happened {
		c[what]++
	}
}

// Require fails the test unless every case came up so often, and at least once.
func (c Tally) Require(t *testing.T, least int) {
	t.Helper()
	t.Log(map[string]int(c))
	if len(c) == 0 {
		t.Error("nothing was checked")
	}
	for what, count := range c {
		if count < max(least, 1) {
			t.Errorf("%s: came up only %d times", what, count)
		}
	}
}

// Model loads a model of the library.
func Model(name string, defines map[string]int64) *petri.Net {
	return Must(unboxed.Parse(name, Must(fs.ReadFile(models.FS, name)), lang.Options{Defines: defines}))
}

// Properties resolves some texts.
func Properties(net *petri.Net, texts ...string) (properties []formula.Property) {
	for _, text := range texts {
		properties = append(properties, Must(unboxed.Property(net, text)))
	}
	return properties
}
