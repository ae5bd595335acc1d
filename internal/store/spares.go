package store

import "sync"

// spares are buffers that no worker is using. A sync.Pool would drop them at each collection,
// and near the memory limit making them again brings on the next.
type spares[T any] struct {
	mu       sync.Mutex
	idle     []*T
	lent     int
	returned sync.Cond
}

// take waits while so many are in use.
func (s *spares[T]) take(most int) *T {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.returned.L == nil {
		s.returned.L = &s.mu
	}
	for s.lent >= most {
		s.returned.Wait()
	}
	s.lent++
	if len(s.idle) == 0 {
		return new(T)
	}
	last := s.idle[len(s.idle)-1]
	s.idle = s.idle[:len(s.idle)-1]
	return last
}

func (s *spares[T]) giveBack(buffer *T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle, s.lent = append(s.idle, buffer), s.lent-1
	s.returned.Signal()
}
