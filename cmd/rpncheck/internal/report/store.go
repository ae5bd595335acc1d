package report

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
)

// Store reports on a store.
type Store search.StoreInfo

// Verdict is Holds, since a damaged store is an error.
func (Store) Verdict() formula.Verdict { return formula.Holds }

// WriteText gives what the store is of, and a row for each search.
func (s Store) WriteText(out *terminal.Printer) {
	bound := "none"
	if s.MaxFires > 0 {
		bound = fmt.Sprint(s.MaxFires)
	}
	out.Table([][]string{{"format", fmt.Sprint(s.Format)}, {"model", s.Model}, {"model hash", s.ModelHash}, {"strategy", s.Strategy}, {"max fires", bound}})
	rows := [][]string{{"search", "depth", "states", "edges", "size", "keeps", "progress"}}
	for _, search := range s.Searches {
		progress := "unfinished"
		if search.Complete {
			progress = "complete"
		} else if search.Finished {
			progress = "finished within its bound"
		}
		keeps := "states"
		if search.Graph {
			keeps = "states and edges"
		}
		rows = append(rows, []string{search.Name, fmt.Sprint(search.Depth), humanize.Comma(search.States), humanize.Comma(search.Edges), humanize.IBytes(uint64(search.Bytes)), keeps, progress})
	}
	out.Blank()
	out.Table(rows)
}

type storedSearchJSON struct {
	Name     string `json:"name"`
	Depth    int    `json:"depth"`
	States   int64  `json:"states"`
	Edges    int64  `json:"edges"`
	Bytes    int64  `json:"bytes"`
	Finished bool   `json:"finished"`
	Complete bool   `json:"complete"`
	Graph    bool   `json:"graph"`
}

func (s Store) document(failureJSON) any {
	searches := make([]storedSearchJSON, len(s.Searches))
	var largest search.StoredSearch
	for i, search := range s.Searches {
		if searches[i] = storedSearchJSON(search); search.States >= largest.States {
			largest = search
		}
	}
	return struct {
		Format    int                `json:"format"`
		Model     string             `json:"model"`
		ModelHash string             `json:"model_hash"`
		Strategy  string             `json:"strategy"`
		MaxFires  int                `json:"max_fires,omitempty"`
		States    int64              `json:"states"`
		Complete  bool               `json:"complete"`
		Searches  []storedSearchJSON `json:"searches"`
	}{s.Format, s.Model, s.ModelHash, s.Strategy, s.MaxFires, largest.States, largest.Complete, searches}
}
