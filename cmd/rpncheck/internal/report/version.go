package report

import (
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
)

// Version identifies a build.
type Version struct {
	Version  string `json:"version"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

// Verdict is always Holds.
func (Version) Verdict() formula.Verdict { return formula.Holds }

// WriteText gives one line.
func (v Version) WriteText(out *terminal.Printer) {
	out.Linef("rpncheck %s (%s, %s)", v.Version, v.Go, v.Platform)
}

func (v Version) document(failureJSON) any { return v }
