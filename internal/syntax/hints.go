package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

// statementHint knows some lines that people bring from other tools. For any other it returns "".
func statementHint(tokens []lexer.Token, where context) string {
	word, second := tokens[0].Value, valueAt(tokens, 1)
	switch {
	case word == "fair" || word == "fairness":
		return "fairness is no part of a model: give --fair weak on the command line, or write expect with fair weak: PROPERTY holds"
	case word == "/" && second == "*", word == "%", word == "-" && second == "-":
		return "a comment starts with # or //, and ends with its line"
	case word == "arc" || second == "->":
		return "arcs are the in and out lines of a transition: transition t { in p: a; out q: a }, or in a pt net { in p; out q }"
	case where == inTransition:
		return ""
	case slices.Contains([]string{"invariant", "reachable", "ctl", "ltl", "assert", "check", "verify", "query"}, word):
		return "give a property a name, as in property ok = invariant(count(p) <= 1), or its verdict, as in expect deadlock-free holds"
	case second == "=" && tokens[0].Type == identToken && len(tokens) == 3 && tokens[2].Type == numberToken:
		return "a constant is written const " + source.Clip(word, 40) + " = " + source.Clip(tokens[2].Value, 40)
	}
	return ""
}

func valueAt(tokens []lexer.Token, i int) string {
	if i < 0 || i >= len(tokens) {
		return ""
	}
	return tokens[i].Value
}

var (
	joinedOperators = source.Pattern(`^([AE]?[XFG]){2,8}$`)
	oneOperator     = source.Pattern(`[AE]?[XFG]`)
)

// formulaHint explains a syntax error in a formula by the words around it, or returns "".
func formulaHint(tokens []lexer.Token, at source.Pos) string {
	i := slices.IndexFunc(tokens, func(t lexer.Token) bool { return posOf(&t) == at })
	if i < 0 {
		return ""
	}
	before, found, after := valueAt(tokens, i-1), tokens[i].Value, valueAt(tokens, i+1)
	open := openCalls(tokens[:i])
	temporal := slices.ContainsFunc(open, func(call string) bool { return logics[call].quantifiesUntil })
	switch lower := strings.ToLower(found); {
	case !temporal && slices.Contains(temporalPrefixes, before):
		return source.TemporalHint(before)
	case !temporal && found == "U" && (slices.Contains(open, "E") || slices.Contains(open, "A")):
		return "E[f U g] and A[f U g] belong to CTL, so write ctl( ) around the whole formula"
	case !temporal && slices.Contains(linearLogic.infixes, found):
		return source.TemporalHint(found)
	case joinedOperators().MatchString(before):
		return "write the operators apart: " + strings.Join(oneOperator().FindAllString(before, -1), " ")
	case (before == "A" || before == "E") && slices.Contains(temporalPrefixes, before+found):
		return "write " + before + found + " as one word, inside ctl( )"
	case before == "[" && found == "]", found == "<" && after == ">" && temporal, before == "always", before == "eventually", found == "until":
		return "inside ltl( ), write G f for always, F f for eventually and f U g for until"
	case found == "=" && after == ">", found == "implies":
		return "an implication is written ->"
	case found == "not" && after == "in":
		return "put not first: not a in p"
	case lower != found && slices.Contains([]string{"and", "or", "in"}, lower):
		return "write " + lower + " in small letters"
	case slices.Contains([]string{"reachable", "invariant", "ctl", "ltl", "bound"}, before) && tokens[i].Type == identToken && i < len(tokens)-1:
		return "write brackets: " + before + "(...)"
	}
	return ""
}

// openCalls returns the word before each bracket that is still open after the tokens.
func openCalls(tokens []lexer.Token) (open []string) {
	for i, token := range tokens {
		switch token.Value {
		case "(", "[":
			open = append(open, valueAt(tokens, i-1))
		case ")", "]":
			open = open[:max(len(open)-1, 0)]
		}
	}
	return open
}
