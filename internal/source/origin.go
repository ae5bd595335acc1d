package source

import "strings"

// An Origin is a part of a formula as the user wrote it, before definitions and quantifiers were written out.
type Origin interface {
	// Text spells the part, and Operand one operand of its operator.
	Text() string
	Operand(i int) string
	// Values are those of the quantified variables, arguments and loop variables around it, outermost first.
	Values() []NamedValue
}

// A NamedValue is the value of a variable or of a number, both as text.
type NamedValue struct{ Name, Value string }

// ListValues spells values as in "i = 2, u = h1".
func ListValues(values []NamedValue) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = v.Name + " = " + v.Value
	}
	return strings.Join(parts, ", ")
}
