package lattice

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/internal/base/numeric"
)

// freesLattice holds the distribution of the subset sums of each size, for
// ages rounded to the nearest cell.
type freesLattice struct {
	step, unit float64
	sums       []window
	// shifts says how far the true sums of each size lie above the rounded ones.
	shifts []freesShift
}

type freesShift struct{ least, mean, most float64 }

// freesEscape is the share of subsets that may lie outside a freesShift.
const freesEscape = 1e-12

// countFreesSums uses the ages' own decimal lattice if that takes no more than
// about work additions, and otherwise the finest grid that does.
func countFreesSums(ctx context.Context, ages []float64, terms int, horizon, work float64) (*freesLattice, error) {
	const (
		trialCells = 128
		mostCells  = 1 << 17
		memory     = 8e6
		mostWork   = 4e9
	)
	// No sum lies beyond that of the oldest ages.
	top := min(numeric.Total(ages[len(ages)-terms:]), horizon)
	trial, spent, err := newFreesLattice(ctx, ages, terms, top, top/trialCells, mostWork)
	if err != nil {
		return nil, err
	}
	cells := min(trialCells*work/spent, mostCells, memory/float64(len(trial.sums)))
	step := top / cells
	if trial.unit >= step || top/trial.unit <= trialCells {
		step = trial.unit
	} else if cells < 2*trialCells {
		return trial, nil
	}
	l, _, err := newFreesLattice(ctx, ages, terms, top, step, math.Inf(1))
	return l, err
}

// freesRow is the distribution of the sums of one size: scale times mass,
// which is 0 outside [from, to).
type freesRow struct {
	mass     []float64
	from, to int
	scale    float64
}

// newFreesLattice takes the ages one at a time. Of the subsets of k among the
// first i, the share k/i holds the latest, so Pₖ becomes (1 − k/i)·Pₖ plus k/i
// times Pₖ₋₁ moved by that age. Oldest first, most sums start beyond the grid
// and cost nothing. It also returns the number of additions.
func newFreesLattice(ctx context.Context, ages []float64, terms int, top, step, limit float64) (*freesLattice, float64, error) {
	unit := decimalUnit(len(ages), func(i int) float64 { return ages[i] })
	l := &freesLattice{step: step, unit: unit, shifts: freesShifts(ages, terms, step)}
	// The grid runs on to take the sums that rounding may have pushed past the top.
	margin := 0.0
	for _, shift := range l.shifts {
		margin = max(margin, -shift.least)
	}
	cells := int((top+margin)/step) + 3
	rows := []freesRow{{mass: []float64{1}, to: 1, scale: 1}}
	spent := 1.0
	for i := 1; i <= len(ages); i++ {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if spent > limit {
			return nil, 0, errFreesTooLarge
		}
		if last := rows[len(rows)-1]; len(rows) <= terms && last.from < last.to {
			rows = append(rows, freesRow{mass: make([]float64, cells), scale: 1})
		}
		move := int(min(math.Round(ages[len(ages)-i]/step), float64(cells)))
		for k := len(rows) - 1; k > 0; k-- {
			spent += rows[k].mix(&rows[k-1], move, float64(k)/float64(i))
		}
	}
	for _, row := range rows {
		totals := floats.CumSum(row.mass[row.from:row.to], row.mass[row.from:row.to])
		floats.Scale(row.scale, totals)
		l.sums = append(l.sums, window{row.from, totals})
	}
	return l, spent, nil
}

// mix replaces a share of the row by the smaller row, moved up. It returns the number of additions.
func (r *freesRow) mix(smaller *freesRow, move int, share float64) float64 {
	r.scale *= 1 - share
	if r.from == r.to || r.scale < 1e-100 {
		floats.Scale(r.scale, r.mass[r.from:r.to])
		r.scale = 1
	}
	from, to := smaller.from+move, min(smaller.to+move, len(r.mass))
	if from >= to {
		return 0
	}
	floats.AddScaled(r.mass[from:to], share*smaller.scale/r.scale, smaller.mass[smaller.from:to-move])
	if r.from == r.to {
		r.from, r.to = from, to
	}
	r.from, r.to = min(r.from, from), max(r.to, to)
	// Each step is an average, so what is dropped here is never magnified.
	faint := 1e-19 / r.scale
	for ; r.from < r.to && r.mass[r.from] < faint; r.from++ {
		r.mass[r.from] = 0
	}
	for ; r.from < r.to && r.mass[r.to-1] < faint; r.to-- {
		r.mass[r.to-1] = 0
	}
	return float64(to - from)
}

// freesShifts bounds the total rounding in a subset of each size by the most
// extreme roundings, and by Hoeffding's (1963) inequality for all but
// freesEscape of the subsets.
func freesShifts(ages []float64, terms int, step float64) []freesShift {
	n := len(ages)
	residuals := make([]float64, n)
	for i, age := range ages {
		if residual := age - step*math.Round(age/step); math.Abs(residual) > age*(Slack-1) {
			residuals[i] = residual
		}
	}
	slices.Sort(residuals)
	mean, width := floats.Sum(residuals)/float64(n), residuals[n-1]-residuals[0]
	shifts := make([]freesShift, terms+1)
	least, most := 0.0, 0.0
	for k := 1; k <= terms; k++ {
		least, most = least+residuals[k-1], most+residuals[n-k]
		centre := float64(k) * mean
		spread := width * math.Sqrt(float64(min(k, n-k))*math.Log(1/freesEscape)/2)
		shifts[k] = freesShift{max(least, centre-spread), centre, min(most, centre+spread)}
	}
	return shifts
}

// share returns the share of the sums of k ages that are at most t, and a bound on its error.
func (l *freesLattice) share(k int, t float64) (share, bound float64) {
	if k >= len(l.sums) {
		return 0, freesEscape
	}
	sums, shift := l.sums[k], l.shifts[k]
	cell := func(t float64) int { return int(math.Floor(min(t/l.step+1e-9, math.MaxInt32))) }
	least, most := sums.at(cell(t*Slack-shift.most)), sums.at(cell(t*Slack-shift.least))
	place := min((middleOfGap(t, l.unit)-shift.mean)/l.step-0.5, math.MaxInt32-1)
	i := int(math.Floor(place))
	share = sums.at(i) + (place-float64(i))*(sums.at(i+1)-sums.at(i))
	share = min(max(share, least), most)
	return share, max(most-share, share-least) + freesEscape
}
