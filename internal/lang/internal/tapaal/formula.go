package tapaal

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/pnml"
	"github.com/rpncheck/rpncheck/internal/lang/internal/syntax"
)

var (
	infixes = map[string]string{
		"conjunction": "and", "disjunction": "or", "integer-sum": "+", "integer-difference": "-", "integer-product": "*",
		"integer-eq": "==", "integer-ne": "!=", "integer-lt": "<", "integer-le": "<=", "integer-gt": ">", "integer-ge": ">=",
		"tokens-count": "+", "is-fireable": "or",
	}
	quantifiers = map[string]string{"exists-path": "E", "all-paths": "A"}
	modalities  = map[string]string{"finally": "F", "globally": "G", "next": "X", "until": "U"}
	leaves      = map[string]string{"place": "count", "transition": "enabled"}
)

// ParseFormula reads a CTL query that a project holds as XML. It returns nil for any other.
func ParseFormula(formula *pnml.Element) *syntax.Expr {
	if args := convertAll(formula.Children); len(args) == 1 {
		return call(formula.At, "ctl", args[0])
	}
	return nil
}

func convertAll(elements []*pnml.Element) (args []*syntax.Expr) {
	for _, e := range elements {
		arg := convert(e)
		if arg == nil {
			return nil
		}
		args = append(args, arg)
	}
	return args
}

func convert(e *pnml.Element) *syntax.Expr {
	text := strings.TrimSpace(e.Text)
	if quantifier := quantifiers[e.Name]; quantifier != "" && len(e.Children) == 1 {
		modality, args := modalities[e.Children[0].Name], convertAll(e.Children[0].Children)
		if modality == "" || len(args) != 1+strings.Count(modality, "U") {
			return nil
		}
		return operator(e.At, quantifier+modality, args...)
	}
	value, err := strconv.ParseInt(text, 10, 64)
	switch args := convertAll(e.Children); {
	case e.Name == "integer-constant" && err == nil:
		return &syntax.Expr{Kind: syntax.Number, At: e.At, Text: text, Value: value}
	case e.Name == "true" || e.Name == "false" || e.Name == "deadlock":
		return name(e.At, e.Name)
	case leaves[e.Name] != "":
		return call(e.At, leaves[e.Name], name(e.At, text))
	case e.Name == "negation" && len(args) == 1:
		return operator(e.At, "not", args...)
	case len(args) == 1 && (infixes[e.Name] != "" || e.Name == "before" || e.Name == "reach"):
		return args[0]
	case len(args) == 2 && infixes[e.Name] != "", len(args) > 2 && slices.Contains([]string{"and", "or", "+"}, infixes[e.Name]):
		return operator(e.At, infixes[e.Name], args...)
	}
	return nil
}
