package guard

import "slices"

// SetLabel changes the label of an event, or adds the next one. An Evaluator whose history is made
// by SetLabel and Truncate alone counts the events of a label without looking at the others.
func (j *Evaluator) SetLabel(event, label int) {
	if j.occurrences == nil {
		j.occurrences = make([][]int, len(j.Monitor.Labels))
	}
	if event == len(j.Labels) {
		j.Labels, j.occurrences[label] = append(j.Labels, label), append(j.occurrences[label], event)
	} else if old := j.Labels[event]; old != label {
		from, _ := slices.BinarySearch(j.occurrences[old], event)
		to, _ := slices.BinarySearch(j.occurrences[label], event)
		j.Labels[event] = label
		j.occurrences[old], j.occurrences[label] = slices.Delete(j.occurrences[old], from, from+1), slices.Insert(j.occurrences[label], to, event)
	}
}

// Truncate keeps at most so many events.
func (j *Evaluator) Truncate(events int) {
	events = min(events, len(j.Labels))
	for _, label := range j.Labels[events:] {
		j.occurrences[label] = j.occurrences[label][:len(j.occurrences[label])-1]
	}
	j.Labels = j.Labels[:events]
}

// Occurrences counts the events that SetLabel gave a label.
func (j *Evaluator) Occurrences(label int) int {
	if j.occurrences == nil {
		return 0
	}
	return len(j.occurrences[label])
}

// narrow notes in each term of f the labels that its events must have, where its body tells.
func (f *Formula) narrow() {
	f.any(func(part *Formula) bool {
		for i := range part.Terms {
			term := &part.Terms[i]
			term.labels, term.narrowed = term.Body.labelsFor(term.X, true)
			slices.Sort(term.labels)
			term.labels = slices.Compact(term.labels)
		}
		return false
	})
}

// labelsFor returns labels, if it knows any, of which x must have one for f to have this truth.
func (f *Formula) labelsFor(x int, truth bool) (labels []int, known bool) {
	switch {
	case f.Op == HasLabel:
		return []int{f.Label}, truth && f.X == x
	case f.Op == Not:
		return f.Args[0].labelsFor(x, !truth)
	case f.Op != And && f.Op != Or:
		return nil, false
	}
	needsAll := (f.Op == And) == truth
	for _, arg := range f.Args {
		own, known := arg.labelsFor(x, truth)
		if known == needsAll {
			return own, known
		} else if known {
			labels = append(labels, own...)
		}
	}
	return labels, !needsAll
}
