package lang_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

var namingOneThing = map[string]string{
	"m.rpn":  "\nplace \"NAME\"",
	"m.lp":   "\nholds(\"NAME\",a,0).",
	"m.decl": "\nactivity NAME",
	"m.pnml": "<?xml version='1.0' encoding='ISO-8859-1'?>\n" + formattest.InNet(`<place id="NAME"/>`),
	"m.tapn": "\n" + formattest.InNet(`<place id="NAME" initialMarking="0"/>`),
}

func encode(t *testing.T, codePage encoding.Encoding, text string) string {
	encoded, err := codePage.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestOtherCodePagesGetAWarning(t *testing.T) {
	for name, codePage := range map[string]encoding.Encoding{
		"Оплата": charmap.Windows1251, "Да": charmap.Windows1251, "заказ": charmap.KOI8R, "Оплата 2": charmap.CodePage866,
		"πληρωμή": charmap.Windows1253, "תשלום": charmap.Windows1255, "Zapłać": charmap.Windows1250, "wysyłka": charmap.ISO8859_2,
		"café": charmap.Macintosh, "Prüfung": charmap.CodePage850, "Größe": charmap.CodePage437,
		"支付": simplifiedchinese.GBK, "スタート": japanese.ShiftJIS, "결제": korean.EUCKR,
	} {
		for file, text := range namingOneThing {
			text = strings.Replace(text, "NAME", name, 1)
			formattest.MustBeSilent(t, file, text)
			got := formattest.Diagnose(t, file, encode(t, codePage, text))
			if len(got) != 1 || !got[0].Warning || got[0].Line != 2 || !strings.Contains(got[0].Message, "another code page") {
				t.Errorf("%s in %s as %v gave %v", name, file, codePage, got)
			}
		}
	}
}

func TestLatin1GetsNoWarning(t *testing.T) {
	for _, name := range []string{"Größe", "créée", "à", "ações", "hääyö", "þú", "¿Qué?", "«\u00a0Été\u00a0»", "l’état", "20°C", "m²", "5 €", "„Prüfung“", "col·lecció", "1ª", "ÜBERGRÖßE"} {
		for file, text := range namingOneThing {
			text = strings.Replace(text, "NAME", name, 1)
			if got, want := formattest.Outline(formattest.MustBeSilent(t, file, encode(t, charmap.Windows1252, text))), formattest.Outline(formattest.MustParse(t, file, text)); got != want {
				t.Errorf("%s: got %s, want %s", file, got, want)
			}
		}
	}
}

func TestErrorsMentionADoubtfulEncoding(t *testing.T) {
	// The first letter is × in Latin-1.
	got := formattest.Diagnose(t, "m.rpn", encode(t, charmap.Windows1251, "place Чек"))
	if len(got) != 2 || got[0].Warning || !strings.Contains(got[1].Hint, "UTF-8") {
		t.Errorf("got %v", got)
	}
}

func TestFormattingDoesNotGarbleAnotherCodePage(t *testing.T) {
	_, err := lang.Reformat("m.rpn", []byte(encode(t, charmap.Windows1251, "place p # Оплата")))
	if err == nil || !strings.Contains(err.Error(), "another code page") {
		t.Errorf("got %v", err)
	}
}
