// Package source turns bytes into text, and positions in that text into messages.
package source

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// MaxSize is the largest input, in bytes, but for XML, which is far wordier.
const (
	MaxSize    = 64 << 20
	MaxXMLSize = 1 << 30
)

// SizeLimit returns the largest size of an input that starts with head.
func SizeLimit(head []byte) int {
	// The zeros and marks are those of the wide encodings.
	if bytes.HasPrefix(bytes.TrimLeft(head[:min(len(head), 4096)], "\x00\xff \t\r\n\ufeff"), []byte("<")) {
		return MaxXMLSize
	}
	return MaxSize
}

// A Pos is a byte offset into the Text of a File. Past its end lie the files that it imports.
type Pos int

// NoPos stands for the file as a whole.
const NoPos Pos = -1

// A File is decoded input: UTF-8 in composed form, with lines ended by "\n".
type File struct {
	Name, Text string

	// garbled is a word of Text that casts doubt on reading it as Latin-1.
	garbled string

	start   Pos
	imports []*File

	indexLines sync.Once
	lineStarts []int
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Decode reads UTF-8, UTF-16, UTF-32, Latin-1, or the code page that XML declares. Its error is a Diagnostics.
// A ctx that can end is for use inside Within.
func Decode(ctx context.Context, name string, data []byte) (*File, error) {
	if limit := SizeLimit(data); len(data) > limit {
		return nil, FileError(name, fmt.Sprintf("the file is larger than %d MiB", limit>>20), "in an .rpn file, a for loop can stand for repeated parts")
	}
	if wide := wideEncoding(data); wide != nil {
		decoded, err := decodeWith(ctx, wide, data)
		if err != nil || bytes.ContainsRune(decoded, utf8.RuneError) {
			return nil, FileError(name, "this is not a text file, or it is damaged UTF-16", "save the model as UTF-8 text")
		}
		data = decoded
	}
	data = decodeAsDeclared(ctx, data)
	if isBinary(ctx, data) {
		return nil, FileError(name, "this is not a text file: it holds NUL bytes or many control characters", "a model is plain text; unpack it first if it is compressed")
	}
	var text, garbled string
	if utf8.Valid(data) {
		text = string(data)
	} else {
		text, garbled = repairLatin1(ctx, bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	text = strings.TrimPrefix(text, "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	if !isPlainASCII(text) {
		text = normalise(ctx, text)
	}
	return &File{Name: name, Text: text, garbled: garbled}, nil
}

func decodeWith(ctx context.Context, e encoding.Encoding, data []byte) ([]byte, error) {
	return io.ReadAll(e.NewDecoder().Reader(PollingReader(ctx, bytes.NewReader(data))))
}

// normalise works a piece at a time. Nothing combines across a line feed, so a piece ends with one.
func normalise(ctx context.Context, text string) string {
	var out strings.Builder
	out.Grow(len(text))
	for text != "" {
		poll(ctx)
		end := min(LineEnd(text, min(pollBytes, len(text)))+1, len(text))
		out.WriteString(norm.NFC.String(lineEnds.Replace(text[:end])))
		text = text[end:]
	}
	return out.String()
}

// isPlainASCII spares most large files two copies.
func isPlainASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf || text[i] == '\r' {
			return false
		}
	}
	return true
}

func wideEncoding(data []byte) encoding.Encoding {
	// Models are mostly ASCII, which in UTF-16 makes every other byte zero.
	head := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	mostly := func(side int) bool { return zeros[side] > len(head)/16 && zeros[side] > 8*zeros[1-side] }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case starts("\xff\xfe"), mostly(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case starts("\xfe\xff"), mostly(0):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

var xmlEncoding = Pattern(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// decodeAsDeclared follows an XML declaration only where the bytes leave a doubt, as editors often declare wrongly.
func decodeAsDeclared(ctx context.Context, data []byte) []byte {
	match := xmlEncoding().FindSubmatch(data[:min(len(data), 256)])
	if match == nil || utf8.Valid(data) {
		return data
	}
	declared, err := htmlindex.Get(string(match[1]))
	if err != nil || declared == charmap.Windows1252 || bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		return data
	}
	if decoded, err := decodeWith(ctx, declared, data); err == nil {
		return decoded
	}
	return data
}

func isBinary(ctx context.Context, data []byte) bool {
	controls := 0
	for piece := range slices.Chunk(data, pollBytes) {
		poll(ctx)
		for _, b := range piece {
			if b == 0 {
				return true
			}
			if b < ' ' && !unicode.IsSpace(rune(b)) {
				controls++
			}
		}
	}
	return controls > 4+len(data)/20
}

// IsBlank reports whether r is white space, the invisible kinds that pasted text carries included.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b'
}

// Line returns the number of the line that holds pos, counting from 1 in its own file.
func (f *File) Line(pos Pos) int {
	file, offset := f.Locate(pos)
	return file.lineAt(offset)
}

func (f *File) lineAt(offset int) int {
	f.indexLines.Do(func() {
		f.lineStarts = []int{0}
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.lineStarts = append(f.lineStarts, i+1)
			}
		}
	})
	return sort.SearchInts(f.lineStarts, offset+1)
}

// LineEnd returns the offset of the first line break at or after from, or else the length of text.
func LineEnd(text string, from int) int {
	if n := strings.IndexByte(text[from:], '\n'); n >= 0 {
		return from + n
	}
	return len(text)
}
