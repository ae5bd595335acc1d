package lang_test

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
	"github.com/rpncheck/rpncheck/models"
)

// everyPNMLPart has each element whose children are read.
const everyPNMLPart = `<pnml><module><net id="n" type="ptnet"><name><text>n</text></name><page id="g">
<place id="p"><name><text>P</text></name><initialMarking><token><value>1</value></token></initialMarking><capacity><value>2</value></capacity></place>
<place id="q"><finalMarking><text>1</text></finalMarking><type><text>channel</text></type></place>
<transition id="t"><name><value>T</value></name><type><text>AND</text></type><timed><value>true</value></timed>
<priority><value>1</value></priority><time>0</time><guard><text>true</text></guard></transition>
<referencePlace id="rp" ref="p"></referencePlace><referenceTransition id="rt" ref="t"></referenceTransition>
<arc source="rp" target="rt"><inscription><text>1</text></inscription><type value="normal"></type></arc>
<arc source="q" target="t"><inscription><text>1</text></inscription><arctype><text>reset</text></arctype></arc>
<arc source="q" target="t" type="inhibitor"><inscription><value>1</value></inscription></arc>
<page id="s"><net><place id="r"></place></net></page></page>
<finalmarkings><marking><place idref="q"><text>1</text></place></marking></finalmarkings></net></module></pnml>`

func TestPNMLNamesWhatItDoesNotRead(t *testing.T) {
	formattest.MustBeSilent(t, "m.pnml", everyPNMLPart)
	for _, c := range []struct{ after, insert, want string }{
		{`>`, `<novel/>`, `<novel>|guards are ignored`},
		{`>`, `<x:novel><place id="z"/></x:novel>`, `<novel>|guards are ignored`},
		{`<\w+`, ` novel="1"`, `attribute novel`},
		{`<\w+`, ` x:weight="2"`, `attribute x:weight`},
		{`>`, `novel`, `text .* is not read|novel|Pnovel|ignored|<type>|priorities`},
	} {
		for _, span := range regexp.MustCompile(c.after).FindAllStringIndex(everyPNMLPart, -1) {
			before := everyPNMLPart[:span[1]]
			text := before + c.insert + everyPNMLPart[span[1]:]
			isData := c.insert == "novel" && regexp.MustCompile(`<(name|timed|priority)><\w+>$`).MatchString(before)
			said := ""
			for _, d := range formattest.Diagnose(t, "m.pnml", text) {
				said += d.Message + "\n"
			}
			if !isData && !regexp.MustCompile(c.want).MatchString(said) {
				t.Errorf("%s after %q gave %q", c.insert, before[max(0, len(before)-50):], said)
			}
		}
	}
}

func TestPNMLSkipsLayoutAndToolDataInSilence(t *testing.T) {
	want := formattest.Outline(formattest.MustParse(t, "m.pnml", everyPNMLPart))
	const harmless = `<graphics><novel x="1"/></graphics><toolspecific tool="x" novel="1">text<novel><deeper/></novel></toolspecific><!-- note -->`
	for _, span := range regexp.MustCompile(`>`).FindAllStringIndex(strings.TrimSuffix(everyPNMLPart, "</pnml>"), -1) {
		if got := formattest.Outline(formattest.MustBeSilent(t, "m.pnml", everyPNMLPart[:span[1]]+harmless+everyPNMLPart[span[1]:])); got != want {
			t.Errorf("at %d: got %s", span[1], got)
		}
	}
}

func TestPNMLWarnsOnceOfEachKind(t *testing.T) {
	arcs := strings.Repeat(`<arc source="p" target="t" one="1" two="2"><three/></arc>`, 100)
	if got := formattest.MustParse(t, "m.pnml", formattest.InNet(formattest.PlaceAndTransition+arcs)).Source.Warnings; len(got) != 3 {
		t.Errorf("got %v", got)
	}
}

// eachLineInserted puts line before each line of text in turn, and after the last. Numbers count from 1.
func eachLineInserted(text, line string, visit func(number int, changed string)) {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := range len(lines) + 1 {
		visit(i+1, strings.Join(slices.Insert(slices.Clone(lines), i, line), "\n"))
	}
}

