package volume

import (
	"os"
	"sync"
)

// temporaries are the files and folders that must not outlive the process.
var temporaries = struct {
	sync.Mutex
	paths map[string]bool
}{paths: map[string]bool{}}

// MakeTemporary calls create, and notes the file or folder that it made for RemoveTemporaries.
func MakeTemporary(create func() (path string, err error)) (string, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	path, err := create()
	if err == nil {
		temporaries.paths[path] = true
	}
	return path, err
}

// ForgetTemporary is for a path that has been removed or renamed.
func ForgetTemporary(path string) {
	temporaries.Lock()
	defer temporaries.Unlock()
	delete(temporaries.paths, path)
}

// RemoveTemporaries deletes what unfinished work has left on the disk, and then calls exit.
// Until that returns, nobody can make another temporary.
func RemoveTemporaries(exit func()) {
	temporaries.Lock()
	defer temporaries.Unlock()
	for path := range temporaries.paths {
		// The work may still be adding files to a folder.
		for range 3 {
			if os.RemoveAll(path) == nil {
				break
			}
		}
	}
	clear(temporaries.paths)
	exit()
}
