package journal

import (
	"errors"
	"path/filepath"

	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/volume"
)

const searchPrefix = "search-"

// A Record says how far a search has come: its file holds the levels 0 to Levels-1, and
// all but the last of them have been expanded.
type Record struct {
	// Packing is a hash of how the first states and their steps are packed.
	Packing string `json:"packing"`
	// Layout has the widths of the fields, where the system has a choice.
	Layout *system.Packing `json:"layout,omitempty"`
	// Format1Levels counts the levels, from the first on, whose rows are of format 1. If there are any, no state is shared.
	Format1Levels int   `json:"format_1_levels,omitempty"`
	Bytes         int64 `json:"bytes"`
	Levels        int   `json:"levels"`
	States        int64 `json:"states"`
	// Edges, Work and FirstCut are those of the expanded levels.
	Edges    int64 `json:"edges"`
	Work     int64 `json:"work"`
	FirstCut int   `json:"first_cut"`
	// Finished says that the last level is empty, and Grows that the net may be unbounded.
	Finished bool `json:"finished"`
	Grows    bool `json:"grows"`
	// Query names the goals that were sought; Hits has the state that met each, or -1.
	Query string  `json:"query"`
	Hits  []int64 `json:"hits"`
	// The edges that leave the first EdgeLevels levels are kept too, in a file of EdgeBytes.
	EdgeLevels int   `json:"edge_levels"`
	EdgeBytes  int64 `json:"edge_bytes"`
	// Parts take over from the file of states, each from its first level on.
	Parts []Part `json:"parts,omitempty"`
}

// A Journal is the files of one search.
type Journal struct {
	folder *Folder
	name   string
	// States is the file that has the levels before the first part.
	States *States
	// edges is nil unless they were asked for.
	edges *log
	row   []byte
}

// Journal opens the search of this name, which may be new.
func (f *Folder) Journal(name string, withEdges bool) (j *Journal, err error) {
	record := f.Records[name]
	j = &Journal{folder: f, name: name, States: &States{format1Levels: record.Format1Levels}}
	if j.States.log, err = openLog(f.pathOf(name, statesEnding), record.Bytes); err != nil || !withEdges {
		return j, err
	}
	if j.edges, err = openLog(f.pathOf(name, edgesEnding), record.EdgeBytes); err != nil {
		return nil, errors.Join(err, j.Close())
	}
	return j, nil
}

func (f *Folder) pathOf(search, ending string) string {
	return filepath.Join(f.Dir, searchPrefix+search+ending)
}

// Commit makes what was added count, which must be whole levels.
func (j *Journal) Commit(record Record) (err error) {
	if record.Bytes, err = j.States.Sync(); err == nil && j.edges != nil {
		record.EdgeBytes, err = j.edges.sync()
	}
	if err == nil {
		err = j.folder.upgrade()
	}
	if err == nil {
		err = save(j.folder.pathOf(j.name, recordEnding), record)
	}
	if err == nil {
		j.folder.Records[j.name] = record
	}
	return err
}

// Close drops what was not committed.
func (j *Journal) Close() error {
	err := j.States.Close()
	if j.edges != nil {
		err = errors.Join(err, j.edges.file.Close())
	}
	return volume.Failure(err)
}
