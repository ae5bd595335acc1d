package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

const (
	// Text shows a trace whole up to longestShown steps, and otherwise shownAtEachEnd from either end.
	longestShown   = 100
	shownAtEachEnd = 25
	// longestCommand is what every common shell takes on one line.
	longestCommand = 8000
)

// writeTrace shows a run, the marking it ends in and the command that plays it.
func writeTrace(out *terminal.Printer, source Source, trace *checker.Trace) {
	if len(trace.Moves) == 0 {
		out.Linef("Trace: no steps; the initial state shows it.")
	} else {
		out.Linef("Trace, %s:", counted(len(trace.Moves), "step"))
		writeMoves(out.Indented(), trace.Moves, false)
	}
	if trace.Lasso && trace.Loop == len(trace.Moves) {
		out.Linef("The run stays in that state for ever.")
	} else if trace.Lasso {
		out.Linef("The steps from %d on repeat for ever.", trace.Loop+1)
	}
	writeMarking(out, "Final marking", finalMarking(trace.Start, trace.Moves))
	writeHistories(out, finalMarking(trace.Start, trace.Moves))
	writeReplayHint(out, source, trace.Steps())
}

func writeReplayHint(out *terminal.Printer, source Source, steps []string) {
	if command := replayCommand(source, steps); len(command) <= longestCommand {
		out.Linef("Replay: %s", command)
	} else {
		out.Linef("The trace is too long to print as a command; --json has all of it.")
	}
}

func writeMoves(out *terminal.Printer, moves []play.Move, withMarkings bool) {
	digits := len(strconv.Itoa(len(moves)))
	var rows [][]string
	for i := 0; i < len(moves); i++ {
		if len(moves) > longestShown && i == shownAtEachEnd {
			i = len(moves) - shownAtEachEnd
			rows = append(rows, []string{fmt.Sprintf("... %s left out; --json has them all ...", counted(i-shownAtEachEnd, "step"))})
		}
		step := play.JoinTrace([]string{moves[i].Step})
		rows = append(rows, []string{fmt.Sprintf("%*d. %s", digits, i+1, step), moves[i].String()})
		rows = append(rows, historyRows("", "takes ", moves[i].Taken)...)
		if withMarkings {
			rows = append(rows, historyRows("", "gives ", made(moves[i]))...)
			rows = append(rows, []string{"", "=> " + moves[i].After.String()})
		}
	}
	out.Table(rows)
}

// abridged spells steps on one line.
func abridged(steps []string) string { return bothEnds(steps, "step", play.JoinTrace) }

// some joins the first and last of many texts.
func some(texts []string, separator string) string {
	return bothEnds(texts, "item", func(part []string) string { return strings.Join(part, separator) })
}

func bothEnds(texts []string, noun string, join func([]string) string) string {
	if len(texts) <= longestShown {
		return join(texts)
	}
	return fmt.Sprintf("%s ... %s left out; --json has them all ... %s",
		join(texts[:shownAtEachEnd]), counted(len(texts)-2*shownAtEachEnd, noun), join(texts[len(texts)-shownAtEachEnd:]))
}

func writeMarking(out *terminal.Printer, title string, marking system.Marking) {
	if len(marking) == 0 {
		out.Linef("%s: every place is empty", title)
		return
	}
	out.Linef("%s: %s", title, marking)
}

func finalMarking(start system.Marking, moves []play.Move) system.Marking {
	if len(moves) == 0 {
		return start
	}
	return moves[len(moves)-1].After
}

func replayCommand(source Source, steps []string) string {
	path := source.Path
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	words := []string{"rpncheck", "replay", path}
	if !source.SoleStrategy {
		words = append(words, "--strategy", source.Strategy.String())
	}
	for _, name := range slices.Sorted(maps.Keys(source.Defines)) {
		words = append(words, "-D", fmt.Sprintf("%s=%d", name, source.Defines[name]))
	}
	if source.IgnoreConditions {
		words = append(words, "--ignore-conditions")
	}
	words = append(words, "--trace", play.JoinTrace(steps))
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	return strings.Join(words, " ")
}

// shellQuote spells a word for a POSIX shell.
func shellQuote(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-./=", r)
	}
	if word != "" && word[0] != '=' && !strings.ContainsFunc(word, special) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
