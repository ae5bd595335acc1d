package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/similarity"
)

// Similarity reports how alike two timed-arc nets are.
type Similarity struct {
	Paths [2]string
	similarity.Similarity
}

type similarityJSON struct {
	Model      string          `json:"model,omitempty"`
	Sizes      *[2]int64       `json:"sizes,omitempty"`
	BTTS       *float64        `json:"btts,omitempty"`
	LCP        *float64        `json:"lcp,omitempty"`
	Complete   bool            `json:"complete"`
	Reason     string          `json:"reason,omitempty"`
	Bisimilar  *bool           `json:"bisimilar"`
	Difference *equivJSON      `json:"difference,omitempty"`
	Differing  []differingJSON `json:"differing,omitzero"`
}

type differingJSON struct {
	Of       int      `json:"of"`
	Sequence string   `json:"sequence"`
	Delays   []int64  `json:"delays"`
	Actions  []string `json:"actions"`
	BTTS     float64  `json:"btts"`
	LCP      float64  `json:"lcp"`
}

// elementsOf gives delays and actions in turn.
func elementsOf(d similarity.Differing) []string {
	elements := []string{strconv.FormatInt(d.Delays[0], 10)}
	for i, action := range d.Actions {
		elements = append(elements, petri.Spell(action), strconv.FormatInt(d.Delays[i+1], 10))
	}
	return elements
}

// Verdict is Unknown if a limit was reached. Nets that differ are no failure.
func (s Similarity) Verdict() formula.Verdict {
	if s.Limit != "" {
		return formula.Unknown
	}
	return formula.Holds
}

// WriteText gives the measures, bisimilarity, and the sequences that differ most.
func (s Similarity) WriteText(out *terminal.Printer) {
	if s.Limit != "" {
		out.Linef("incomplete: %s", s.Limit)
	} else {
		out.Linef("btts similarity: %.4f", rounded(s.BTTS))
		out.Linef("lcp similarity: %.4f", rounded(s.LCP))
		out.Linef("sequences: %s and %s", humanize.Comma(s.Sizes[0]), humanize.Comma(s.Sizes[1]))
	}
	if out.Linef("timed bisimilar: %s", bisimilarWords[s.Bisimilar.Verdict]); s.Bisimilar.Verdict == formula.Fails {
		Equiv{s.Paths, s.Bisimilar}.writeDetails(out.Indented())
	}
	if len(s.Differing) > 0 {
		table := [][]string{{"lcp", "btts", "model", "sequence"}}
		for _, d := range s.Differing {
			table = append(table, []string{fmt.Sprintf("%.4f", rounded(d.LCP)), fmt.Sprintf("%.4f", rounded(d.BTTS)), s.Paths[d.Net], some(elementsOf(d), ".")})
		}
		out.Linef("sequences that differ most:")
		out.Indented().Table(table)
	}
}

// rounded keeps four places, and 1 for the measures that are exactly that.
func rounded(measure float64) float64 {
	if measure < 1 {
		return min(math.Round(measure*1e4)/1e4, 0.9999)
	}
	return measure
}

func (s Similarity) document(failureJSON) any { return s.encode() }

func (s Similarity) encode() similarityJSON {
	equivalence := encodeEquivalence(s.Bisimilar)
	encoded := similarityJSON{Complete: s.Limit == "", Reason: s.Limit, Bisimilar: equivalence.Bisimilar}
	if encoded.Complete {
		encoded.Sizes, encoded.BTTS, encoded.LCP = &s.Sizes, new(rounded(s.BTTS)), new(rounded(s.LCP))
		encoded.Differing = make([]differingJSON, len(s.Differing))
		for i, d := range s.Differing {
			encoded.Differing[i] = differingJSON{d.Net, strings.Join(elementsOf(d), "."), d.Delays, list(d.Actions), rounded(d.BTTS), rounded(d.LCP)}
		}
	}
	if equivalence.Verdict == formula.Fails {
		encoded.Difference = &equivalence
	}
	return encoded
}

// A Ranking lists models by their similarity to one: by lcp, then by btts.
type Ranking struct {
	rows    []Similarity
	skipped []skippedModel
}

type skippedModel struct {
	Model  string `json:"model"`
	Reason string `json:"reason"`
}

// Add puts a model in its place.
func (r *Ranking) Add(row Similarity) {
	r.rows = append(r.rows, row)
	slices.SortStableFunc(r.rows, func(a, b Similarity) int { return cmp.Or(cmp.Compare(b.LCP, a.LCP), cmp.Compare(b.BTTS, a.BTTS)) })
}

// Skip notes a file that cannot be compared.
func (r *Ranking) Skip(path, reason string) {
	r.skipped = append(r.skipped, skippedModel{path, reason})
}

// Empty reports whether no model was compared.
func (r Ranking) Empty() bool { return len(r.rows) == 0 }

// Verdict is Unknown if a limit was reached for some model.
func (r Ranking) Verdict() formula.Verdict {
	verdict := formula.Holds
	for _, row := range r.rows {
		verdict = worse(verdict, row.Verdict())
	}
	return verdict
}

// WriteText gives a table, and then the files left out.
func (r Ranking) WriteText(out *terminal.Printer) {
	table := [][]string{{"lcp", "btts", "bisimilar", "model"}}
	for _, row := range r.rows {
		cells := []string{fmt.Sprintf("%.4f", rounded(row.LCP)), fmt.Sprintf("%.4f", rounded(row.BTTS)), bisimilarWords[row.Bisimilar.Verdict], row.Paths[1]}
		if row.Limit != "" {
			cells[0], cells[1], cells[3] = "-", "-", row.Paths[1]+" ("+row.Limit+")"
		}
		table = append(table, cells)
	}
	out.Table(table)
	for _, skipped := range r.skipped {
		out.Linef("skipped %s: %s", skipped.Model, skipped.Reason)
	}
}

func (r Ranking) document(failure failureJSON) any {
	rows := make([]similarityJSON, len(r.rows))
	for i, row := range r.rows {
		rows[i] = row.encode()
		rows[i].Model = row.Paths[1]
	}
	return struct {
		Ranking []similarityJSON `json:"ranking"`
		Skipped []skippedModel   `json:"skipped"`
		failureJSON
	}{rows, list(r.skipped), failure}
}
