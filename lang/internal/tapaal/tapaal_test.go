package tapaal_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

const (
	twoDots = `<structure><add><subterm><numberof><subterm><numberconstant value="2"><positive/></numberconstant></subterm>
<subterm><useroperator declaration="dot"/></subterm></numberof></subterm></add></structure>`
	untilFormula = `<formula><exists-path><until><before><conjunction><true/><is-fireable><transition>t</transition></is-fireable></conjunction></before>
<reach><integer-le><integer-constant>1</integer-constant><tokens-count><place>q</place></tokens-count></integer-le></reach></until></exists-path></formula>`
	// savedProject has what TAPAAL saves with a net that has no colours.
	savedProject = `<pnml xmlns="http://www.informatik.hu-berlin.de/top/pnml/ptNetb">
<declaration><structure><declarations><namedsort id="dot" name="dot"><dot/></namedsort></declarations></structure></declaration>
<shared-place name="p" initialMarking="2" invariant="&lt;= D"><type><text>dot</text><structure><usersort declaration="dot"/></structure></type>
<hlinitialMarking><text>(2'dot)</text>` + twoDots + `</hlinitialMarking></shared-place>
<shared-transition name="t" urgent="false" player="0" distribution="constant" value="1.0" weight="1.0" firingMode="Random"/>
<constant name="D" value="4"/><constant name="R" type="real" value="0.5"/>
<net active="true" id="N" type="P/T net"><labels border="true" height="9" width="9" positionX="1" positionY="1">A note</labels>
<place id="p" name="p" displayName="true" markingOffsetX="0.0"/><place id="q" name="q" initialMarking="0" invariant="&lt; inf"/>
<transition id="t" name="t" angle="0" infiniteServer="false" priority="0"/>
<arc id="a" source="p" target="t" type="timed" inscription="[1,D]" weight="2"><hlinscription><text>2'dot</text>` + twoDots + `</hlinscription>
<arcpath arcPointType="false" id="0" xCoord="1" yCoord="1"/></arc><arc source="t" target="q" type="normal" inscription="1"/></net>
<query active="true" name="Q" type="CTL" capacity="3" useTarjan="true">` + untilFormula + `</query><query name="R" query="EF N.q = 1"/>
<k-bound bound="3"/><feature isTimed="true" isGame="false" isColored="false" isStochastic="false"/></pnml>`
	untimedExport = `<pnml><net id="N" type="P/T net">
<place id="p" name="p" invariant="&lt; inf" initialMarking="2"><graphics><position x="1" y="1"/></graphics></place><place id="q" initialMarking="0"/>
<transition player="0" id="t" name="t" urgent="false"/>
<inputArc source="p" target="t"><inscription><value>3</value></inscription></inputArc>
<outputArc source="t" target="q"><inscription><value>4</value></inscription></outputArc>
<transportArc source="q" transition="t" target="p"><inscription><value>5</value></inscription></transportArc>
<inhibitorArc source="q" target="t"><inscription><value>6</value></inscription></inhibitorArc></net></pnml>`
	propertySet = `<property-set xmlns="http://mcc.lip6.fr/"><property><id>a</id>` + untilFormula + `</property>
<property><id>b</id><formula><place-bound><place>p</place></place-bound></formula></property>
<property><id>c</id><formula><liveness/></formula></property></property-set>`
)

var (
	emptyTag = regexp.MustCompile(`<([\w-]+)([^<>]*)/>`)
	anyTag   = regexp.MustCompile(`<[^<>]*>`)
)

// withStrangers returns copies of a document with an element, attribute or text called zork in each possible spot.
func withStrangers(document string) (copies []string) {
	document = emptyTag.ReplaceAllString(document, "<$1$2></$1>")
	for _, tag := range anyTag.FindAllStringIndex(document, -1) {
		before, after := document[:tag[1]], document[tag[1]:]
		copies = append(copies, before+"<zork/>"+after)
		if document[tag[0]+1] != '/' {
			copies = append(copies, before[:len(before)-1]+` zork="1">`+after)
		}
		if strings.HasPrefix(strings.TrimSpace(after), "<") {
			copies = append(copies, before+"zork"+after)
		}
	}
	return copies
}

func mentions(list lang.Diagnostics, word string) bool {
	return slices.ContainsFunc(list, func(d lang.Diagnostic) bool { return strings.Contains(d.Message, word) })
}

func TestTAPAALAnnouncesWhatItDoesNotRead(t *testing.T) {
	for _, document := range []string{savedProject, untimedExport} {
		if list := formattest.Diagnose(t, "m.xml", document); len(list) > 0 {
			t.Fatalf("needless: %v", list)
		}
		for _, text := range withStrangers(document) {
			if list := formattest.Diagnose(t, "m.xml", text); !mentions(list, "zork") {
				t.Errorf("got %v for\n%s", list, text)
			}
		}
	}
}

