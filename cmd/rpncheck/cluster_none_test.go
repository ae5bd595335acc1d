//go:build !mpi

package main

import (
	"strings"
	"testing"
)

func TestTheDefaultBuildSaysHowToGetACluster(t *testing.T) {
	if got := outputOf(t, []string{"explore", "../../models/lines.rpn", "--cluster"}); !strings.HasPrefix(got, "2: ") || !strings.Contains(got, "-tags mpi") {
		t.Error(got)
	}
}
