package system

// A Goal picks out states. Each system packs its states in its own way, so a goal is
// compiled for the one that is searched.
type Goal func(System) Predicate

// A Predicate tests a state and its steps. It must be safe for concurrent use.
type Predicate func(s State, next *Successors) (bool, error)

// A RunError is an error in the model that shows only after some run.
type RunError struct {
	Steps []Step
	Err   error
}

func (e *RunError) Error() string { return e.Err.Error() }
func (e *RunError) Unwrap() error { return e.Err }
