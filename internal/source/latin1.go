package source

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// repairLatin1 reads the words that are not UTF-8 as Latin-1, so that one stray byte does not garble the rest.
// It also returns the first word that makes no sense that way, or "".
func repairLatin1(ctx context.Context, data []byte) (text, garbled string) {
	var out strings.Builder
	out.Grow(len(data))
	for words := 0; len(data) > 0; words++ {
		if words%4096 == 0 {
			poll(ctx)
		}
		length := slices.IndexFunc(data, func(b byte) bool { return b < utf8.RuneSelf && !unicode.IsLetter(rune(b)) })
		if length < 0 {
			length = len(data)
		}
		word := data[:max(length, 1)]
		if data = data[len(word):]; utf8.Valid(word) {
			out.Write(word)
		} else if runes := asLatin1(word); isWestern(runes) {
			out.WriteString(string(runes))
		} else {
			repaired := repairBytes(word)
			out.WriteString(repaired)
			garbled = cmp.Or(garbled, repaired)
		}
	}
	return out.String(), garbled
}

func asLatin1(word []byte) []rune {
	runes := make([]rune, len(word))
	for i, b := range word {
		runes[i] = charmap.Windows1252.DecodeByte(b)
	}
	return runes
}

// repairBytes keeps what is UTF-8 in a word, which may have been edited in two encodings.
func repairBytes(word []byte) string {
	var text strings.Builder
	for len(word) > 0 {
		r, size := utf8.DecodeRune(word)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(word[0])
		}
		text.WriteRune(r)
		word = word[size:]
	}
	return text.String()
}

// The signs of Latin-1 that western text puts next to a letter. Other code pages have letters in their place.
const (
	insideWords = "\u00a0\u00ad‘’´·–—…×"
	afterWords  = insideWords + "“”«»‹›°²³®©™€"
)

// isWestern reports whether a run of letters and signs could be text in a language that Latin-1 is for.
func isWestern(word []rune) bool {
	isLetter := func(i int) bool { return 0 <= i && i < len(word) && unicode.IsLetter(word[i]) && word[i] != 'ƒ' }
	plain, accented, inRow := 0, 0, 0
	for i, r := range word {
		switch {
		case r < utf8.RuneSelf:
			plain, inRow = plain+1, 0
		case r == utf8.RuneError, r == 'ƒ': // no character, and the first byte of Japanese katakana
			return false
		case isLetter(i):
			accented, inRow = accented+1, inRow+1
			endsInCapital := unicode.IsUpper(r) && i > 0 && unicode.IsLower(word[i-1]) && !isLetter(i+1)
			if inRow > 3 || endsInCapital {
				return false
			}
		case isLetter(i-1) && !strings.ContainsRune(afterWords, r), isLetter(i-1) && isLetter(i+1) && !strings.ContainsRune(insideWords, r):
			return false
		default:
			inRow = 0
		}
	}
	// Other scripts have no ASCII letters at all. Of western words, only those like à, and Icelandic ones like þú, lack them.
	return plain > 0 || accented < 2 || unicode.ToLower(word[0]) == 'þ'
}

// EncodingDoubt returns a warning if the file was read as Latin-1 and seems to be in another code page.
func (f *File) EncodingDoubt() (Diagnostic, bool) {
	if f.garbled == "" {
		return Diagnostic{}, false
	}
	message := "the file is not UTF-8, and read as Latin-1 it has `" + Clip(f.garbled, 40) + "`, which looks like another code page"
	doubt := f.Diagnose(f.start+Pos(strings.Index(f.Text, f.garbled)), message, "save the file as UTF-8; until then its names may be garbled")
	doubt.Warning = true
	return doubt, true
}
