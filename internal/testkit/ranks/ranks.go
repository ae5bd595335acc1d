// Package ranks joins goroutines as MPI joins processes, so that a cluster can be tested without MPI, and for races.
package ranks

import (
	"context"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
)

type rank struct {
	number int
	// lines[to][from] carries one message at a time.
	lines [][]chan []byte
}

// New returns an exchange for each of so many ranks.
func New(count int) []cluster.Exchange {
	lines, all := make([][]chan []byte, count), make([]cluster.Exchange, count)
	for to := range lines {
		for range count {
			lines[to] = append(lines[to], make(chan []byte, 1))
		}
		all[to] = rank{to, lines}
	}
	return all
}

func (r rank) Rank() int  { return r.number }
func (r rank) Ranks() int { return len(r.lines) }

func (r rank) AllToAll(out [][]byte) (in [][]byte) {
	for to, data := range out {
		r.lines[to][r.number] <- slices.Clone(data)
	}
	for _, line := range r.lines[r.number] {
		in = append(in, <-line)
	}
	return in
}

// With runs a test as rank 0 of so many, under a context that has the cluster. The others load the same net, and have these options.
func With(ctx context.Context, count int, net *petri.Net, others search.Options, test func(context.Context)) {
	exchanges := New(count)
	var serving sync.WaitGroup
	for _, exchange := range exchanges[1:] {
		serving.Go(func() { search.Serve(ctx, exchange, others, func([]byte) (*petri.Net, error) { return net, nil }) })
	}
	c := search.NewCluster(exchanges[0], func(error) {}, func(string) {})
	c.SetNet(net, []byte("0"))
	test(search.WithCluster(ctx, c))
	c.Dismiss(context.WithoutCancel(ctx))
	serving.Wait()
}
