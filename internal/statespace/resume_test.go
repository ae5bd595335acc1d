package statespace

import (
	"errors"
	"reflect"
	"sync/atomic"
	"testing"

	"github.com/rpncheck/rpncheck/internal/statespace/internal/journal"
	"github.com/rpncheck/rpncheck/internal/statespace/internal/system"
	"github.com/rpncheck/rpncheck/internal/statespace/internal/volume"
)

func searchInStore(t *testing.T, dir string, sys System, q Query, opts Options) (Outcome, error) {
	t.Helper()
	folder, err := journal.Open(dir, journal.Identity{})
	if err != nil {
		t.Fatal(err)
	}
	opts.Store, q.Space = &Store{folder}, WholeSpace
	out, err := Search(t.Context(), sys, q, opts)
	return out, errors.Join(err, opts.Store.Close())
}

func TestLowDiskLeavesAStoreThatResumes(t *testing.T) {
	g := tangle{size: 40_000}
	q := Query{Name: "two states", Goals: []Goal{stateIs(23_456), stateIs(g.size)}}
	realFree := volume.Free
	defer func() { volume.Free = realFree }()
	for _, opts := range settings {
		want, err := Search(t.Context(), g, q, opts)
		if err != nil {
			t.Fatal(err)
		}
		dir := t.TempDir()
		var asked atomic.Int64
		volume.Free = func(string) (uint64, error) { return uint64(system.Truth(asked.Add(1) < 3)) << 40, nil }
		if _, err := searchInStore(t, dir, g, q, opts); !errors.Is(err, volume.ErrMachine) {
			t.Fatalf("%+v: a full disk gave %v", opts, err)
		}
		volume.Free = realFree
		if got, err := searchInStore(t, dir, g, q, opts); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: resumed to %+v and %v, want %+v", opts, got, err, want)
		}
	}
}

// counted is a tangle that counts its expansions.
type counted struct {
	tangle
	expansions *atomic.Int64
}

func (c counted) NewExpander() system.Expander { return c }

func (c counted) Expand(s State, out *Successors) error {
	c.expansions.Add(1)
	return c.tangle.Expand(s, out)
}

func TestFinishedStoreAnswersWithoutExpanding(t *testing.T) {
	g, dir := counted{tangle{size: 40_000}, new(atomic.Int64)}, t.TempDir()
	q := Query{Name: "a state that is not there", Goals: []Goal{stateIs(g.size)}}
	want, err := searchInStore(t, dir, g, q, Options{Workers: 2})
	if err != nil || want.States != int64(g.size) {
		t.Fatal(want, err)
	}
	g.expansions.Store(0)
	got, err := searchInStore(t, dir, g, q, Options{Workers: 1, Memory: 200_000})
	if err != nil || !reflect.DeepEqual(got, want) || g.expansions.Load() > 100 {
		t.Errorf("%+v and %v after %d expansions, want %+v", got, err, g.expansions.Load(), want)
	}
}
