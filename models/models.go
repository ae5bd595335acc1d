// Package models is the library of example nets. Each states what is true of it in expect lines.
package models

import (
	"embed"
	"io/fs"
)

//go:embed *.rpn *.decl
var files embed.FS

// FS holds the models, one file each, at its root.
var FS fs.FS = files
