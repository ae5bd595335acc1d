package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestEveryFormatRefusesControlCharactersInNames(t *testing.T) {
	const tapaal = `<pnml>` + "\n" + `<net id="N"><place id="p" name="%s" initialMarking="0"/><transition id="t" name="%s"/><arc source="p" target="t" type="timed"/></net></pnml>`
	for _, c := range []struct{ file, text string }{
		{"m.rpn", "\nplace \"NAME\""},
		{"m.lp", "\nholds(\"NAME\",a,0)."},
		{"m.lp", "\nholds(f(\"NAME\"),a,0)."},
		{"m.decl", "\nactivity NAME"},
		{"m.decl", "\nInit[NAME]"},
		{"m.pnml", "\n" + formattest.InNet(`<place id="NAME"/>`)},
		{"m.pnml", "\n" + formattest.InNet(formattest.Named("place", "p", "NAME"))},
		{"m.pnml", "\n" + formattest.InNet(formattest.PlaceAndTransition+formattest.Named("transition", "u", "NAME")+formattest.Named("transition", "v", "NAME"))},
		{"m.tapn", fmt.Sprintf(tapaal, "NAME", "t")},
		{"m.tapn", fmt.Sprintf(tapaal, "p", "NAME")},
	} {
		formattest.MustBeSilent(t, c.file, strings.ReplaceAll(c.text, "NAME", "ab"))
		names := []string{"a\x7fb", "a\u009bb"}
		if c.file == "m.tapn" {
			names = append(names, "a&#10;b", "a&#x9b;b")
		}
		for _, name := range names {
			text := strings.ReplaceAll(c.text, "NAME", name)
			if got := formattest.Diagnose(t, c.file, text); len(got) == 0 || got[0].Warning || got[0].Line != 2 || !strings.Contains(got[0].Message, "a name cannot hold control characters") {
				t.Errorf("%q gave %v", text, got)
			}
		}
	}
}
