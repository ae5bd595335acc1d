package syntax

// finds reports whether a word comes after the next token, inside the same brackets.
func (p *exprParser) finds(word string) bool {
	ahead := *p.tokens
	ahead.Next()
	for depth := 0; depth >= 0 && !ahead.Peek().EOF(); {
		switch ahead.Next().Value {
		case "(", "[":
			depth++
		case ")", "]":
			depth--
		case word:
			if depth == 0 {
				return true
			}
		}
	}
	return false
}

// choice reads "if a then b else c" as the operator if.
func (p *exprParser) choice() (*Expr, error) {
	node := &Expr{Kind: Operator, At: posOf(p.tokens.Peek()), Text: "if"}
	for _, word := range []string{"if", "then", "else"} {
		if err := p.close(word); err != nil {
			return nil, err
		}
		if err := p.argument(node); err != nil {
			return nil, err
		}
	}
	return node, nil
}

// vector reads "[a, b]" as the operator [.
func (p *exprParser) vector() (*Expr, error) {
	node := &Expr{Kind: Operator, At: posOf(p.tokens.Next()), Text: "["}
	for more := true; more; more = p.accept(",") {
		if err := p.argument(node); err != nil {
			return nil, err
		}
	}
	return node, p.close("]")
}

// comprehension makes the one argument of a call the first of the operator for, whose
// others are the names in "for x: Type in place".
func (p *exprParser) comprehension(call *Expr) error {
	node := &Expr{Kind: Operator, At: posOf(p.tokens.Peek()), Text: "for", Args: call.Args, height: call.height}
	for _, word := range []string{"for", ":", "in"} {
		if !p.accept(word) {
			return &mistake{posOf(p.tokens.Peek()), "expected `" + word + "`", "the form is: sum(x * x for x: Type in place)"}
		}
		name, err := p.name()
		if err == nil {
			err = node.adopt(name)
		}
		if err != nil {
			return err
		}
	}
	call.Args = nil
	if err := call.adopt(node); err != nil {
		return err
	}
	return p.close(")")
}
