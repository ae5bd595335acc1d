package syntax

import "strings"

// Each function here measures what a text starts with, in bytes, and gives 0 if it starts with something else.

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func digitsLength(text string) (length int) {
	for length < len(text) && isDigit(text[length]) {
		length++
	}
	return length
}

func byteAt(text string, i int) byte {
	if i >= len(text) {
		return 0
	}
	return text[i]
}

// NumberLength measures a number, with its point, exponent and imaginary unit.
func NumberLength(text string) int {
	length := digitsLength(text)
	if length == 0 {
		return 0
	}
	if byteAt(text, length) == '.' && isDigit(byteAt(text, length+1)) {
		length += 1 + digitsLength(text[length+1:])
	}
	if c := byteAt(text, length); c == 'e' || c == 'E' {
		exponent := length + 1
		if sign := byteAt(text, exponent); sign == '+' || sign == '-' {
			exponent++
		}
		if digits := digitsLength(text[exponent:]); digits > 0 {
			length = exponent + digits
		}
	}
	if byteAt(text, length) == 'i' {
		length++
	}
	return length
}

// QuotedLength measures a quoted name that is closed on its line.
func QuotedLength(text string) int {
	if byteAt(text, 0) != '"' {
		return 0
	}
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch {
		case text[i] == '"':
			return i + 1
		case text[i] == '\\' && !strings.HasPrefix(text[i+1:], "\n"):
			i++
		}
	}
	return 0
}

// SymbolLength measures a bracket, a separator or an operator other than ~.
func SymbolLength(text string) int {
	switch text[:min(len(text), 2)] {
	case "..", "->", "==", "!=", "<=", ">=":
		return 2
	case "<-":
		if byteAt(text, 2) == '>' {
			return 3
		}
	}
	switch byteAt(text, 0) {
	case '(', ')', '[', ']', ',', ':', '=', '+', '-', '*', '/', '%', '^', '<', '>', '!', '@':
		return 1
	}
	return 0
}

// indicesLength measures indices that evaluating would leave as they are: numbers that fit, without leading zeros.
func indicesLength(text string) (length int) {
	const mostDigits = 18
	for byteAt(text, length) == '[' {
		index := text[length+1:]
		digits := digitsLength(index)
		if digits == 0 || digits > mostDigits || digits > 1 && index[0] == '0' || byteAt(index, digits) != ']' {
			break
		}
		length += digits + len("[]")
	}
	return length
}
