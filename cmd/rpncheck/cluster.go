package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/lang"
)

// A clusterFlag is for the commands whose searches can be spread.
type clusterFlag struct {
	Cluster bool `help:"Search on all the ranks of an MPI job. It needs a build with -tags mpi."`
}

// A spreadable command says what each rank may use.
type spreadable interface {
	resources() *searchFlags
}

func (c *verifyCommand) resources() *searchFlags  { return &c.Search }
func (c *exploreCommand) resources() *searchFlags { return &c.Search }
func (c *mccCommand) resources() *searchFlags     { return &c.Search }

// wantsCluster does not wait for parsing, so that only rank 0 says what is wrong with a command line.
func wantsCluster(args []string) bool {
	return slices.Contains(args, "--cluster") || slices.Contains(args, "--cluster=true")
}

// clusterProgress is the default of --progress.
const clusterProgress = 10 * time.Second

// leaveDeadline is how long a rank waits for the others to wind up. If it then just exits, MPI ends them.
const leaveDeadline = 10 * time.Second

// runRank carries out a command line as one rank. Rank 0 runs the command, and the others serve its searches.
func runRank(ctx context.Context, exchange cluster.Exchange, leave func(), args []string, stdout, stderr io.Writer) exitStatus {
	if exchange.Rank() > 0 {
		stdout, stderr = io.Discard, io.Discard
	}
	// mpirun gives a rank a terminal even if its own output goes to a file.
	env := newEnvironment(struct{ io.Writer }{stdout}, struct{ io.Writer }{stderr})
	env.progress.LogEvery(clusterProgress)
	selected, line, err := parse(args, env.stdout)
	ctx, cancel := line.Timeout.start(ctx)
	defer cancel()
	flags := &searchFlags{}
	if command, ok := selected.(spreadable); ok {
		flags = command.resources()
	}
	shareMachine(exchange, flags)
	if exchange.Rank() > 0 {
		return serveRank(ctx, exchange, leave, *flags)
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	env.cluster = search.NewCluster(exchange, stop, func(remark string) { env.tell("rpncheck: " + remark) })
	status := env.carryOut(search.WithCluster(ctx, env.cluster), selected, line, err)
	patience, cancelPatience := context.WithTimeout(context.Background(), leaveDeadline)
	defer cancelPatience()
	if env.cluster.Dismiss(patience) {
		leave()
	}
	return status
}

// serveRank gives status 0, so that the job has that of rank 0.
func serveRank(ctx context.Context, exchange cluster.Exchange, leave func(), flags searchFlags) exitStatus {
	opts := search.Options{Workers: int(flags.Workers), Memory: limitMemory(flags.Memory), Progress: func(search.Progress) { collectOften() }}
	dismissed := make(chan struct{})
	go func() {
		search.Serve(ctx, exchange, opts, loadShared)
		close(dismissed)
	}()
	select {
	case <-dismissed:
	case <-ctx.Done():
		select {
		case <-dismissed:
		case <-time.After(2 * leaveDeadline):
			return statusUnknown
		}
	}
	leave()
	return statusDone
}

// shareMachine divides the default memory among the ranks of one host, and the default workers among those that have the same processors.
func shareMachine(exchange cluster.Exchange, flags *searchFlags) {
	host, _ := os.Hostname() // Without one, all ranks count as neighbours.
	status, _ := os.ReadFile("/proc/self/status")
	processors := regexp.MustCompile(`Cpus_allowed:.*`).Find(status)
	count := func(own []byte) (same int) {
		for _, other := range cluster.Share(exchange, own) {
			same += int(system.Truth(bytes.Equal(own, other)))
		}
		return same
	}
	onHost, onProcessors := count([]byte(host)), count(append([]byte(host), processors...))
	flags.Memory = cmp.Or(flags.Memory, byteSize(search.DefaultMemory()/int64(onHost)))
	flags.Workers = cmp.Or(flags.Workers, workerCount(max(runtime.GOMAXPROCS(0)/onProcessors, 1)))
}

// A sharedModel is what rank 0 has read, since the other ranks need not see its files.
type sharedModel struct {
	Path             string
	Files            map[string][]byte
	Defines          map[string]int64
	IgnoreConditions bool
	// Scaled says that the times of the net are divided by their greatest common divisor.
	Scaled bool
}

// recording returns options under which loading keeps the files that it reads.
func (m *sharedModel) recording(ctx context.Context, opts lang.Options) lang.Options {
	m.Files, m.Defines, m.IgnoreConditions = map[string][]byte{}, opts.Defines, opts.IgnoreConditions
	read := source.Disk(ctx)
	opts.ReadFile = func(path string) (data []byte, err error) {
		if data, err = read(path); err == nil {
			m.Files[path] = data
		}
		return data, err
	}
	return opts
}

// share gives a net to the cluster, if there is one.
func (env *environment) share(net *petri.Net, model sharedModel) {
	if env.cluster != nil {
		data, _ := json.Marshal(model) // It has only strings, bytes and numbers.
		env.cluster.SetNet(net, data)
	}
}

func loadShared(data []byte) (*petri.Net, error) {
	var m sharedModel
	if err := json.Unmarshal(data, &m); err != nil {
		return nil, fmt.Errorf("reading the model from rank 0: %w", err)
	}
	loaded, err := lang.Load(m.Path, lang.Options{Defines: m.Defines, IgnoreConditions: m.IgnoreConditions, ReadFile: func(path string) ([]byte, error) {
		if data, has := m.Files[path]; has {
			return data, nil
		}
		return nil, fs.ErrNotExist
	}})
	if err != nil {
		return nil, err
	}
	net := inner(loaded)
	if m.Scaled {
		net, _ = petri.Scale(net)
	}
	return net, nil
}
