//go:build !mpi

package cluster

import "errors"

// Start joins the job that this process was launched in. leave must be its last use.
func Start() (x Exchange, leave func(), err error) {
	return nil, nil, errors.New("this rpncheck was built without MPI, which --cluster needs; install an MPI library with its headers, " +
		"such as libopenmpi-dev, and run: go build -tags mpi ./cmd/rpncheck")
}
