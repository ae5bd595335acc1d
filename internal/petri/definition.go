package petri

import (
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// A Definition is one def line of a model.
type Definition struct {
	Name       string
	Parameters []string
	Body       *syntax.Expr
	// Round has the variables of the loops around the line.
	Round []LoopValue
	// File is the model, in which At and the positions of Body lie.
	File *source.File
	At   source.Pos
}

// A LoopValue is the value of a name in one round of a loop.
type LoopValue struct {
	Name  string
	Value int64
}
