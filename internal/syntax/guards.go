package syntax

import "slices"

// A Modality is a temporal operator of past( ). A Strict one leaves out the present event.
type Modality struct{ Backwards, Strict, Universal bool }

// Modalities has each operator as a word and as letters.
var Modalities = map[string]Modality{
	"yesterday": {true, true, false}, "previously": {true, true, false}, "Y": {true, true, false}, "next": {false, true, false}, "X": {false, true, false},
	"once": {true, false, false}, "O": {true, false, false}, "eventually": {}, "F": {},
	"historically": {true, false, true}, "H": {true, false, true}, "always": {false, false, true}, "G": {false, false, true},
	"since": {true, false, false}, "S": {true, false, false}, "until": {}, "U": {},
	"YS": {true, true, false}, "XU": {false, true, false},
}

var pastLogic = logic{
	prefixes: []string{"yesterday", "previously", "Y", "next", "X", "once", "O", "eventually", "F", "historically", "H", "always", "G"},
	infixes:  []string{"since", "S", "until", "U", "YS", "XU"},
	ofEvents: true,
}

// IsQuantifier reports whether an operator binds a variable, which is its first operand.
func IsQuantifier(word string) bool { return word == "forall" || word == "exists" || word == "count" }

// IsGuardWord reports whether a label must be quoted in a guard.
func IsGuardWord(word string) bool {
	_, isModal := Modalities[word]
	return isModal || slices.Contains([]string{"not", "and", "or", "if"}, word)
}

func (p *exprParser) atQuantifier() bool {
	ahead := *p.tokens
	word, variable, mark := ahead.Next(), ahead.Next(), ahead.Next()
	return IsQuantifier(word.Value) && variable.Type == identToken && (mark.Value == ":" || mark.Value == ",")
}

// quantifier reads "x, y: f" after a word, with one node for each variable.
func (p *exprParser) quantifier(word string) (*Expr, error) {
	node := &Expr{Kind: Operator, At: posOf(p.tokens.Peek()), Text: word}
	variable, err := p.name()
	if p.depth++; err != nil {
		return nil, err
	} else if p.depth > maxNesting {
		return nil, tooDeep(node.At)
	}
	defer func() { p.depth-- }()
	var body *Expr
	if word != "count" && p.accept(",") {
		body, err = p.quantifier(word)
	} else if err = p.close(":"); err == nil {
		body, err = p.expression(equivalence)
	}
	if err != nil {
		return nil, err
	}
	return node, node.adopt(variable, body)
}
