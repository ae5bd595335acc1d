package contest

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Results give the value of each formula or StateSpace figure, by its name.
type Results map[string]string

// ParseResults reads the result lines of a text and passes over all others.
func ParseResults(text string) Results {
	results := Results{}
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) >= 3 && (words[0] == "FORMULA" || words[0] == "STATE_SPACE") && words[2] != "?" && words[2] != "CANNOT_COMPUTE" {
			results[words[1]] = words[2]
		}
	}
	return results
}

// Answers returns the agreed results of an examination. There may be none.
func (in Instance) Answers(examination string) (Results, error) {
	text, err := os.ReadFile(filepath.Join(in.folder, "answers", in.Name+".txt"))
	if err != nil {
		return nil, err
	}
	var section strings.Builder
	wanted := false
	for line := range strings.Lines(string(text)) {
		if words := strings.Fields(line); len(words) == 2 && words[0] == in.Name {
			wanted = words[1] == examination
		} else if wanted {
			section.WriteString(line)
		}
	}
	return ParseResults(section.String()), nil
}

// A Size is the agreed size of a state space.
type Size struct {
	States, Edges, MostInPlace int64
}

// Size fails unless the figures are known and fit 64 bits.
func (in Instance) Size() (Size, error) {
	var size Size
	answers, err := in.Answers("StateSpace")
	if err != nil {
		return size, err
	}
	for name, figure := range map[string]*int64{"STATES": &size.States, "TRANSITIONS": &size.Edges, "MAX_TOKEN_IN_PLACE": &size.MostInPlace} {
		if *figure, err = strconv.ParseInt(answers[name], 10, 64); err != nil {
			return size, fmt.Errorf("%s of %s: %w", name, in.Name, err)
		}
	}
	return size, nil
}

// A Score counts results against the agreed ones.
type Score struct {
	Right, Wrong, Missing int
}

// Score judges only the results on which there is an agreed answer.
func (r Results) Score(agreed Results) (score Score) {
	for name, want := range agreed {
		switch got, given := r[name]; {
		case !given:
			score.Missing++
		case got == want:
			score.Right++
		default:
			score.Wrong++
		}
	}
	return score
}
