package lola

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/queries"
	"github.com/rpncheck/rpncheck/lang/internal/tokens"
)

const (
	formulaHint = "a formula looks like: EF (p >= 2 AND FIREABLE(t))"
	// maxDepth leaves room below the limit of properties, as one operator may become several.
	maxDepth = 250
	// maxCopied is how many operators and operands XOR and <-> may write out a second time in one file.
	maxCopied = 1 << 20
)

var (
	// symbols has each before those that it starts with.
	symbols     = []string{"<->", "->", "<=", ">=", "<>", "!=", "<", ">", "=", "#", "+", "-", "*"}
	comparisons = map[string]string{"=": "==", "!=": "!=", "<>": "!=", "#": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
	// prefixes bind tightly, and shorthands reach as far as they can. ! is negation.
	prefixes   = map[string]string{"NOT": "!", "ALLPATH": "A", "EXPATH": "E", "ALWAYS": "G", "EVENTUALLY": "F", "NEXTSTATE": "X"}
	shorthands = map[string]string{"REACHABLE": "EF", "INVARIANT": "AG", "IMPOSSIBLE": "AG!"}
	// connectives has the loosest first. All group to the left.
	connectives = [][]string{{"<->"}, {"->"}, {"OR", "XOR"}, {"AND"}}
	infixWords  = []string{"AND", "OR", "XOR", "UNTIL", "RELEASE"}
)

// RecogniseFormulas reports whether text has a word that only LoLA's formulas have in that position.
func RecogniseFormulas(text string) bool {
	head := firstWords(text)
	return head[0] == "FORMULA" || shorthands[head[0]] != "" || prefixes[head[0]] != "" && head[0] != "NOT" ||
		head[0] == "MAX" && head[1] == "(" || strings.Contains(text, "FIREABLE(")
}

type formulaReader struct {
	tokens.Stream
	places, transitions map[string]bool
	longestName         int
	depth, copied       int
}

// ReadFormulas reads one formula or more, each named by its text.
func ReadFormulas(report *source.Report, net *petri.Net) (read []queries.Query) {
	r := &formulaReader{places: map[string]bool{}, transitions: map[string]bool{}}
	for _, place := range net.Places {
		r.places[place.Name], r.places[place.Alias] = true, true
		r.longestName = max(r.longestName, len(place.Name), len(place.Alias))
	}
	for _, t := range net.Transitions {
		r.transitions[t.Name], r.transitions[t.Alias] = true, true
		r.longestName = max(r.longestName, len(t.Name), len(t.Alias))
	}
	for r.Stream = newStream(report, r.wordLength); read == nil || r.Word != ""; {
		r.Accept("FORMULA")
		start, isBound := r.At, r.Word == "MAX" && r.Peek() == "("
		var body *syntax.Expr
		if isBound {
			body = r.bound()
		} else {
			body = r.connected(0)
		}
		end := r.End
		ended := r.Accept(";")
		if !r.Accept(":") && !ended && r.Word != "" && r.Word != "FORMULA" {
			r.Expected("an operator or the end of the formula", "U and R need brackets, as in A (f U g), and a semicolon parts two formulas")
		}
		if report.Failed() {
			return nil
		}
		if !isBound {
			body = property(report, body)
		}
		read = append(read, queries.Query{Name: strings.Join(strings.Fields(report.File.Slice(start, end)), " "), Body: body})
	}
	return read
}

// wordLength prefers a name of the net, which may hold operators. Otherwise those need no space around them.
func (r *formulaReader) wordLength(rest string) int {
	// Looking no further than a name can reach keeps a long sum without spaces linear.
	word := rest[:nameLength(rest[:min(len(rest), r.longestName+1)])]
	beforeComparison := word[:tokens.Span(word, func(c rune) bool { return !strings.ContainsRune("<>=#!", c) })]
	for _, name := range []string{word, beforeComparison} {
		if name != "" && (r.places[name] || r.transitions[name]) && (len(name) < len(word) || len(word) <= r.longestName) {
			return len(name)
		}
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(rest, symbol) {
			return len(symbol)
		}
	}
	return tokens.Span(rest, func(c rune) bool { return inName(c) && !strings.ContainsRune("<>=#!+-*", c) })
}

func (r *formulaReader) descend() {
	if r.depth++; r.depth > maxDepth {
		r.Stop(r.At, "this formula is nested more than "+strconv.Itoa(maxDepth)+" deep", "split it")
	}
}

func (r *formulaReader) restoreDepth(depth int) { r.depth = depth }

func (r *formulaReader) connected(level int) *syntax.Expr {
	if level == len(connectives) {
		return r.prefixed()
	}
	defer r.restoreDepth(r.depth)
	left := r.connected(level + 1)
	for slices.Contains(connectives[level], r.Word) {
		r.descend()
		at, word := r.At, r.Word
		r.Take()
		args := []*syntax.Expr{left, r.connected(level + 1)}
		switch word {
		case "AND", "OR":
			for r.Accept(word) {
				args = append(args, r.connected(level+1))
			}
			left = queries.Operation(at, strings.ToLower(word), args...)
		case "->":
			left = queries.Operation(at, word, args...)
		case "<->":
			left = r.equivalence(at, args[0], args[1])
		case "XOR":
			left = not(r.equivalence(at, args[0], args[1]))
		}
	}
	return left
}

func (r *formulaReader) equivalence(at source.Pos, a, b *syntax.Expr) *syntax.Expr {
	if r.copied += size(a) + size(b); r.copied > maxCopied {
		r.Stop(at, "XOR and <-> are nested too deeply to be written out", "split the formula")
		return a
	}
	return queries.Operation(at, "and", queries.Operation(at, "->", a, b), queries.Operation(at, "->", b, a))
}

func isOperand(word string) bool {
	return word == "(" || nameLength(word) > 0 && !slices.Contains(symbols, word) && !slices.Contains(infixWords, word)
}

// atLetters reports whether the word is operators such as AGEF. It may be a place too, so what follows decides.
func (r *formulaReader) atLetters() bool {
	if r.Word == "" || strings.Trim(r.Word, "AEGFX") != "" {
		return false
	}
	if !r.places[r.Word] {
		return true
	}
	next := r.Peek()
	return isOperand(next) && (next != "U" && next != "R" || r.places[next])
}

func (r *formulaReader) prefixed() *syntax.Expr {
	defer r.restoreDepth(r.depth)
	at, letters, operand := r.At, prefixes[r.Word], r.prefixed
	switch {
	case letters != "":
	case shorthands[r.Word] != "":
		letters, operand = shorthands[r.Word], func() *syntax.Expr { return r.connected(0) }
	case r.atLetters():
		letters = r.Word
	default:
		left := r.sum()
		if at, symbol := r.At, comparisons[r.Word]; symbol != "" {
			r.Take()
			return queries.Operation(at, symbol, left, r.sum())
		}
		return left
	}
	letters = letters[:min(len(letters), maxDepth+1)]
	for range letters {
		r.descend()
	}
	r.Take()
	formula := operand()
	for _, letter := range slices.Backward([]byte(letters)) {
		formula = apply(at, letter, formula)
	}
	return formula
}

func (r *formulaReader) sum() *syntax.Expr {
	at := r.At
	terms := map[string][]*syntax.Expr{"+": {r.product()}}
	for r.Word == "+" || r.Word == "-" {
		sign := r.Take()
		terms[sign] = append(terms[sign], r.product())
	}
	added := queries.Operation(at, "+", terms["+"]...)
	if terms["-"] == nil {
		return added
	}
	return queries.Operation(at, "-", added, queries.Operation(at, "+", terms["-"]...))
}

func (r *formulaReader) product() *syntax.Expr {
	at := r.At
	var factors []*syntax.Expr
	for more := true; more; more = r.Accept("*") {
		factors = append(factors, r.factor())
	}
	return queries.Operation(at, "*", factors...)
}

func (r *formulaReader) factor() *syntax.Expr {
	defer r.restoreDepth(r.depth)
	r.descend()
	at, word := r.At, r.Word
	switch {
	case r.Accept("("):
		return r.bracketed()
	case r.Accept("-"):
		return queries.Operation(at, "-", r.factor())
	case tokens.IsNumber(word):
		if r.places[word] {
			r.Report.Warnf(at, "%s is read as a number, though a place has that name", word).Hintf("to count its tokens, use --prop with count(\"%s\")", word)
		}
		return &syntax.Expr{Kind: syntax.Number, At: at, Text: word, Value: r.Number("", formulaHint)}
	case slices.Contains([]string{"TRUE", "FALSE", "DEADLOCK", "INITIAL"}, word):
		return queries.Name(at, strings.ToLower(r.Take()))
	case r.Accept("FIREABLE"):
		r.Expect("(", formulaHint)
		name := r.name()
		r.Expect(")", "FIREABLE takes one transition")
		return queries.Call(at, "enabled", name)
	case word == "oo" && !r.places[word]:
		r.Stop(at, "oo, for any number of tokens, is not supported", "ask for MAX(p) to learn whether p is bounded")
	case word == "MAX" && r.Peek() == "(":
		r.Stop(at, "MAX cannot be part of a formula", "ask for MAX(p + q) on its own")
	}
	return queries.Call(at, "count", r.name())
}

func (r *formulaReader) name() *syntax.Expr {
	if r.Word == "(" || !isOperand(r.Word) {
		r.Expected("a name, a number or `(`", formulaHint)
	}
	at := r.At
	return queries.Name(at, r.Take())
}

func (r *formulaReader) bracketed() *syntax.Expr {
	inner := r.connected(0)
	switch at := r.At; {
	case r.Accept("U") || r.Accept("UNTIL"):
		inner = queries.Operation(at, "U", inner, r.connected(0))
	case r.Accept("R") || r.Accept("RELEASE"):
		inner = not(queries.Operation(at, "U", not(inner), not(r.connected(0))))
	}
	r.Expect(")", "brackets come in pairs, and operators stand between operands")
	return inner
}

func (r *formulaReader) bound() *syntax.Expr {
	at := r.At
	r.Take()
	call, seen := queries.Call(at, "bound"), map[string]bool{}
	var collect func(e *syntax.Expr)
	collect = func(e *syntax.Expr) {
		switch {
		case is(e, "+"):
			for _, arg := range e.Args {
				collect(arg)
			}
		case e.Kind == syntax.Call && e.Text == "count" && !seen[e.Args[0].Text]:
			seen[e.Args[0].Text], call.Args = true, append(call.Args, e.Args[0])
		default:
			r.Stop(e.At, "MAX is supported only for a sum of different places", "test a bound instead, as in AG 2 * p <= 10")
		}
	}
	collect(r.factor())
	return call
}
