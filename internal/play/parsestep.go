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

// A Parser reads the steps of one net, for one goroutine.
type Parser struct {
	net *petri.Net
	// transitions has the number of each name and alias, and ranks those of the tokens in the types that have been asked about.
	transitions map[string]int
	ranks       map[int]map[string]int
}

// NewParser returns the parser of a net.
func NewParser(net *petri.Net) *Parser {
	p := &Parser{net, map[string]int{}, map[int]map[string]int{}}
	for i, name := range slices.Backward(transitionNames(net)) {
		p.transitions[name] = i % len(net.Transitions)
	}
	return p
}

func (p *Parser) knows(name string) bool {
	_, known := p.transitions[name]
	return known
}

// Parse reads "t", "~t", "t(a,b)", "t(2)" or "+3". A name that itself has such marks is taken whole.
func (p *Parser) Parse(spelling string) (system.Step, error) {
	net := p.net
	step, name, arguments := system.Step{}, spelling, ""
	if digits, waits := strings.CutPrefix(name, "+"); waits && rules.Waits(net) && !p.knows(name) {
		units, err := strconv.ParseUint(digits, 10, 62)
		if err != nil {
			return step, fmt.Errorf("%q is not a delay: write a whole number, as in +3", name)
		}
		return system.Step{Kind: system.Delay, Binding: units}, nil
	}
	if rest, undo := strings.CutPrefix(name, "~"); undo && !p.knows(name) {
		step.Kind, name = system.Undo, rest
	}
	if err := p.checkBinding(name); err != nil {
		return step, err
	}
	for call := name; strings.HasSuffix(call, ")") && !p.knows(name) && strings.Contains(name, "("); {
		name = name[:strings.LastIndex(name, "(")]
		arguments = call[len(name)+1 : len(call)-1]
	}
	if !p.knows(name) {
		return step, unknownName("the net has no transition", name, transitionNames(net))
	}
	step.Transition = int32(p.transitions[name])
	if choice, err := strconv.ParseUint(arguments, 10, 62); err == nil && choice > 0 && rules.ChoosesTokens(net) {
		step.Binding = choice - 1
		return step, nil
	}
	var err error
	step.Binding, err = p.parseBinding(&net.Transitions[step.Transition], arguments)
	return step, err
}

// checkBinding explains a step of a coloured transition that is not in the unfolding.
func (p *Parser) checkBinding(step string) error {
	if p.net.Coloured == nil || p.knows(step) {
		return nil
	}
	for _, t := range p.net.Coloured.Transitions {
		example := p.net.Transitions[t.Instances[0]].Name
		switch {
		case step == t.Name:
			return fmt.Errorf("%s needs its colours, as in %s", t.Name, example)
		case strings.HasPrefix(step, t.Name+"("):
			return fmt.Errorf("%s has no binding %q that can ever occur", t.Name, step[len(t.Name):])
		}
	}
	return nil
}

func (p *Parser) tokenNames(kind int) (names []string) {
	for _, token := range p.net.Reversing.Types[kind].Tokens {
		names = append(names, p.net.Reversing.Tokens[token].Name)
	}
	return names
}

// firstToken finds the first token of a type whose name, which may hold commas, starts a list and is followed by one.
func (p *Parser) firstToken(kind int, list string) (rank int, rest string, found bool) {
	if p.ranks[kind] == nil {
		p.ranks[kind] = map[string]int{}
		for i, name := range slices.Backward(p.tokenNames(kind)) {
			p.ranks[kind][name] = i
		}
	}
	for end := range list {
		if list[end] != ',' {
			continue
		}
		if i, known := p.ranks[kind][list[:end]]; known && (!found || i < rank) {
			rank, rest, found = i, list[end+1:], true
		}
	}
	return rank, rest, found
}

func (p *Parser) parseBinding(t *petri.Transition, arguments string) (binding uint64, err error) {
	net := p.net
	var variables []string
	for _, v := range t.Reversing.Variables {
		variables = append(variables, v.Name+": "+net.Reversing.Types[v.Type].Name)
	}
	wrongCount := fmt.Errorf("a step of %s has a token for each variable: %[1]s(%s)", t.Name, strings.Join(variables, ", "))
	rest := arguments + ","
	for i, field := range system.BindingFields(net, t) {
		kind := t.Reversing.Variables[i].Type
		rank, after, found := p.firstToken(kind, rest)
		if word, _, _ := strings.Cut(rest, ","); word == "" {
			return 0, wrongCount
		} else if !found {
			return 0, unknownName("type "+net.Reversing.Types[kind].Name+" has no token", word, p.tokenNames(kind))
		}
		binding, rest = binding|field.Pack(rank), after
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
