package main

import (
	"os"
	"testing"

	"golang.org/x/tools/go/packages"
)

// Checking the types takes a few seconds, where building for each system would take a minute.
func TestTheCodeIsValidOnOtherSystems(t *testing.T) {
	for _, system := range []string{"darwin", "windows"} {
		config := packages.Config{
			Mode: packages.NeedTypes | packages.NeedSyntax | packages.NeedDeps | packages.NeedImports,
			Dir:  "../..", Env: append(os.Environ(), "GOOS="+system, "CGO_ENABLED=0"),
		}
		loaded, err := packages.Load(&config, "./...")
		if err != nil || len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
			t.Errorf("%s: %d packages, %v", system, len(loaded), err)
		}
	}
}
