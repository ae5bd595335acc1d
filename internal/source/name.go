package source

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// NameHint is the likely fix for an error of CheckName.
const NameHint = "remove it, or write a space in its place"

// CheckName is the test that names from every format must pass. A control character would
// break the lines of a trace, and could not be written in a property.
func CheckName(name string) error {
	if !utf8.ValidString(name) {
		return errors.New("a name cannot hold control characters or bytes that are not UTF-8")
	}
	if i := strings.IndexFunc(name, unicode.IsControl); i >= 0 {
		r, _ := utf8.DecodeRuneInString(name[i:])
		return fmt.Errorf("a name cannot hold control characters, and %s has %U", Show(name), r)
	}
	return nil
}

// CheckName records an error at pos if name does not pass the function CheckName.
func (r *Report) CheckName(pos Pos, name string) {
	if err := CheckName(name); err != nil {
		r.Errorf(pos, "%v", err).Hintf(NameHint)
	}
}
