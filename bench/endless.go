package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
	"github.com/rpncheck/rpncheck/props"
)

// timePerQuestion is the time that each question gets.
const timePerQuestion = 2 * time.Second

var undoStrategies = []lang.Strategy{lang.Backtrack, lang.Causal, lang.OutOfCausal, lang.Collective}

// A score counts questions and how many of them were decided.
type score struct{ decided, asked int }

func (s score) String() string {
	if s.asked == 0 {
		return "-"
	}
	return fmt.Sprintf("%d of %d", s.decided, s.asked)
}

func (s score) percent() string {
	return fmt.Sprintf("%.1f%%", 100*float64(s.decided)/float64(max(s.asked, 1)))
}

// A scoreboard has scores by row and column. The empty name holds the totals.
type scoreboard struct {
	rows   []string
	scores map[[2]string]score
}

func (b *scoreboard) add(row, column string, decided bool) {
	if b.scores == nil {
		b.scores = map[[2]string]score{}
	}
	if !slices.Contains(b.rows, row) {
		b.rows = append(b.rows, row)
	}
	for _, key := range [][2]string{{row, column}, {row, ""}, {"", column}, {"", ""}} {
		s := b.scores[key]
		if s.asked++; decided {
			s.decided++
		}
		b.scores[key] = s
	}
}

func (b *scoreboard) print(columns []lang.Strategy) {
	header, total := []string{"Property"}, []string{"All"}
	for _, column := range columns {
		header, total = append(header, column.String()), append(total, b.scores[[2]string{"", column.String()}].percent())
	}
	var rows [][]string
	for _, row := range slices.Sorted(slices.Values(b.rows)) {
		cells := []string{row}
		for _, column := range columns {
			cells = append(cells, b.scores[[2]string{row, column.String()}].String())
		}
		rows = append(rows, append(cells, b.scores[[2]string{row, ""}].percent()))
	}
	printTable(append(header, "All"), append(rows, append(total, b.scores[[2]string{}].percent()))...)
}

// ask checks one property in this process, within the time that a question gets.
func (w *runner) ask(name string, net *lang.Net, strategy lang.Strategy, text string) (checker.Result, error) {
	property, err := props.Parse(net, text)
	if err != nil {
		return checker.Result{}, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), timePerQuestion)
	defer cancel()
	opts := checker.Options{}
	opts.Strategy = strategy
	results, err := checker.Verify(ctx, net, []props.Property{property}, opts)
	if err != nil {
		return checker.Result{}, fmt.Errorf("%s under %v: %s: %w", name, strategy, text, err)
	}
	if results[0].Verdict == props.Unknown && w.verbose {
		fmt.Fprintf(os.Stderr, "unknown: %s under %v: %s\n", name, strategy, text)
	}
	return results[0], nil
}

// endlessHistories asks about random nets with cycles what the reference rules leave open under a bound of two firings.
func endlessHistories(w *runner) error {
	const referenceStates = 500
	var board, large scoreboard
	nets := cmp.Or(w.size, 60)
	for seed := range uint64(nets) {
		net, err := lang.Parse("random.rpn", []byte(randomnet.Cyclic(seed)), lang.Options{})
		if err != nil {
			return err
		}
		inner := opaque.Net(*net).Open()
		for _, strategy := range undoStrategies {
			literal := reference.Rules{Net: inner, Strategy: strategy}
			space, fits := literal.Explore(2, referenceStates)
			scores := &board
			if !fits {
				scores = &large
				space, fits = literal.Explore(1, referenceStates)
			}
			if fits && space.Complete {
				continue
			}
			part := literal.Partial(space)
			for _, q := range randomnet.Questions(seed, inner, randomnet.Steps) {
				property, err := props.Parse(net, q.Text)
				if err != nil {
					return err
				} else if fits && part.Verdict(opaque.Property(property).Open().Value) != formula.Unknown {
					continue
				}
				result, err := w.ask(fmt.Sprint("net ", seed), net, strategy, q.Text)
				if err != nil {
					return err
				}
				// The reference does not look for breaches of causal consistency, so those are all left out.
				if q.Kind != "causal-consistent" || result.Verdict != props.Fails {
					scores.add(q.Kind, strategy.String(), result.Verdict != props.Unknown)
				}
			}
		}
	}
	board.print(undoStrategies)
	rest := large.scores[[2]string{}]
	fmt.Printf("\n%d nets and %d questions. Where the reference has more than %d states, a bound of one firing or none stands in: %v more, or %s.\n",
		nets, board.scores[[2]string{}].asked, referenceStates, rest, rest.percent())
	return nil
}

// largeReversingNets asks six questions about each of the researchers' generated nets.
func largeReversingNets(w *runner) error {
	files, err := filepath.Glob(filepath.Join(w.nets, "*"+w.only+"*.lp"))
	if err != nil || len(files) == 0 {
		return errors.Join(err, fmt.Errorf("%s holds no .lp file", w.nets))
	}
	var board scoreboard
	strategies := []lang.Strategy{lang.Causal, lang.OutOfCausal}
	for seed, file := range files {
		net, err := lang.Load(file, lang.Options{})
		if err != nil {
			return err
		}
		inner, random := opaque.Net(*net).Open(), rand.New(rand.NewPCG(uint64(seed), 12))
		// A token comes to a place that some transition sends it to.
		fact := func() string {
			t := inner.Transitions[random.IntN(len(inner.Transitions))]
			arc := t.Out[random.IntN(len(t.Out))]
			return lang.Spell(inner.Reversing.Tokens[arc.Named.Tokens[0]].Name) + " in " + lang.Spell(inner.Places[arc.Place].Name)
		}
		for _, q := range []randomnet.Question{
			{Kind: "reachable", Text: "reachable(" + fact() + " and " + fact() + ")"},
			{Kind: "reachable(stuck)", Text: "reachable(stuck)"},
			{Kind: "live", Text: "live"},
			{Kind: "causal-consistent", Text: "causal-consistent"},
			{Kind: "AG (f -> EF g)", Text: "ctl(AG (" + fact() + " -> EF " + fact() + "))"},
			{Kind: "G F f", Text: "ltl(G F " + fact() + ")"},
		} {
			for _, strategy := range strategies {
				result, err := w.ask(filepath.Base(file), net, strategy, q.Text)
				if err != nil {
					return err
				}
				board.add(q.Kind, strategy.String(), result.Verdict != props.Unknown)
			}
		}
	}
	board.print(strategies)
	return nil
}

// libraryModels asks every kind of property about each reversing model of the library.
func libraryModels(w *runner) error {
	files, err := fs.Glob(models.FS, "*"+w.only+"*.rpn")
	var board scoreboard
	strategies := append([]lang.Strategy{lang.Forward}, undoStrategies...)
	for seed := 0; seed < len(files) && err == nil; seed++ {
		var net *lang.Net
		text, _ := fs.ReadFile(models.FS, files[seed]) // Glob has just listed it.
		if net, err = lang.Parse(files[seed], text, lang.Options{}); err != nil || opaque.Net(*net).Open().Class != petri.Reversing {
			continue
		}
		questions := randomnet.Questions(uint64(seed), opaque.Net(*net).Open(), randomnet.Steps)
		for _, q := range append(questions, randomnet.Question{Kind: "safe", Text: "safe"}, randomnet.Question{Kind: "stable-marking", Text: "stable-marking"}) {
			for _, strategy := range strategies {
				result, err := w.ask(files[seed], net, strategy, q.Text)
				if err != nil {
					return err
				}
				board.add(q.Kind, strategy.String(), result.Verdict != props.Unknown)
			}
		}
	}
	board.print(strategies)
	return err
}
