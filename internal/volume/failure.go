package volume

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// ErrMachine marks trouble with the disk or a lock rather than with the model.
var ErrMachine = errors.New("the store failed")

// Failure marks an error, if there is one, as the machine's. If something ran out, it says what to do.
func Failure(err error) error {
	if err == nil || errors.Is(err, ErrMachine) {
		return err
	}
	dir := "the store"
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		dir = filepath.Dir(failed.Path)
	} else if failed, ok := errors.AsType[*os.LinkError](err); ok {
		dir = filepath.Dir(failed.New)
	}
	return FailureIn(dir, err)
}

// FailureIn is Failure for an error that arose in a known folder.
func FailureIn(dir string, err error) error {
	if err == nil || errors.Is(err, ErrMachine) {
		return err
	}
	if text, known := shortages[errnoOf(err)]; known {
		err = shortage{strings.ReplaceAll(text, "DIR", dir) + " and run the command again", err}
	}
	return fmt.Errorf("%w: %w", ErrMachine, err)
}

var shortages = map[syscall.Errno]string{
	syscall.ENOSPC: "the disk of DIR is out of space or of inodes; make room",
	syscall.EDQUOT: "your quota on the disk of DIR is used up; make room",
	syscall.EFBIG:  "a file in DIR has reached the limit on a file's size; raise it (ulimit -f)",
	syscall.EMFILE: "the limit on open files is too low; raise it (ulimit -n)",
	syscall.ENFILE: "the system has too many open files; close some programs",
	syscall.ENOMEM: "there is no memory or address space left for the files in DIR; free some or raise the limit (ulimit -v)",
}

// A shortage words its cause for the user.
type shortage struct {
	text  string
	cause error
}

func (s shortage) Error() string { return s.text }
func (s shortage) Unwrap() error { return s.cause }

// errnoOf returns the system's error behind err, or 0. Badger keeps only the text of those that it wraps.
func errnoOf(err error) syscall.Errno {
	if errno, ok := errors.AsType[syscall.Errno](err); ok || err == nil {
		return errno
	}
	var found syscall.Errno
	for errno := range shortages {
		// The text of EMFILE begins that of ENFILE.
		if strings.Contains(err.Error(), ": "+errno.Error()) && found != syscall.ENFILE {
			found = errno
		}
	}
	return found
}
