package eventlog_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

const plain = "component,event,sent,received\na,ask,m n,\nb,hear,,m\nb,reply,o,n\na,done,,o\n"

// describe lists the chains and links of a log, sorted.
func describe(t *testing.T, name, text string) string {
	t.Helper()
	s := formattest.MustParse(t, name, text).Occurrences
	var parts []string
	for _, c := range s.Components {
		parts = append(parts, strings.Join(s.Names(c.Nodes), " "))
	}
	for _, l := range s.Links {
		parts = append(parts, strings.Join(s.Names([]int{l.Node, l.To}), ">"))
	}
	slices.Sort(parts)
	return strings.Join(parts, "; ")
}

func TestLayoutsReadAlike(t *testing.T) {
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(plain)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	timed := func(times ...any) string {
		return fmt.Sprintf("time;component;event;sent;received\n%s;a;done;;o\n%s;a;ask;m n;\n%s;b;reply;o;n\n%s;b;hear;;m\n", times[3], times[0], times[2], times[1])
	}
	for name, text := range map[string]string{
		"plain.csv":      plain,
		"unmarked.log":   plain,
		"utf16.csv":      string(wide),
		"windows.csv":    "\ufeffsep=;\r\n" + strings.NewReplacer(",", ";", "\n", "\r\n").Replace(plain),
		"mac.csv":        strings.ReplaceAll(plain, "\n", "\r"),
		"tabs.tsv":       strings.ReplaceAll(plain, ",", "\t"),
		"bars.csv":       strings.ReplaceAll(plain, ",", " | "),
		"trailing.csv":   strings.ReplaceAll(plain, "\n", ",\n,,,,\n"),
		"synonyms.csv":   "Msg-In,Note,Action,Process,Sent IDs\n-,\"two\nlines\",ask,a,\"[\"\"m\"\", \"\"n\"\"]\"\nm,say \"hi\",hear,b,\nn,,reply,b,o\no,,done,a,",
		"first.csv":      "node,event,msg\na,ask,m;n\nb,hear,m\nb,reply,n;o\na,done,o\n",
		"numbers.csv":    timed("9", "9,5", "10", "1e2"),
		"nanos.csv":      timed("1700000000000000001", "1700000000000000002", "1700000000000000003", "1700000000000000004"),
		"zones.csv":      timed("2024-01-01T12:00:00+02:00", "2024-01-01T11:00:00Z", "2024-01-01T11:00:00.5Z", "2024-01-01T11:30:00Z"),
		"days.csv":       timed("31/01/2024 9:00", "31/01/2024 10:00", "01/02/2024 8:00", "02/02/2024"),
		"midnight.csv":   "date,time,component,event,sent,received\n2024-01-01,23:58,a,ask,m n,\n2024-01-01,23:59,b,hear,,m\n2024-01-02,0:01,b,reply,o,n\n2024-01-02,0:02,a,done,,o\n",
		"descending.csv": "time,component,event,sent,received\n3,a,done,,o\n2,b,reply,o,n\n2,b,hear,,m\n1,a,ask,m n,\n",
	} {
		const want = "a_0 ask a_1 done a_2; ask>hear; ask>reply; b_0 hear b_1 reply b_2; reply>done"
		if got := describe(t, name, text); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestDirectionsAndNames(t *testing.T) {
	for text, want := range map[string]string{
		"component,event,id,type\nb,y,m,IN\nc,z,m,in\na,x,m,out\na,w,,local": "a_0 x a_1 w a_2; b_0 y b_1; c_0 z c_1; x>y; x>z",
		"component,event,message\nb,recvOrder,m\na,order,m":                  "a_0 order a_1; b_0 recvOrder b_1; order>recvOrder",
		"component,event\na,\"two\n\tlines\"":                                "a_0 two lines a_1",
		"component,event\na,x\na,x\nb,x\nb,a_1":                              "a_0 a_x_1 a_1_ a_x_2 a_2; b_0 b_x b_1 a_1 b_2",
		"component,event,sent,received\na,x,m,\na,caf\xe9,,m":                "a_0 x a_1 café a_2",
	} {
		if got := describe(t, "m.csv", text); got != want {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestOnlyLogsAreTakenForLogs(t *testing.T) {
	if lang.IsModelFile("results.csv") || lang.IsModelFile("results.TSV") {
		t.Error("any table counts as a model")
	}
	for _, text := range []string{"net n: pt\nplace a, component, event\n", "# component, event\nnet n: pt\nplace a\n"} {
		if got := formattest.MustParse(t, "m.txt", text).Source.Format; got != ".rpn" {
			t.Errorf("%q is read as %s", text, got)
		}
	}
}

func TestDiagnosticsStandOnTheirLines(t *testing.T) { formattest.CheckErrorFiles(t) }

func FuzzEventLog(f *testing.F) { formattest.FuzzWritable(f, "csv", plain) }
