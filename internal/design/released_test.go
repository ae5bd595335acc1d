package design

import (
	"context"
	"encoding"
	"fmt"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// This file names all that the released API has, with its type. It stops compiling if any of that changes.

// are compiles only if the values can be assigned to T. Given pointers, it asks for the very type.
func are[T any](...T) {}

func _(n *lang.Net, o lang.Options, d lang.Diagnostic, p props.Property) {
	are[func(string, lang.Options) (*lang.Net, error)](lang.Load)
	are[func(string, []byte, lang.Options) (*lang.Net, error)](lang.Parse)
	are[func(string) string](lang.Spell)
	are[func(*lang.Net) ([]props.Property, error)](props.Declared)
	are[func(*lang.Net, string) (props.Property, error)](props.Parse)
	are[func(*lang.Net, string) ([]props.Property, error)](props.Queries)
	are[lang.Strategy](lang.DefaultStrategy, lang.Forward, lang.Backtrack, lang.Causal, lang.OutOfCausal, lang.Collective)
	are[props.Verdict](props.Unknown, props.Holds, props.Fails)
	are[fmt.Stringer](lang.Causal, props.Holds, d)
	are[encoding.TextMarshaler](lang.Causal, props.Holds)
	are[encoding.TextUnmarshaler](new(lang.Strategy))
	are[error](lang.Diagnostics{d})
	are[func() string](n.Name, p.Name)
	are[func() []string](n.Places, n.Transitions)
	are[func() []lang.Diagnostic](n.Warnings)
	are[*map[string]int64](&o.Defines)
	are[*bool](&o.IgnoreConditions, &d.Warning)
	are[*string](&d.File, &d.Message, &d.Hint)
	are[*int](&d.Line, &d.Column)
}

func _(o statespace.Options, p statespace.Progress, s statespace.Summary, player *statespace.Player) {
	are[func(context.Context, *lang.Net, statespace.Options) (statespace.Summary, error)](statespace.Explore)
	are[func(string, *lang.Net, statespace.Options) (*statespace.Store, error)](statespace.OpenStore)
	are[func(*lang.Net, lang.Strategy) (*statespace.Player, error)](statespace.NewPlayer)
	are[*error](&statespace.ErrMachine)
	are[func() statespace.Marking](player.Marking)
	are[func() ([]string, error)](player.Enabled)
	are[func(string) (statespace.Move, error)](player.Play)
	are[**statespace.Store](&o.Store)
	are[func() error](o.Store.Close)
	are[*func(statespace.Progress)](&o.Progress)
	are[*lang.Strategy](&o.Strategy, &s.Strategy)
	are[*int](&o.MaxFires, &o.Workers, &p.Depth, &p.MaxFires, &s.MaxFires, &s.Growth.Loop)
	are[*int64](&o.MaxStates, &o.Memory, &p.States, &p.Edges, &p.Memory, &p.OnDisk, &s.States, &s.Edges, &s.Markings)
	are[*bool](&s.Complete)
	are[*string](&s.Reason)
	are[**statespace.Growth](&s.Growth)
	are[*[]string](&s.Growth.Places, &s.Growth.Steps)
}

func _(m statespace.Move, h statespace.Holding, e *statespace.NotEnabledError) {
	change, transfer, aged := m.Changes[0], m.Transfers[0], h.Ages[0]
	change.Taken = h.Ages
	are[error](e)
	are[fmt.Stringer](m, h, statespace.Marking{h})
	are[*statespace.Marking](&m.After)
	are[*string](&m.Step, &h.Place, &e.Step, &e.Why, &change.Place, &transfer.From, &transfer.To)
	are[*[]string](&h.Tokens, &transfer.Tokens)
	are[*[][2]string](&m.Made, &m.Broken, &h.Bonds)
	are[*int64](&m.Delay, &h.Count, &change.Before, &change.After, &aged.Age, &aged.Count)
	are[*bool](&aged.Frozen)
}

func _(o checker.Options, r checker.Result, c checker.Comparison, t *checker.Trace) {
	are[func(context.Context, *lang.Net, []props.Property, checker.Options) ([]checker.Result, error)](checker.Verify)
	are[func(context.Context, *lang.Net, []props.Property, checker.Options) ([]checker.Comparison, error)](checker.Compare)
	are[checker.Fairness](checker.Unfair, checker.WeaklyFair, checker.StronglyFair)
	are[*checker.Fairness](&o.Fair)
	are[*statespace.Options](&o.Options)
	are[*statespace.Summary](&c.Summary)
	are[*lang.Strategy](&o.Strategy, &c.Strategy, &c.Than)
	are[*props.Verdict](&r.Verdict, &c.Adds)
	are[**checker.Trace](&r.Trace, &c.Witness)
	are[*[]checker.Result](&c.Results)
	are[*[]statespace.Marking](&c.Added)
	are[*statespace.Marking](&t.Start)
	are[*[]statespace.Move](&t.Moves)
	are[func() []string](t.Steps)
	are[func() int64](t.Time)
	are[*bool](&o.NoReduce, &o.Fastest, &o.ListAdded, &o.FairForward, &c.AllAdded, &t.Lasso)
	are[*string](&r.Property, &r.Reason)
	are[*[]string](&r.Culprits, &r.Reductions)
	are[**int64](&r.Value)
	are[*int64](&r.States)
	are[*int](&t.Loop)
}
