package lsp

// A kind is a set of name spaces.
type kind uint16

const (
	placeKind kind = 1 << iota
	tokenKind
	typeKind
	transitionKind
	propertyKind
	constantKind
	defKind
	variableKind
	labelKind
	netKind
	occurrenceKind
	conditionKind
	eventKind

	numberKinds = constantKind | variableKind | defKind
	nodeKinds   = conditionKind | eventKind
	anyKind     = ^kind(0)
)

// A symbol is the declaration of a name. One with indices declares a family under the name without them.
type symbol struct {
	kind      kind
	doc       *document
	statement *statement
	// i is the index of the name in the statement.
	i int
	// from and to are the offsets between which a local name is known. Both are 0 for the others.
	from, to int
	// implied is set for a name that is declared by use, such as a token in a place line.
	implied bool
}

func (s *symbol) token() token { return s.statement.tokens[s.i] }

func (s *symbol) isLocal() bool { return s.to > 0 }

// written is the name with its indices, as in the text.
func (s *symbol) written() string { return s.doc.text[s.token().At:s.statement.nameEnd(s.i)] }

// An index is what one document declares. It is read from tokens alone, so errors do not disturb it.
type index struct {
	doc      *document
	top, all []*statement
	symbols  []*symbol
	// class is the word after the colon of the net line.
	class   string
	imports []*statement
	nodes   map[string]kind
}

func newIndex(d *document) *index {
	x := &index{doc: d, nodes: map[string]kind{}}
	x.top, x.all = split(d.text)
	for _, s := range x.all {
		x.read(s)
	}
	return x
}

// declare adds the token at i if it is a name. It returns a symbol in any case.
func (x *index) declare(s *statement, i int, k kind) *symbol {
	declared := &symbol{kind: k, doc: x.doc, statement: s, i: i}
	if s.token(i).isName() {
		x.symbols = append(x.symbols, declared)
	}
	return declared
}

func (x *index) declareVariable(s *statement, i, from, to int) {
	variable := x.declare(s, i, variableKind)
	variable.from, variable.to = from, to
}

// declareList declares the names that start the items of a list, before the token at end.
func (x *index) declareList(s *statement, end int, k kind) {
	for i := 1; i < end; i++ {
		if s.tokens[i].open < 0 && (i == 1 || s.tokens[i-1].is(",")) {
			x.declare(s, i, k)
		}
	}
}

func (x *index) read(s *statement) {
	switch s.keyword {
	case "net":
		x.declare(s, 1, netKind)
		x.class = s.token(s.first(":") + 1).text
	case "import":
		x.imports = append(x.imports, s)
	case "const":
		if constant, block := x.declare(s, 1, constantKind), s.within("for", "transition"); block != nil {
			constant.from, constant.to = block.at(), block.end
		}
	case "for":
		x.declareVariable(s, 1, s.at(), s.end)
	case "place":
		x.readPlace(s)
	case "token":
		x.declareList(s, s.first(":"), tokenKind)
	case "type":
		x.declareList(s, s.first(":"), typeKind)
	case "transition":
		x.declare(s, 1, transitionKind)
		x.readParameters(s, s.first("("))
	case "def":
		x.declare(s, 1, defKind)
		if s.first("(") < s.first("=") {
			x.readParameters(s, s.first("("))
		}
	case "property":
		x.declare(s, 1, propertyKind)
	case "occurrence":
		x.declare(s, 1, occurrenceKind)
	case "label":
		x.declare(s, 1, labelKind).implied = true
	case "":
		x.readChain(s)
	}
	x.readQuantifiers(s)
}

// readPlace declares what the line would in each class. The class may be in another file, so the model chooses.
func (x *index) readPlace(s *statement) {
	equals := s.first("=")
	x.declareList(s, equals, placeKind)
	for i := equals + 1; i < len(s.tokens); i++ {
		if s.tokens[i].open >= 0 {
			continue
		}
		x.declare(s, i, tokenKind).implied = true
		if s.tokens[i-1].is(",") {
			x.declare(s, i, placeKind).implied = true
		}
	}
}

func (x *index) readParameters(s *statement, open int) {
	for i := open + 1; s.token(open).is("(") && i < len(s.tokens); i++ {
		if s.tokens[i].open == open && s.tokens[i-1].is("(", ",") {
			x.declareVariable(s, i, s.tokens[open].At, s.end)
		}
	}
}

// readChain declares the nodes that are new. Conditions and events take turns.
func (x *index) readChain(s *statement) {
	next := max(x.nodes[s.tokens[0].text], conditionKind)
	for i, t := range s.tokens {
		switch {
		case t.open >= 0:
		case t.is("->"):
			next ^= nodeKinds
		case t.isName() && x.nodes[t.text] == 0:
			x.nodes[t.text] = next
			x.declare(s, i, next)
		}
	}
}

// readQuantifiers declares the variables of formulas, each up to the end of the brackets that it stands in.
func (x *index) readQuantifiers(s *statement) {
	for i := 1; i < len(s.tokens); i++ {
		t, bracket := s.tokens[i], s.token(s.tokens[i].open)
		if !t.is("forall", "exists", "count", "for") || s.token(i+1).is("in") {
			continue
		}
		from, to := t.At, s.headEnd()
		if bracket.closedAt > 0 {
			to = bracket.closedAt
		}
		if t.is("for") {
			from = max(bracket.At, s.at())
		}
		last := x.declareVariables(s, i+1, from, to)
		// More variables may follow a domain, as in "forall i in 1..N, j in i..N:".
		for j := last + 1; s.token(last+1).is("in") && j < len(s.tokens) && s.tokens[j].At < to; j++ {
			if next := s.tokens[j]; next.open == t.open && next.is(":", "for") {
				break
			} else if next.open == t.open && next.is(",") {
				j = x.declareVariables(s, j+1, from, to)
			}
		}
		if s.token(i + 1).isName() {
			i = last
		}
	}
}

// declareVariables declares the list of names at first, if a domain or a body follows it, and returns the index of its last.
func (x *index) declareVariables(s *statement, first int, from, to int) (last int) {
	last = first
	for s.token(last).isName() && s.token(last+1).is(",") {
		last += 2
	}
	for j := first; j <= last && s.token(last+1).is("in", ":"); j += 2 {
		x.declareVariable(s, j, from, to)
	}
	return last
}
