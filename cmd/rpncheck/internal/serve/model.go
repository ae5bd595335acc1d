package serve

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/page"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// A watchedModel is read again whenever its file has changed. After an error, the last good net stays in play.
type watchedModel struct {
	path     string
	opts     lang.Options
	strategy petri.Strategy

	mu   sync.Mutex
	net  *lang.Net
	last description
}

type description struct {
	Version     string           `json:"version"`
	Error       string           `json:"error"`
	Name        string           `json:"name"`
	Drawing     page.Drawing     `json:"drawing"`
	Strategy    petri.Strategy   `json:"strategy"`
	Strategies  []petri.Strategy `json:"strategies"`
	Transitions []string         `json:"transitions"`
	Properties  []string         `json:"properties"`
}

func (m *watchedModel) latest() (*lang.Net, description) {
	m.mu.Lock()
	defer m.mu.Unlock()
	version := "missing"
	if info, err := os.Stat(m.path); err == nil {
		version = fmt.Sprint(info.ModTime().UnixNano(), "-", info.Size())
	}
	if version != m.last.Version {
		m.last = description{Version: version, Transitions: []string{}}
		if err := m.reload(); err != nil {
			m.last.Error = err.Error()
		}
	}
	return m.net, m.last
}

func (m *watchedModel) reload() error {
	loaded, err := lang.Load(m.path, m.opts)
	if err != nil {
		return err
	}
	declared, err := props.Declared(loaded)
	if err != nil {
		return err
	}
	net, d := opaque.Net(*loaded).Open(), &m.last
	d.Strategy, d.Strategies = cmp.Or(m.strategy, net.Strategy), rules.Strategies(net)
	player, err := statespace.NewPlayer(loaded, d.Strategy)
	if err != nil {
		return err
	}
	if !slices.Contains(d.Strategies, d.Strategy) {
		d.Strategies = append(d.Strategies, d.Strategy)
	}
	m.net, d.Name, d.Drawing = loaded, net.Name, page.Draw(net, player.Marking())
	for _, t := range net.Transitions {
		d.Transitions = append(d.Transitions, t.Name)
	}
	for _, property := range declared {
		d.Properties = append(d.Properties, property.Name())
	}
	d.Properties = append(d.Properties, "deadlock-free", "live", "bounded", "reachable(stuck)")
	return nil
}

func (m *watchedModel) describe(_ context.Context, r request) (description, error) {
	if _, d := m.latest(); d.Version != r.Version {
		return d, nil
	}
	return description{Version: r.Version}, nil
}
