package labelled

import (
	"context"
	"fmt"

	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Limit says why a graph is not complete.
type Limit string

func (l Limit) Error() string { return string(l) }

// Comparing holds both graphs in memory, both ways round, at about this many bytes for a state and its edges.
const comparedBytes = 512

// Observe builds the whole graph of a system of net. If it cannot, the error is a Limit.
func (a *Alphabet) Observe(ctx context.Context, net *petri.Net, sys system.System, opts search.Options) (copied Graph, err error) {
	if opts.Store != nil {
		return nil, search.ErrOneStrategy
	}
	room := max(search.GrantedMemory(opts.Memory)/comparedBytes, 1<<16)
	out, err := search.WithGraphs(ctx, sys, search.GraphQuery{Labels: true}, opts, func(g *search.Graph) (bool, error) {
		if graphs.Complete(g) && int64(g.Len()) > room {
			return true, Limit(fmt.Sprintf("%s: comparing its %d states needs --memory %dMB", net.Name, g.Len(), int64(g.Len())*comparedBytes>>20+1))
		} else if graphs.Complete(g) {
			copied = a.copy(net, g)
		}
		return copied != nil, nil
	})
	if err == nil && copied == nil {
		err = Limit(net.Name + ": " + out.Limit)
	}
	return copied, play.SpellError(net, err)
}
