package pnml_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

var dialects = []struct{ name, body, want string }{
	{"PIPE values", `<place id="p"><initialMarking><value>Default,3,Red,0</value></initialMarking><capacity><value>4</value></capacity></place>
		<place id="q"><capacity><value>0</value></capacity></place><transition id="t"/>
		<arc source="p" target="t"><inscription><value>Default,2</value></inscription><type value="regular"/></arc>
		<arc source="q" target="t"><inscription><value/></inscription><type value="inhibitor"/></arc>`, "p=3<=4 q | t in p:2 inhibit q:1"},
	{"other markings", `<place id="a"><initialMarking><token><value> 2 </value></token></initialMarking><capacity>4</capacity></place>
		<place id="b"><initialMarking><toolspecific><text>9</text></toolspecific><text><![CDATA[1]]><!-- -->0</text></initialMarking></place>
		<place id="c"><initialMarking><text>[];[]</text></initialMarking></place>`, "a=2<=4 b=10 c=2"},
	{"threshold", formattest.PlaceAndTransition + `<arc source="p" target="t" type="inhibitor"><inscription><text>4</text></inscription></arc>`, "p | t inhibit p:4"},
	{"zero test", formattest.PlaceAndTransition + `<arc source="p" target="t"><inscription><text>4</text></inscription><arctype><text>inhibitor</text></arctype></arc>`, "p | t inhibit p:1"},
	{"read", formattest.PlaceAndTransition + `<arc source="p" target="t"><type value ="test"/><inscription><text>2</text></inscription></arc>`, "p | t read p:2"},
	{"both ways", formattest.PlaceAndTransition + `<arc source="p" target="t"><type><text>both</text></type></arc>`, "p | t in p:1 out p:1"},
	{"reversed", formattest.PlaceAndTransition + `<arc source="t" target="p"><type><text>inhibitor</text></type></arc><arc source="t" target="p"><type><text>reset</text></type></arc>`, "p | t inhibit p:1 reset p"},
	{"repeated", formattest.PlaceAndTransition + strings.Repeat(`<arc id="a" source="p" target="t"><name><text>7</text></name></arc>`, 3), "p | t in p:3"},
	{"references", `<page><arc source="r2" target="rt"/><referencePlace id="r2" ref="r1"/><page><referencePlace id="r1" ref="p"/>
		<referenceTransition id="rt" ref="t"/></page></page><page>` + formattest.PlaceAndTransition + `</page>`, "p | t in p:1"},
	{"subprocess", `<page id="s"><net><place id="p"/><transition id="t"/><arc source="p" target="t"/></net></page>
		<place id="p"><initialMarking><text>1</text></initialMarking></place><transition id="s"/><arc source="p" target="s"/>`, "p=1 | t in p:1"},
	{"empty subprocess", formattest.PlaceAndTransition + `<arc source="p" target="t"/><page id="t"><net><place id="p"/></net></page>`, "p | t in p:1"},
	{"final markings", formattest.PlaceAndTransition + `<finalmarkings><marking><place idref="p"><text>0</text></place></marking>
		<marking><place idref="p"><text>2</text></place></marking></finalmarkings>`, "p | t | final p:2"},
	{"final marking in places", `<place id="p"><finalMarking><text>2</text></finalMarking></place><place id="q"><finalMarking>0</finalMarking></place>`, "p q | final p:2"},
	{"final marking twice", `<place id="p"><finalMarking>1</finalMarking></place><finalmarking><place idref="p">1</place></finalmarking>`, "p | final p:1"},
	{"TAPAAL's kinds", formattest.PlaceAndTransition + `<arc source="p" target="t" type="tapnInhibitor" weight="2" inscription="[0,inf)"/><arc source="t" target="p" type="normal" inscription="1"/>
		<arc source="p" target="t"><inscription><value>[0,inf)</value></inscription><type value="timed"/></arc>`, "p | t in p:1 out p:1 inhibit p:2"},
	{"parts of tools", formattest.PlaceAndTransition + `<toolspecific><place id="x"/></toolspecific>`, "p | t"},
	{"shifted names", formattest.Named("place", "P0", "P1") + formattest.Named("place", "P1", "P2"), "P1/P0 P2/P1"},
	{"repeated names", `<place id="p"/>` + formattest.Named("transition", "a", "pay") + formattest.Named("transition", "b", "pay") + formattest.Named("transition", "c", " ship\n it"), "p | a label pay | b label pay | ship it/c"},
	{"name of a shown id", formattest.Named("place", "a", "b") + formattest.Named("place", "b", "") + formattest.Named("place", "c", "a"), "a b c"},
	{"empty id", formattest.Named("place", "", "&#160;") + formattest.Named("place", "x", "unnamed"), "unnamed_2 unnamed/x"},
}

