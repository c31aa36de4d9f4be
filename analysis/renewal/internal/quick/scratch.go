package quick

import "sync"

// scratch hands out numbers that are needed only while one table is made. Without it, a
// third of the time would go to collecting garbage.
type scratch struct {
	numbers []float64
	used    int
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func newScratch() *scratch {
	s, _ := scratches.Get().(*scratch)
	s.used = 0
	return s
}

func (s *scratch) zeros(n int) []float64 {
	if s.used+n > len(s.numbers) {
		s.numbers, s.used = make([]float64, 2*(len(s.numbers)+n)), 0
	}
	s.used += n
	part := s.numbers[s.used-n : s.used : s.used]
	clear(part)
	return part
}
