package play

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
)

// ParseStep reads "t", "~t", "t(a,b)", "t(2)" or "+3". A name that itself has such marks is taken whole.
func ParseStep(net *petri.Net, spelling string) (system.Step, error) {
	names := transitionNames(net)
	step, name, arguments := system.Step{}, spelling, ""
	if digits, waits := strings.CutPrefix(name, "+"); waits && rules.Waits(net) && !slices.Contains(names, name) {
		units, err := strconv.ParseUint(digits, 10, 62)
		if err != nil {
			return step, fmt.Errorf("%q is not a delay: write a whole number, as in +3", name)
		}
		return system.Step{Kind: system.Delay, Binding: units}, nil
	}
	if rest, undo := strings.CutPrefix(name, "~"); undo && !slices.Contains(names, name) {
		step.Kind, name = system.Undo, rest
	}
	for call := name; strings.HasSuffix(call, ")") && !slices.Contains(names, name) && strings.Contains(name, "("); {
		name = name[:strings.LastIndex(name, "(")]
		arguments = call[len(name)+1 : len(call)-1]
	}
	t := slices.Index(names, name)
	if t < 0 {
		return step, unknownName("the net has no transition", name, names)
	}
	step.Transition = int32(t % len(net.Transitions))
	if choice, err := strconv.ParseUint(arguments, 10, 62); err == nil && choice > 0 && rules.ChoosesTokens(net) {
		step.Binding = choice - 1
		return step, nil
	}
	var err error
	step.Binding, err = parseBinding(net, &net.Transitions[step.Transition], arguments)
	return step, err
}

func parseBinding(net *petri.Net, t *petri.Transition, arguments string) (binding uint64, err error) {
	var variables []string
	for _, v := range t.Reversing.Variables {
		variables = append(variables, v.Name+": "+net.Reversing.Types[v.Type].Name)
	}
	wrongCount := fmt.Errorf("a step of %s has a token for each variable: %[1]s(%s)", t.Name, strings.Join(variables, ", "))
	rest := arguments + ","
	for i, field := range system.BindingFields(net, t) {
		kind := net.Reversing.Types[t.Reversing.Variables[i].Type]
		names := make([]string, len(kind.Tokens))
		for rank, token := range kind.Tokens {
			names[rank] = net.Reversing.Tokens[token].Name
		}
		rank := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(rest, name+",") })
		if word, _, _ := strings.Cut(rest, ","); word == "" {
			return 0, wrongCount
		} else if rank < 0 {
			return 0, unknownName("type "+kind.Name+" has no token", word, names)
		}
		binding, rest = binding|field.Pack(rank), rest[len(names[rank])+1:]
	}
	if rest != "" && arguments != "" {
		return 0, wrongCount
	}
	return binding, nil
}

func unknownName(complaint, name string, names []string) error {
	if near, ok := petri.Nearest(name, names); ok {
		return fmt.Errorf("%s %q; did you mean %q?", complaint, name, near)
	}
	return fmt.Errorf("%s %q", complaint, name)
}
