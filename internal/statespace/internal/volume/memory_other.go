//go:build !linux

package volume

func inMemory(string) bool { return false }

// LimitMapped leaves it to the system to take back the pages of mapped files.
func (*Scratch) LimitMapped(string, int) {}
