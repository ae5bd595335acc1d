package journal

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// A Part is the levels that one run on a cluster has added, with a file for each of its ranks. The numbers of
// states differ from run to run, so a part begins with the last level of the one before, listed again.
// Once a search has a part, a run on one process adds a part too.
type Part struct {
	// Name is random, so that the ranks of a job that is still dying cannot write into the files of the next.
	Name  string  `json:"name"`
	From  int     `json:"from"`
	Bytes []int64 `json:"bytes"`
}

const partPrefix = "part-"

// NewPartName returns one that no part has.
func NewPartName() string { return strings.ToLower(rand.Text()[:12]) }

func (p Part) file(rank int) string {
	return fmt.Sprintf("%s%s-%d%s", partPrefix, filepath.Base(p.Name), rank, statesEnding)
}

// Open opens the file of a rank in the store in dir. It is new if the part has no bytes yet.
func (p Part) Open(dir string, rank int) (*States, error) {
	if _, err := os.Stat(filepath.Join(dir, identityFile)); err != nil {
		return nil, volume.Failure(fmt.Errorf("%s is not the store that rank 0 has; put it in a folder that all ranks share", dir))
	}
	var bytes int64
	if p.Bytes != nil {
		bytes = p.Bytes[rank]
	}
	log, err := openLog(filepath.Join(dir, p.file(rank)), bytes)
	return &States{log: log, Named: true}, err
}

// AllBytes is the size of what counts in the files of a search.
func (r Record) AllBytes() int64 {
	total := r.Bytes + r.EdgeBytes
	for _, part := range r.Parts {
		for _, bytes := range part.Bytes {
			total += bytes
		}
	}
	return total
}

func (f *Folder) verifyParts(record Record) (err error) {
	for _, part := range record.Parts {
		for rank := 0; rank < len(part.Bytes) && err == nil; rank++ {
			err = verify(filepath.Join(f.Dir, part.file(rank)), part.Bytes[rank])
		}
	}
	return err
}

// removeStrayParts deletes, as far as it can, the files that no record came to count, or counts any more.
func (f *Folder) removeStrayParts() {
	counted := map[string]bool{}
	for _, record := range f.Records {
		for _, part := range record.Parts {
			for rank := range part.Bytes {
				counted[part.file(rank)] = true
			}
		}
	}
	entries, _ := os.ReadDir(f.Dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, partPrefix) && strings.HasSuffix(name, statesEnding) && !counted[name] {
			_ = os.Remove(filepath.Join(f.Dir, name))
		}
	}
}
