package volume

import "golang.org/x/sys/windows"

// SparseFiles says that a file gets its room on the disk only as it is written, not when its size is set.
const SparseFiles = false

func freeBytes(dir string) (uint64, error) {
	path, err := windows.UTF16PtrFromString(dir)
	if err != nil {
		return 0, err
	}
	var free, total uint64
	err = windows.GetDiskFreeSpaceEx(path, &free, &total, nil)
	return available(total, free, 1), err
}

func largestFile() int64 { return Unlimited }

// SyncFolder does nothing, since Windows cannot sync a folder.
func SyncFolder(string) error { return nil }