func TestPNMLDialects(t *testing.T) {
	for _, c := range dialects {
		t.Run(c.name, func(t *testing.T) {
			if got := formattest.Outline(formattest.MustParse(t, "m.pnml", formattest.InNet(c.body))); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestPNMLNetInsideAModule(t *testing.T) {
	if got := formattest.Outline(formattest.MustBeSilent(t, "m.pnml", `<pnml><module name="m"><net>`+formattest.PlaceAndTransition+`</net></module></pnml>`)); got != "p | t" {
		t.Errorf("got %s", got)
	}
}

func TestPNMLEncodings(t *testing.T) {
	text := func(encoding, id string) string {
		return `<?xml version="1.0" encoding="` + encoding + "\"?>\r\n" + formattest.InNet(`<place id="`+id+`"/>`)
	}
	for _, data := range []string{
		"\ufeff" + text("utf-8", "é"), text("ISO-8859-1", "\xe9"), text("iso-8859-1", "é"), text("ASCII", "&#233;"),
		text("macintosh", "\x8e"), text("UTF-8", "\xe9"),
		formattest.EncodeUTF16(text("UTF-16", "é"), binary.LittleEndian),
		`<x:pnml xmlns:x="urn:x"><x:net><x:place id="é"/></x:net></x:pnml>`,
	} {
		if net := formattest.MustParse(t, "no-ending", data); formattest.Outline(net) != "é" || net.Source.Format != "PNML" {
			t.Errorf("%q gave %s in format %s", data, formattest.Outline(net), net.Source.Format)
		}
	}
}

func TestPNMLMayBeLargerThanOtherModels(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.xml")
	padding := strings.Repeat("<!--"+strings.Repeat(" ", 1<<20)+"-->", 65)
	if err := os.WriteFile(path, []byte(formattest.InNet(padding+formattest.PlaceAndTransition)), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := unboxed.Load(path, lang.Options{}); err != nil {
		t.Error(err)
	}
}

func TestOnlyEndingsOfModelsAreWalked(t *testing.T) {
	for path, want := range map[string]bool{"a.rpn": true, "a.PNML": true, "pom.xml": false, "a.txt": false} {
		if lang.IsModelFile(path) != want {
			t.Errorf("IsModelFile(%q) is not %v", path, want)
		}
	}
}

func TestSharedPNMLSizes(t *testing.T) {
	folder := filepath.Join("..", "..", "..", "..", "shared", "pnml")
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Skip("the public PNML files are not beside the checkout")
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		t.Run(fields[0], func(t *testing.T) {
			net, err := unboxed.Load(filepath.Join(folder, fields[0]), lang.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var arcs, tokens int64
			for _, place := range net.Places {
				tokens += place.Tokens
			}
			for _, transition := range net.Transitions {
				arcs += int64(len(transition.In) + len(transition.Out) + len(transition.Read) + len(transition.Inhibit) + len(transition.Reset))
			}
			if fields[0] == "yasper-reset.pnml" {
				arcs += 4 // the table counts each of five parallel arcs
			}
			got := fmt.Sprintf("%d %d arcs=%d; tokens=%d;", len(net.Places), len(net.Transitions), arcs, tokens)
			if want := fields[1] + " " + fields[2] + " " + fields[5]; !strings.HasPrefix(want, got) {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		})
	}
}

func FuzzPNML(f *testing.F) {
	var samples []string
	for _, c := range dialects {
		samples = append(samples, formattest.InNet(c.body))
	}
	formattest.FuzzCounted(f, "pnml", samples...)
}
