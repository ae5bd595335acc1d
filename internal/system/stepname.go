package system

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A BindingField is where Step.Binding holds the token of one variable, as its rank in its type.
type BindingField struct {
	shift, width int
}

// BindingFields lays out the variables of a transition.
func BindingFields(net *petri.Net, t *petri.Transition) []BindingField {
	fields := make([]BindingField, len(t.Reversing.Variables))
	end := 0
	for i, v := range t.Reversing.Variables {
		fields[i] = BindingField{end, bits.Len(uint(max(len(net.Reversing.Types[v.Type].Tokens), 1) - 1))}
		end = fields[i].End()
	}
	return fields
}

// End is the number of bits up to and including the field.
func (f BindingField) End() int { return f.shift + f.width }

// Rank reads the field.
func (f BindingField) Rank(binding uint64) int { return int(binding >> f.shift & (1<<f.width - 1)) }

// Pack returns the binding that has only this field set.
func (f BindingField) Pack(rank int) uint64 { return uint64(rank) << f.shift }

// BoundTokens returns the token of each variable of a step.
func BoundTokens(net *petri.Net, step Step) []int {
	t := &net.Transitions[step.Transition]
	tokens := make([]int, len(t.Reversing.Variables))
	for i, field := range BindingFields(net, t) {
		tokens[i] = net.Reversing.Types[t.Reversing.Variables[i].Type].Tokens[field.Rank(step.Binding)]
	}
	return tokens
}

// StepName spells a step as traces do: "t", "t(a,b)", "~t" or "+3". Where tokens have no
// names, "t(2)" is the second way to choose them.
func StepName(net *petri.Net, step Step) string {
	if step.Kind == Delay {
		return "+" + strconv.FormatUint(step.Binding, 10)
	}
	name := net.Transitions[step.Transition].Name
	if label := net.Transitions[step.Transition].Label; label != "" && net.Declare != nil {
		name = label // The state says which copy of an activity it is.
	}
	var arguments []string
	if step.Binding > 0 && net.Class != petri.Reversing {
		arguments = []string{strconv.FormatUint(step.Binding+1, 10)}
	}
	for _, token := range BoundTokens(net, step) {
		arguments = append(arguments, net.Reversing.Tokens[token].Name)
	}
	if len(arguments) > 0 {
		name += "(" + strings.Join(arguments, ",") + ")"
	}
	if step.Kind == Undo {
		return "~" + name
	}
	return name
}
