package main

import (
	"runtime"
	"runtime/debug"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
)

type versionCommand struct{}

var _ command = (*versionCommand)(nil)

func (*versionCommand) Help() string {
	return `Examples:

	rpncheck version
	rpncheck version --json`
}

func (*versionCommand) run(*environment) (report.Report, error) {
	version := "(devel)"
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		version = build.Main.Version
	}
	return report.Version{Version: version, Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH}, nil
}