func checkUnknownLines(t *testing.T, name, text string, unknown ...string) {
	t.Helper()
	formattest.MustBeSilent(t, name, text)
	for _, line := range unknown {
		eachLineInserted(text, line, func(number int, changed string) {
			if got := formattest.Diagnose(t, name, changed); !slices.ContainsFunc(got, func(d lang.Diagnostic) bool { return d.Line == number }) {
				t.Errorf("%s: %q as line %d gave %v", name, line, number, got)
			}
		})
	}
}

func TestDeclareNamesEachLineItDoesNotRead(t *testing.T) {
	const text = `activity Pay
bind Pay: amount, org:group
# rule 1: Absence[Pay]
activity Ship [fast]
bind Ship [fast]: size
amount, size: 1, 2
org:group: a:b, [c]
unbound: integer between 0 and 9
Response[Pay, Ship [fast]] | |`
	checkUnknownLines(t, "m.decl", text, "novel", "novel Pay", "Novel[Pay]", "novel: Pay", "activity: Pack", "rule 2: Absence[Pay]", "rule 2: Absence(Pay)",
		"rule 2: Novel[Pay]", "amount: Absence[Pay]", "bind Pay: size Not Response[Pay, Pay]", "bind Pay", "Absence[Pay]: always", "Init[Pay] End[Pay]", "// Init[Pay]")
}

func TestFactsNameEachLineTheyDoNotRead(t *testing.T) {
	const text = `#! a comment too
#const n = 4.
time(0..n).
holds(p,a,0).
history(0..n).
%* comment *% ptarc(p,t,a).
#show holds/3.
:- not holds(q,a,n).
tparc(t,q,a).`
	checkUnknownLines(t, "m.lp", text, "novel.", "novel(p).", "novel(p)", "#novel p.", `#include "more.lp".`, "#program step(t).", "#external holds(p,b,0).",
		"-holds(p,a,0).", "{ holds(p,b,0) }.", ":~ holds(q,a,1). [1]", ":- fires(t,T).", ":- not holds(q,a,T), fires(t,T).", "time(1), novel.", "*%")
}

func TestRPNNamesEachLineItDoesNotRead(t *testing.T) {
	for _, name := range []string{"catalysis.rpn", "water.rpn", "fischer.rpn", "requests.rpn", "cases.rpn", "son-figure-14.rpn", "son-judgement.rpn"} {
		data, err := fs.ReadFile(models.FS, name)
		if err != nil {
			t.Fatal(err)
		}
		checkUnknownLines(t, name, string(data), "novel p: 2", "novel { }", "<novel/>")
		if !strings.HasPrefix(name, "son-") { // There a lone name declares a condition.
			checkUnknownLines(t, name, string(data), "novel")
		}
	}
}

// Each class shares its grammar with the others, so it could parse a statement of theirs and then pass over it.
func TestRPNReadsOrRefusesStatementsOfEveryClass(t *testing.T) {
	statements := []string{
		"read r", "inhibit r", "reset r", "urgent", "irreversible", `label "x"`, "when false", "undo when false", "when past(once t)", "final r",
		"in r", "out r", "in r: 2", "in r: [1,2]", "transport r -> q", "place s capacity 2", "place s = 3", "place s invariant <= 3", "type T", "transition u { }",
	}
	isRead := map[string]bool{}
	const counted = "\nplace p = 1\nplace q, r\ntransition t {\nin p\nout q\n}"
	for _, text := range []string{"place p = a\nplace q, r\ntransition t {\nin p: a\nout q: a\n}", "net n: pt" + counted, "net n: timed" + counted, "net n: token-history" + counted} {
		written := func(text string) string {
			data, _, err := unboxed.Write(formattest.MustParse(t, "m.rpn", text), lang.RPN)
			if err != nil {
				t.Fatal(err)
			}
			return string(data)
		}
		for _, statement := range statements {
			eachLineInserted(text, statement, func(_ int, changed string) {
				net, err := unboxed.Parse("m.rpn", []byte(changed), lang.Options{})
				if err != nil {
					return
				}
				if isRead[statement] = true; len(net.Source.Warnings) == 0 && written(changed) == written(text) {
					t.Errorf("%q has no effect in\n%s", statement, changed)
				}
			})
		}
	}
	for _, statement := range statements {
		if !isRead[statement] {
			t.Errorf("no class reads %q, so it tests nothing", statement)
		}
	}
}
