package search

// Tuned returns a query that shares states of more than flatWords, prunes every level and numbers states from first.
func Tuned(q Query, flatWords int, first uint64) Query {
	q.tuning, q.countMarkings = tuning{flatWords: flatWords, prunedLevel: 1, firstNumber: first}, true
	return q
}

// Plain returns a query that keeps states whole, and follows every step.
func Plain(q Query) Query {
	q.unshared, q.tuning.prunedLevel, q.countMarkings = true, 1<<62, true
	return q
}
