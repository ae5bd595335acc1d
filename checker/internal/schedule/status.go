package schedule

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/activity"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// Named is a method with the name that users see while it works.
type Named struct {
	Name string
	Method
}

// status tells of one task: the search that has come furthest, or if none has said so, the task with the largest share of the time.
func (s *scheduler) status() (status activity.Status, busy bool) {
	var shown *task
	for _, t := range s.tasks {
		var search activity.Search
		if latest := t.search.Load(); latest != nil {
			search = *latest
		}
		switch {
		case !t.started || t.waiting || t.ctx.Err() != nil:
		case shown == nil || search.States > status.States || search.States == status.States && t.weight > shown.weight:
			shown, status.Search = t, search
		}
	}
	if shown == nil {
		return status, false
	}
	if named, ok := shown.method.(Named); ok {
		status.Method = named.Name
	}
	if m := shown.model; m.Net != nil && m.Net.Class == petri.Reversing {
		status.Strategy = m.Limits.Strategy.String()
	}
	for _, e := range shown.entries {
		if property := e.State().Property; !e.closed && property != "" && !slices.Contains(status.Properties, property) {
			status.Properties = append(status.Properties, property)
		}
	}
	return status, true
}
