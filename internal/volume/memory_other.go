//go:build !linux

package volume

func inMemory(string) bool { return false }

// LimitMapped leaves it to the system to take back the pages of mapped files.
func (*Scratch) LimitMapped(string, int) {}

// AddressSpaceLeft knows of no limit.
func AddressSpaceLeft() int64 { return Unlimited }

// Discard leaves a part of a mapped file as it is, until the file is removed.
func Discard([]byte) {}
