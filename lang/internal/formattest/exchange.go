package formattest

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// CheckSample asks that a text has an Outline, in every usual encoding and line ending, and under
// any ending of the file. Beyond ASCII the text may have only é.
func CheckSample(t *testing.T, format, text, want string) {
	variants := []string{
		text, "\uFEFF" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), strings.ReplaceAll(text, "é", "\xe9"),
		EncodeUTF16("\uFEFF"+text, binary.LittleEndian), EncodeUTF16(text, binary.BigEndian), strings.TrimSpace(text),
	}
	for _, name := range []string{"m." + format, "m", "m.txt", "m.rpn", "m.pnml", "m.net", "m.g"} {
		for i, variant := range variants {
			if got := Outline(MustBeSilent(t, name, variant)); got != want {
				t.Errorf("variant %d of %s:\n got %s\nwant %s", i, name, got, want)
			}
		}
	}
}

// FuzzExchanged asks that whatever is accepted reads back once it is written, in the same format and as .rpn.
func FuzzExchanged(f *testing.F, format lang.Format, sample string) {
	fuzzReader(f, string(format), []string{sample}, func(t *testing.T, net *petri.Net) {
		if net.Source.Format == ".rpn" || net.Class != petri.PlaceTransition {
			return
		}
		for _, to := range []lang.Format{format, lang.RPN} {
			if _, _, err := unboxed.Write(net, to); err != nil && strings.Contains(err.Error(), "read back") {
				t.Error(err)
			}
		}
	})
}
