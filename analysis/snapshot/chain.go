package snapshot

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// MostTypes is the largest number of item types.
const MostTypes = 12

// rowSlack lets a row of rounded probabilities, such as three of 0.333, pass.
const rowSlack = 0.0015

// CheckTransitions returns an error that names the type at fault, unless the
// matrix is stochastic and every type can follow, in time, from every other.
func CheckTransitions(t life.Transitions) error {
	n := len(t.Types)
	switch {
	case n == 0 || len(t.P) != n || slices.ContainsFunc(t.P, func(row []float64) bool { return len(row) != n }):
		return errors.New("the transition matrix needs one row and one column for each type")
	case n > MostTypes:
		return fmt.Errorf("the transition matrix has %d types, and at most %d can be analysed: merge some", n, MostTypes)
	}
	for j, row := range t.P {
		for k, p := range row {
			if !(p >= 0 && p <= 1) {
				return fmt.Errorf("the probability of %s is %g: it must be from 0 to 1", transitionName(t.Types[j], t.Types[k]), p)
			}
		}
		if sum := floats.Sum(row); math.Abs(sum-1) > rowSlack {
			return fmt.Errorf("the transition matrix is not stochastic: the row of %q adds up to %.6g, and the chances of its successors must add up to 1", t.Types[j], sum)
		}
	}
	for j := range n {
		if k := slices.Index(reachable(t.P, j), false); k >= 0 {
			return fmt.Errorf("the transition matrix is not irreducible: no chain of replacements leads from %q to %q, so a fleet in steady state cannot hold both: "+
				"add the missing transition, or analyse the types apart", t.Types[j], t.Types[k])
		}
	}
	return nil
}

func transitionName(from, to string) string {
	return fmt.Sprintf("the transition from %q to %q", from, to)
}

func reachable(p [][]float64, from int) []bool {
	seen := make([]bool, len(p))
	seen[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for k, chance := range p[queue[0]] {
			if chance > 0 && !seen[k] {
				seen[k], queue = true, append(queue, k)
			}
		}
	}
	return seen
}

// normalised returns a copy whose rows add up to exactly 1.
func normalised(p [][]float64) [][]float64 {
	return numeric.Map(p, func(row []float64) []float64 {
		return floats.ScaleTo(make([]float64, len(row)), 1/floats.Sum(row), row)
	})
}

func square[T any](n int) [][]T {
	rows, cells := make([][]T, n), make([]T, n*n)
	for j := range rows {
		rows[j] = cells[j*n : (j+1)*n : (j+1)*n]
	}
	return rows
}

// stationary returns d with dP = d for an irreducible P, by the state reduction
// of Grassmann, Taksar and Heyman, which never subtracts.
func stationary(p [][]float64) []float64 {
	a, d := normalised(p), make([]float64, len(p))
	for n := len(a) - 1; n > 0; n-- {
		leaving := floats.Sum(a[n][:n])
		for j := range n {
			a[j][n] /= leaving
			floats.AddScaled(a[j][:n], a[j][n], a[n][:n])
		}
	}
	d[0] = 1
	for n := 1; n < len(a); n++ {
		for j := range n {
			d[n] += d[j] * a[j][n]
		}
	}
	floats.Scale(1/floats.Sum(d), d)
	return d
}
