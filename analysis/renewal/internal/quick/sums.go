package quick

import "gonum.org/v1/gonum/floats"

// summer returns, for the failures after the first, some rows of their expected number in the mean
// over each cell. It is given those means for one first life, and for one later life.
// It returns nil if that would be too much work.
type summer func(s *scratch, first, life []float64) [][]float64

// negligible is the chance of a further failure, beside that of the first, at which counting stops.
const negligible = 1e-6

// tooMuchWork reports rows of cells that would take longer than the Laplace solver.
func tooMuchWork(rows, cells int) bool { return rows*cells*max(cells, 1000) > 1.2e7 }

// lastStepFirst returns the chances of the lattice's points in reverse order.
func lastStepFirst(s *scratch, means []float64) []float64 {
	steps, before := s.zeros(len(means)), 0.0
	for j, mean := range means {
		steps[len(means)-1-j], before = mean-before, mean
	}
	return steps
}

func dot(a, b []float64) float64 { return floats.Dot(a, b[:len(a)]) }

// sumAll has one row for all failures, from the renewal equation.
func sumAll(s *scratch, first, life []float64) [][]float64 {
	n, steps := len(life), lastStepFirst(s, life)
	all, later := s.zeros(n), s.zeros(n)
	for j := range n {
		later[j] = (life[0]*first[j] + dot(all[:j], steps[n-1-j:])) / (1 - life[0])
		all[j] = first[j] + later[j]
	}
	return [][]float64{later}
}

// sumEach has a row for each failure, which is the last one convolved with a life.
func sumEach(s *scratch, first, life []float64) (rows [][]float64) {
	n, steps := len(life), lastStepFirst(s, life)
	rows = make([][]float64, 0, 12)
	// A row is all but 0 before its start. The chance of the next is at most that of the last times F.
	for last, start := first, 0; len(rows) == 0 || last[n-1]*life[n-1] > negligible*first[n-1]; last = rows[len(rows)-1] {
		if tooMuchWork(len(rows)+1, n) {
			return nil
		}
		for start < n && last[start] < 1e-3*negligible*first[n-1] {
			start++
		}
		rows = append(rows, convolved(s, last, steps, start))
	}
	return rows
}

// convolved finds four values at a time, which share their loads.
func convolved(s *scratch, row, steps []float64, start int) []float64 {
	n := len(row)
	next, j := s.zeros(n), start
	for ; j+3 < n; j += 4 {
		// Those of the next three values are the same steps, one place further each.
		window := steps[n-1-j+start:]
		var a, b, c, d float64
		p, q, r := steps[n-2-j+start], steps[n-3-j+start], steps[n-4-j+start]
		for i, x := range row[start : start+len(window)] {
			step := window[i]
			a, b, c, d = a+x*step, b+x*p, c+x*q, d+x*r
			p, q, r = step, p, q
		}
		x, y, z := row[j+1], row[j+2], row[j+3]
		next[j], next[j+1], next[j+2], next[j+3] = a, b+x*p, c+x*q+y*p, d+x*r+y*q+z*p
	}
	for ; j < n; j++ {
		next[j] = dot(row[start:j+1], steps[n-1-j+start:])
	}
	return next
}
