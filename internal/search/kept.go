package search

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/journal"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
)

// A Store keeps searches in a folder. With it in the Options, a search goes on from the
// last level that an earlier one saved. It serves one search at a time.
type Store struct {
	folder *journal.Folder
}

// OpenStore locks the store of a net in dir, and makes it if dir is missing or empty. The
// options that shape the space must be those it was made with. After an error, nothing
// there has changed.
func OpenStore(dir string, net *petri.Net, opts Options) (*Store, error) {
	strategy, err := rules.Resolve(net, opts.Strategy)
	if err != nil {
		return nil, err
	}
	folder, err := journal.Open(dir, journal.Identity{Model: net.Name, Hash: net.Fingerprint(), Strategy: strategy.String(), MaxFires: opts.MaxFires})
	if err != nil {
		return nil, err
	}
	return &Store{folder}, nil
}

// Close releases the lock.
func (s *Store) Close() error { return s.folder.Close() }

// ErrOneStrategy is the error of whatever searches several systems and is given a Store.
var ErrOneStrategy = errors.New("a store keeps one model under one strategy, so it serves explore and verify only")

// WholeSpace is the Query.Space of a system as New returns it.
const WholeSpace = "whole"

// HasWholeSpace reports whether s, which may be nil, holds every state of its system.
func HasWholeSpace(s *Store) bool {
	return s != nil && slices.ContainsFunc(describeStore(s.folder).Searches, func(search StoredSearch) bool {
		return search.Complete && strings.HasPrefix(search.Name, WholeSpace)
	})
}

// StoreInfo describes a store.
type StoreInfo struct {
	Format                     int
	Model, ModelHash, Strategy string
	MaxFires                   int
	Searches                   []StoredSearch
}

// A StoredSearch is one search in a store. A command may run several: one for each
// quotient and each bound on firings.
type StoredSearch struct {
	Name                 string
	Depth                int
	States, Edges, Bytes int64
	// Finished says that it has no more to do, and Complete that it cut no step either.
	Finished, Complete bool
	// Graph says that the edges it has followed are kept too.
	Graph bool
}

// InspectStore checks every block of the store in dir and describes it. It changes nothing.
func InspectStore(dir string) (StoreInfo, error) {
	folder, err := journal.Inspect(dir)
	if err != nil {
		return StoreInfo{}, err
	}
	return describeStore(folder), nil
}

func describeStore(folder *journal.Folder) StoreInfo {
	id := folder.Identity
	info := StoreInfo{Format: folder.Format, Model: id.Model, ModelHash: id.Hash, Strategy: id.Strategy, MaxFires: id.MaxFires}
	for _, name := range slices.Sorted(maps.Keys(folder.Records)) {
		r := folder.Records[name]
		search := StoredSearch{name, r.Levels - 1, r.States, r.Edges, r.AllBytes(), r.Finished, r.Finished && r.FirstCut == noCut, r.EdgeLevels > 0 && r.EdgeLevels == r.Levels-1}
		if r.Finished {
			search.Depth--
		}
		info.Searches = append(info.Searches, search)
	}
	return info
}
