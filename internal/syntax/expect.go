package syntax

import "github.com/alecthomas/participle/v2/lexer"

// Expect states a Count of something Counted, or the Verdict of a Property. With neither,
// Property should compare a property with its value.
type Expect struct {
	Start      Mark       `parser:"@@"`
	Head       ExpectHead `parser:"@@"`
	Subject    Mark       `parser:"@@"`
	Counted    string     `parser:"( (?! Ident ('holds' | 'fails' | 'unknown' | '[' | '==')) @('states' | 'edges' | 'markings')"`
	Count      *Expr      `parser:"  @@"`
	Property   *Expr      `parser:"| @@"`
	SubjectEnd Mark       `parser:"  @@"`
	Verdict    string     `parser:"  @('holds' | 'fails' | 'unknown')? )"`
}

func (*Expect) clause() {}

const (
	expectExample = "expect causal: done holds (or fails, unknown)  or  expect states 27 (or edges, markings)  or  expect bound(p) == 3"
	headHint      = "the form is: expect causal, backtrack with N=4, fair strong: done holds"
)

// An ExpectHead is what stands before the colon of an expect line. It may be empty.
type ExpectHead struct {
	Strategies []Word
	Constants  []Setting
	// Fair has the word after each fair.
	Fair []Word
}

// A Setting gives a constant a value.
type Setting struct {
	Name  Word
	Value *Expr
}

// Parse implements participle.Parseable.
func (h *ExpectHead) Parse(tokens *lexer.PeekingLexer) error {
	p := exprParser{tokens: tokens}
	switch {
	case atSetting(*tokens):
		return &mistake{posOf(tokens.Peek()), "constants and fairness come after `with`", headHint}
	case atWith(*tokens):
	case atStrategies(*tokens):
		for more := true; more; more = p.accept(",") {
			var strategy Word
			if err := strategy.Parse(tokens); err != nil {
				return err
			}
			h.Strategies = append(h.Strategies, strategy)
		}
	default:
		return nil
	}
	for more := p.accept("with"); more; more = p.accept(",") {
		if err := h.setting(&p); err != nil {
			return err
		}
	}
	if !p.accept(":") {
		return expectedInHead("`,` or `:`", tokens.Peek())
	}
	return nil
}

func (h *ExpectHead) setting(p *exprParser) error {
	if !atSetting(*p.tokens) {
		return expectedInHead("a constant with its value, or `fair` with its kind", p.tokens.Peek())
	}
	name := p.tokens.Next()
	if !p.accept("=") {
		kind := p.tokens.Next()
		h.Fair = append(h.Fair, Word{posOf(kind), kind.Value})
		return nil
	}
	value := &Expr{}
	h.Constants = append(h.Constants, Setting{Word{posOf(name), name.Value}, value})
	if err := value.Parse(p.tokens); err != nil {
		return err
	}
	if next := p.tokens.Peek(); next.Value == ".." {
		return &mistake{posOf(next), "an expect line gives a constant one value", "for several, write a loop: for n in 2..4 { expect with N=n: done holds }"}
	}
	return nil
}

func expectedInHead(what string, found *lexer.Token) error {
	err := expected(what, found)
	err.hint = headHint
	return err
}

// These look far enough ahead for with and fair to stay free as names.

func atSetting(ahead lexer.PeekingLexer) bool {
	first, second := ahead.Next(), ahead.Next()
	return first.Type == identToken && second.Value == "=" || first.Value == "fair" && second.Type == identToken && !ahead.Peek().EOF()
}

func atWith(ahead lexer.PeekingLexer) bool {
	return ahead.Next().Value == "with" && (atSetting(ahead) || ahead.Peek().Value == "fair")
}

func atStrategies(ahead lexer.PeekingLexer) bool {
	return new(Word).Parse(&ahead) == nil && (ahead.Peek().Value == ":" || ahead.Peek().Value == "," || atWith(ahead))
}
