package lang_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/lang"
)

func writtenOut(t *testing.T, text string) string {
	t.Helper()
	net, err := lang.Parse("m.rpn", []byte(text), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	written, _, err := lang.Write(net, lang.RPN)
	if err != nil {
		t.Fatal(err)
	}
	return string(written)
}

func TestAnIndexIsItsValueHoweverItIsWritten(t *testing.T) {
	const text = "net n: pt\nplace p[1][20], p[01][20], p [1][ 20 ], p[1][4*5], p[0+1][20], p[1][20..21], p[9223372036854775807]"
	net, err := lang.Parse("m.rpn", []byte(text), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"p[1][20]", "p[1][21]", "p[9223372036854775807]"}; !slices.Equal(net.Places(), want) {
		t.Errorf("the places are %q, want %q", net.Places(), want)
	}
}

// Short and long lists find their repeats in different ways.
func TestRepeatsAreJoinedInListsOfAnyLength(t *testing.T) {
	for n := 1; n <= 40; n++ {
		for _, c := range []struct{ head, repeated, joined string }{
			{"net n: pt\nplace p[1..N]", "in p[1..N], p[1..N]; reset p[1..N], p[1..N]", "in p[1..N]: 2; reset p[1..N]"},
			{"net n\nfor i in 1..N { place p[i] = a[i] }", "for k in 1..2 { for i in 1..N { in p[i]: a[i]; out p[i]: a[i] } }", "for i in 1..N { in p[i]: a[i]; out p[i]: a[i] }"},
		} {
			model := func(lines string) string {
				return writtenOut(t, fmt.Sprintf("%s\nconst N = %d\nfor j in 1..2 { transition t[j] { %s } }", c.head, n, lines))
			}
			got, want := model(c.repeated), model(c.joined)
			if got != want || strings.Count(got, fmt.Sprintf("p[%d]", n)) != 5 {
				t.Fatalf("N=%d gives\n%s\nwant each place once on each line, as in\n%s", n, got, want)
			}
		}
	}
}