func TestTAPAALWarnsOfAnAttributeBesideOtherWarnings(t *testing.T) {
	list := formattest.Diagnose(t, "m.tapn", `<pnml><net><place id="p"/>`+"\n"+`<transition id='zork="1"' zork="1"/></net></pnml>`)
	if len(list) != 2 || !mentions(list, "no arcs") || list[1].Column != 27 {
		t.Errorf("got %v", list)
	}
}

func TestPublicTAPAALFilesGetNoNeedlessWarning(t *testing.T) {
	files, _ := filepath.Glob("../../../../shared/timed/tapaal/*.[tx][am][pl]*")
	if len(files) == 0 {
		t.Skip("the shared models are not beside the checkout")
	}
	for _, file := range files {
		net, err := unboxed.Load(file, lang.Options{})
		if err != nil {
			if !strings.Contains(file, "colored") || !strings.Contains(err.Error(), "coloured nets") {
				t.Error(err)
			}
			continue
		}
		for _, warning := range net.Source.Warnings {
			if !strings.Contains(warning.Message, "dense time") {
				t.Error(warning)
			}
		}
	}
}

func TestUntimedExportKeepsItsWeights(t *testing.T) {
	net := formattest.MustParse(t, "m.xml", untimedExport)
	fire := net.Transitions[0]
	got := []int64{petri.WeightAt(fire.In, 0), petri.WeightAt(fire.Out, 1), petri.WeightAt(fire.In, 1), petri.WeightAt(fire.Out, 0), petri.WeightAt(fire.Inhibit, 1)}
	if net.Class != petri.PlaceTransition || !slices.Equal(got, []int64{3, 4, 5, 5, 6}) {
		t.Errorf("a %v net with the weights %v", net.Class, got)
	}
}

func TestWhichTAPAALNetsHaveTime(t *testing.T) {
	const plain = `<arc source="p" target="t" type="timed" inscription="[0,inf)"/>`
	for content, want := range map[string]petri.Class{
		plain:                               petri.PlaceTransition,
		plain + `<feature isTimed="true"/>`: petri.Timed,
		plain + `<place id="q" invariant="&lt;= 1"/>`:                     petri.Timed,
		plain + `<transition id="u" urgent="True"/>`:                      petri.Timed,
		plain + `<query query="AF p = 0" reductionOption="VerifyDTAPN"/>`: petri.Timed,
		`<arc source="p" target="t" type="timed" inscription="[0,1]"/>`:   petri.Timed,
		`<inputArc source="p" target="t" inscription="[0,inf)"/>`:         petri.Timed,
	} {
		if net := formattest.MustParse(t, "m.xml", `<pnml><net><place id="p" initialMarking = '1'/><transition id="t"/>`+content+`</net></pnml>`); net.Class != want {
			t.Errorf("%s: %v", content, net.Class)
		}
	}
}

func TestTransportArcsPairByOrder(t *testing.T) {
	// Each half is its source, target and group. The places are a to d.
	for halves, want := range map[string]string{
		"at1 tc1 bt1 td1": "ac bd",
		"tc1 at1 td1 bt1": "ac bd",
		"at1 td2 bt2 tc1": "ad bc",
		"at1 bt2 td2 tc1": "bd ac",
	} {
		text := `<pnml><net><place id="a"/><place id="b"/><place id="c"/><place id="d"/><transition id="t"/>`
		for half := range strings.FieldsSeq(halves) {
			text += fmt.Sprintf(`<arc source="%c" target="%c" type="transport" inscription="[0,2]:%c"/>`, half[0], half[1], half[2])
		}
		net := formattest.MustParse(t, "m.tapn", text+"</net></pnml>")
		var got []string
		for _, arc := range net.Transitions[0].Timed.Arcs {
			got = append(got, net.Places[arc.From].Name+net.Places[arc.To].Name)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", halves, got, want)
		}
	}
}

func TestPNMLThatQuotesTAPAALStaysPNML(t *testing.T) {
	net := formattest.MustParse(t, "m.pnml", `<pnml><!-- was initialMarking="2" --><net><place id="p"><initialMarking><text>1</text></initialMarking></place></net></pnml>`)
	if net.Source.Format != "PNML" || net.Places[0].Tokens != 1 {
		t.Errorf("read as %s with %v", net.Source.Format, net.Places)
	}
}

