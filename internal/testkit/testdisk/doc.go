// Package testdisk gives tests on Linux a small disk of their own to fill, to see what happens when blocks or
// inodes run out. It mounts a tmpfs in a temporary folder, and skips the test where that is not allowed.
package testdisk
