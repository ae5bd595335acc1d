// Package page makes reports that are one HTML file each, and has the scripts and styles of all pages.
// Whatever comes from a model reaches a page as JSON, and the scripts insert it as text.
package page

import (
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"html"
	"io/fs"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/explain"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
)

//go:embed assets
var assets embed.FS

// Asset returns one of the embedded files.
func Asset(name string) string {
	data, _ := fs.ReadFile(assets, "assets/"+name) // The names are fixed, and the tests load each.
	return string(data)
}

// Start is how every report begins.
const Start = `<!doctype html>` + "\n" + `<html lang="en"><meta charset="utf-8"><meta name="generator" content="rpncheck">`

// A Page is a table, which may be empty, and sections.
type Page struct {
	Title    string     `json:"title"`
	Summary  string     `json:"summary"`
	Table    [][]string `json:"table"`
	Sections []Section  `json:"sections"`
	Drawings []Drawing  `json:"drawings"`

	drawn map[*petri.Net]int
}

// A Section is one finding. Tone is a verdict, and sets the colour of Badge.
type Section struct {
	Badge   string   `json:"badge"`
	Tone    string   `json:"tone"`
	Heading string   `json:"heading"`
	Text    string   `json:"text"`
	List    []string `json:"list"`
	Run     *Run     `json:"run"`
}

// A Run is a trace to step through. Loop is the frame that its end leads back to.
type Run struct {
	Drawing    int     `json:"drawing"`
	Frames     []Frame `json:"frames"`
	Omitted    int     `json:"omitted"`
	Loop       *int    `json:"loop"`
	Needed     []bool  `json:"needed"`
	Causes     [][]int `json:"causes"`
	OfLastStep bool    `json:"ofLastStep"`
}

// MostFrames is the number of steps that a page shows of one run.
const MostFrames = 1000

// NewRun replays a trace, which may be nil, for the page.
func (p *Page) NewRun(net *petri.Net, strategy petri.Strategy, trace *checker.Trace) (*Run, error) {
	if trace == nil {
		return nil, nil
	}
	player, err := play.NewPlayer(net, strategy)
	if err != nil {
		return nil, err
	}
	if _, known := p.drawn[net]; !known {
		if p.drawn == nil {
			p.drawn = map[*petri.Net]int{}
		}
		p.drawn[net], p.Drawings = len(p.Drawings), append(p.Drawings, Draw(net, player.Marking()))
	}
	framer, shown := NewFramer(net), min(len(trace.Moves), MostFrames)
	run := &Run{Drawing: p.drawn[net], Frames: []Frame{framer.Frame(play.Move{After: player.Marking()})}, Omitted: len(trace.Moves) - shown}
	for _, step := range trace.Steps()[:shown] {
		move, err := player.Play(step)
		if err != nil {
			return nil, err
		}
		run.Frames = append(run.Frames, framer.Frame(move))
	}
	if trace.Lasso {
		run.Loop = &trace.Loop
	}
	if explain.Applies(net) == nil && run.Omitted == 0 {
		explanation, err := explain.Run(context.Background(), net, strategy, trace)
		if err != nil {
			return nil, err
		}
		run.Needed, run.Causes, run.OfLastStep = explanation.Needed, explanation.Causes, explanation.OfLastStep
	}
	return run, nil
}

// HTML returns the whole file. plain is shown where scripts do not run.
func (p *Page) HTML(plain string) ([]byte, error) {
	data, err := json.Marshal(p)
	return fmt.Appendf(nil, `%s
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>%s</title>
<style>%s</style>
<body><noscript><pre>%s</pre></noscript><main id="report"></main>
<script type="application/json" id="data">%s</script>
<script>%s%s</script>
</body></html>
`, Start, html.EscapeString(p.Title), Asset("style.css"), html.EscapeString(plain), data, Asset("viewer.js"), Asset("report.js")), err
}