func TestSpellingsOfTAPAALQueries(t *testing.T) {
	for text, want := range map[string]string{
		"E<> p = 1\nA[] p == 1 E[]true A<>FALSE":    "ctl(EF (count(p) == 1)); ctl(AG (count(p) == 1)); ctl(EG true); ctl(AF false)",
		"EX AX DEADLOCK":                            "ctl(EX (AX deadlock))",
		"EF t || u && v | w & x OR y AND NOT (z)":   "ctl(EF (enabled(t) or enabled(u) and enabled(v) or enabled(w) and enabled(x) or enabled(y) and not enabled(z)))",
		"not (t) and !(EF u or v)":                  "ctl(not enabled(t) and not (EF (enabled(u) or enabled(v))))",
		"E (t U u) A (t?) U (is-fireable(u, v))":    "ctl(E[enabled(t) U enabled(u)]); ctl(A[enabled(t) U enabled(u) or enabled(v)])",
		`EF "a b" + C . "p" < "true"`:               `ctl(EF (count("a b") + count("C.p") < count(true)))`,
		"EF A + E - F = G and Deadlock > U":         "ctl(EF (count(A) + count(E) - count(F) == count(G) and count(Deadlock) > count(U)))",
		"EF 2 * p * q - 1 - -3 + p >= #tokens(p,q)": "ctl(EF (2 * count(p) * count(q) + count(p) - (1 + -3) >= count(p) + count(q)))",
		"A G (F t)":         "ltl(G (F enabled(t)))",
		"E (G (F (p = 1)))": "possible(G (F (count(p) == 1)))",
		"A (G t)":           "ctl(AG enabled(t))",
		"control = 1":       "ctl(count(control) == 1)",
	} {
		if got, err := formattest.LoadQueries(t, "a.q", text); got != want {
			t.Errorf("%s:\n got %s %v\nwant %s", text, got, err, want)
		}
	}
}

func TestQueriesThatAreRefused(t *testing.T) {
	formula := func(text string) string {
		return "<property-set><property><id>a</id><formula>" + text + "</formula></property></property-set>"
	}
	for text, want := range map[string]string{
		"":                                      "found the end of the query",
		"EF p = 1 = 2":                          "found `=`",
		"EF (p = 1":                             "expected `)`",
		`EF "p = 1`:                             "found `\"`",
		"A G t U u":                             "not clear",
		"AG F EX t":                             "neither CTL nor LTL",
		"exists T1 . A G t":                     "HyperLTL",
		"Pr[<=5] F t":                           "stochastic",
		"EF p = 9223372036854775808":            "64 bits",
		"EF " + strings.Repeat("(", 100_000):    "nested more than 400",
		"EF " + strings.Repeat("-", 100_000):    "nested more than 400",
		"E t" + strings.Repeat(" U t", 100_000): "nested more than 400",
		formula(""):                             "wrong number",
		formula("<true/></formula><formula><false/>"):                                                          "second <formula>",
		formula("<until><reach><true/></reach></until>"):                                                       "needs <before>",
		formula("<control><true/></control>"):                                                                  "games",
		formula(strings.Repeat("<equivalence><true/>", 40) + "<true/>" + strings.Repeat("</equivalence>", 40)): "nested more than 8",
	} {
		if _, err := formattest.LoadQueries(t, "a.q", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %.300v, want %s", text, err, want)
		}
	}
}

func TestQueryFilesRefuseWhatTheyDoNotRead(t *testing.T) {
	lines := []string{"EF p = 1", "AG (p < 2 or", "t)"}
	for name, whole := range map[string]string{"a.xml": propertySet, "a.q": strings.Join(lines, "\n")} {
		if _, err := formattest.LoadQueries(t, name, whole); err != nil {
			t.Fatal(err)
		}
	}
	for _, text := range withStrangers(propertySet) {
		_, err := formattest.LoadQueries(t, "a.xml", text)
		if found, ok := errors.AsType[lang.Diagnostics](err); !ok || !mentions(found, "zork") {
			t.Errorf("got %v for\n%s", err, text)
		}
	}
	for i := range len(lines) + 1 {
		for _, stranger := range []string{"zork zork", "// zork", "# zork", "zork: 1"} {
			text := strings.Join(slices.Insert(slices.Clone(lines), i, stranger), "\n")
			_, err := formattest.LoadQueries(t, "a.q", text)
			if found, ok := errors.AsType[lang.Diagnostics](err); !ok || found[0].Line != i+1 {
				t.Errorf("got %v for\n%s", err, text)
			}
		}
	}
}

func TestDeadlockInMixedCaseIsTheKeywordUnlessAPlaceHasTheName(t *testing.T) {
	for _, c := range []struct {
		place, transition, query, want string
		warnings                       int
	}{
		{"p", "t", "EF Deadlock", "EF deadlock", 0},
		{"Deadlock", "t", "EF Deadlock = 1", "EF (count(Deadlock) == 1)", 0},
		{"Deadlock", "Deadlock", "EF Deadlock", "EF enabled(Deadlock)", 0},
		{"Deadlock", "t", "EF deadlock", "EF deadlock", 0},
		{"p", "Deadlock", "EF Deadlock", "EF deadlock", 1},
		{"p", "Deadlock", "EF Deadlock?", "EF enabled(Deadlock)", 0},
	} {
		net := formattest.MustParse(t, "m.tapn", fmt.Sprintf(`<pnml><net id="N"><place id="p" name="%s" initialMarking="1"/><transition id="t" name="%s"/>
<arc source="p" target="t" type="timed"/></net><query name="q" query="%s"/></pnml>`, c.place, c.transition, c.query))
		text, _, err := unboxed.Write(net, lang.RPN)
		if err != nil || !strings.Contains(string(text), "q = ctl("+c.want+")") || len(net.Source.Warnings) != c.warnings {
			t.Errorf("%v: got %v, %v and\n%s", c, err, net.Source.Warnings, text)
		}
	}
}
