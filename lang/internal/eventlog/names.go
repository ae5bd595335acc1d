package eventlog

import "fmt"

// A namer gives every node a name of its own. An event whose name stands once in the log keeps it.
type namer struct {
	inLog              map[string]int
	inComponent, named map[qualified]int
	given              map[string]bool
}

type qualified struct{ component, event string }

func newNamer(events []event) namer {
	n := namer{map[string]int{}, map[qualified]int{}, map[qualified]int{}, make(map[string]bool, len(events))}
	for _, e := range events {
		n.inLog[e.name.text]++
		n.inComponent[qualified{e.component.text, e.name.text}]++
	}
	return n
}

// of must be called for the events in their order.
func (n namer) of(e event) string {
	q := qualified{e.component.text, e.name.text}
	switch {
	case n.inLog[q.event] == 1:
		return q.event
	case n.inComponent[q] == 1:
		return n.unused(q.component + "_" + q.event)
	}
	n.named[q]++
	return n.unused(fmt.Sprintf("%s_%s_%d", q.component, q.event, n.named[q]))
}

func (n namer) unused(name string) string {
	for n.given[name] || n.inLog[name] == 1 {
		name += "_"
	}
	n.given[name] = true
	return name
}
