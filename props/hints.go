package props

import "github.com/rpncheck/rpncheck/internal/source"

// foreignCallHint knows what people mean by some functions that the language lacks. For any other it returns "".
func foreignCallHint(name string) string {
	switch name {
	case "EX", "AX", "EF", "AF", "EG", "AG", "X", "F", "G":
		return source.TemporalHint(name)
	case "always", "never":
		return "write invariant(f) for always, and invariant(not f) for never; inside ltl( ), always is G"
	case "eventually":
		return "write reachable(f) if some run is to get there, or ltl(F f) if every run must"
	case "tokens", "marking":
		return "the number of tokens in p is count(p)"
	case "fireable":
		return "write enabled(t)"
	}
	return ""
}
