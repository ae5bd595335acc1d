package source

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// longestCompared bounds the quadratic cost of one comparison, in bytes.
const longestCompared = 100

// Nearest returns the first of the candidates that are closest to word, if it is
// close enough to be a slip of the hand. Case is ignored.
func Nearest(word string, candidates []string) (string, bool) {
	if len(word) > longestCompared {
		return "", false
	}
	folded, length := strings.ToLower(word), utf8.RuneCountInString(word)
	best, bound := "", min((length+2)/3, 3, length-1)+1
	for _, candidate := range candidates {
		// The difference in length is a cheap lower bound on the distance.
		gap := utf8.RuneCountInString(candidate) - length
		if max(gap, -gap) >= bound || candidate == word {
			continue
		}
		if distance := levenshtein.ComputeDistance(folded, strings.ToLower(candidate)); distance < bound {
			best, bound = candidate, distance
		}
	}
	return best, best != ""
}

// IdentifierLength returns the length in bytes of the identifier that text starts with, or 0.
func IdentifierLength(text string) int {
	for i, r := range text {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r == '_' || i > 0 && '0' <= r && r <= '9' {
			continue
		}
		if r < utf8.RuneSelf || !unicode.IsLetter(r) && (i == 0 || !unicode.IsNumber(r) && !unicode.IsMark(r)) {
			return i
		}
	}
	return len(text)
}

// Spell returns name as it must be written in a model.
func Spell(name string) string {
	length := IdentifierLength(name)
	// Only "not" can start an expression both as a keyword and as a name.
	if length == 0 || name == "not" {
		return strconv.Quote(name)
	}
	for rest := name[length:]; rest != ""; {
		index, after, closed := strings.Cut(rest[1:], "]")
		value, err := strconv.ParseInt(index, 10, 64)
		if rest[0] != '[' || !closed || err != nil || strconv.FormatInt(value, 10) != index {
			return strconv.Quote(name)
		}
		rest = after
	}
	return name
}

// Show returns name as a message gives it.
func Show(name string) string { return Clip(Spell(name), 80) }

// List joins items as in "a, b and c". Of a long list it gives the start.
func List(items []string, conjunction string) string {
	const longest = 12
	if len(items) > longest {
		items = append(items[:longest:longest], strconv.Itoa(len(items)-longest)+" more")
	}
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// Quote puts a name in quotes. It also escapes what reading would otherwise compose into other characters.
func Quote(name string) string {
	if !norm.NFC.IsNormalString(name) {
		return strconv.QuoteToASCII(name)
	}
	return strconv.Quote(name)
}

// SpellExactly is Spell for text that must read back as the same name.
func SpellExactly(name string) string {
	// The least index has no literal.
	if !norm.NFC.IsNormalString(name) || strings.Contains(name, strconv.FormatInt(math.MinInt64, 10)) {
		return Quote(name)
	}
	return Spell(name)
}
