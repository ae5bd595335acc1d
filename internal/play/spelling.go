package play

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// StepNames spells steps as traces do.
func StepNames(net *petri.Net, steps []system.Step) []string {
	names := make([]string, len(steps))
	for i, step := range steps {
		names[i] = system.StepName(net, step)
	}
	return names
}

// JoinDelays returns a run with one delay for each row of them.
func JoinDelays(run []system.Step) []system.Step {
	joined := make([]system.Step, 0, len(run))
	for _, step := range run {
		if last := len(joined) - 1; step.Kind == system.Delay && last >= 0 && joined[last].Kind == system.Delay {
			joined[last].Binding += step.Binding
		} else {
			joined = append(joined, step)
		}
	}
	return joined
}

// transitionNames lists the names of the transitions and then, in the same order, their aliases.
func transitionNames(net *petri.Net) []string {
	n := len(net.Transitions)
	names := make([]string, 2*n)
	for i, t := range net.Transitions {
		names[i], names[n+i] = t.Name, cmp.Or(t.Alias, t.Name)
	}
	return names
}

// SplitTrace cuts text such as `a2 p1 ~a2` into steps, at spaces and at commas outside
// brackets. A name with a space in it may be quoted; if it is not, the longest name that fits is taken.
func SplitTrace(net *petri.Net, text string) ([]string, error) {
	words, err := splitWords(text)
	if err != nil {
		return nil, err
	}
	known, longest := map[string]bool{}, 1
	for _, name := range append(transitionNames(net), labels(net)...) {
		known[name], longest = true, max(longest, len(strings.Fields(name)))
	}
	steps := []string{}
	for len(words) > 0 {
		length := 1
		for n := 1; n <= min(longest, len(words)) && !words[0].quoted && !words[n-1].quoted; n++ {
			if known[strings.TrimPrefix(joinWords(words[:n]), "~")] {
				length = n
			}
		}
		steps, words = append(steps, joinWords(words[:length])), words[length:]
	}
	return steps, nil
}

type word struct {
	text   string
	quoted bool
}

func joinWords(words []word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}

func splitWords(text string) (words []word, err error) {
	var current word
	end := func() {
		if current != (word{}) {
			words, current = append(words, current), word{}
		}
	}
	for depth := 0; text != ""; {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '"':
			literal, err := strconv.QuotedPrefix(text)
			if err != nil {
				return nil, fmt.Errorf("the trace has a quoted name that does not end: %s", text)
			}
			name, _ := strconv.Unquote(literal)
			current, size = word{current.text + name, true}, len(literal)
		case depth == 0 && (r == ',' || unicode.IsSpace(r)):
			end()
		case unicode.IsSpace(r):
		default:
			depth = max(0, depth+strings.Count("([{", string(r))-strings.Count(")]}", string(r)))
			current.text += text[:size]
		}
		text = text[size:]
	}
	end()
	return words, nil
}

// JoinTrace writes steps so that SplitTrace reads them back.
func JoinTrace(steps []string) string {
	spelt := make([]string, len(steps))
	for i, step := range steps {
		spelt[i] = step
		if words, err := splitWords(step + " ."); err != nil || len(words) != 2 || words[0].text != step {
			name, undo := strings.CutPrefix(step, "~")
			if spelt[i] = strconv.Quote(name); undo {
				spelt[i] = "~" + spelt[i]
			}
		}
	}
	return strings.Join(spelt, " ")
}

// SpellError adds to a RunError the run that leads to it. Other errors pass unchanged.
func SpellError(net *petri.Net, err error) error {
	var run *system.RunError
	switch {
	case !errors.As(err, &run):
		return err
	case len(run.Steps) == 0:
		return fmt.Errorf("%w\nin the initial state", err)
	}
	return fmt.Errorf("%w\nafter the run: %s", err, JoinTrace(StepNames(net, JoinDelays(run.Steps))))
}
