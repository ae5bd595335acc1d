// Package testdisk gives tests on Linux a small disk of their own to fill.
package testdisk
