package empirical

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Withdrawals says when, within its interval, a suspended unit is taken to have left.
type Withdrawals int

// The rules for withdrawals. They count as at risk for half of the interval, none of it, and all of it.
const (
	AtMiddle Withdrawals = iota
	AtStart
	AtEnd
)

// TableOptions shape a life table.
type TableOptions struct {
	// Breaks are the rising ends of the intervals; a first 0 is implied. By
	// default they are the data's own intervals, or about ten round ones.
	Breaks      []float64
	Withdrawals Withdrawals
}

// TableRow is the interval (From, To] of a life table.
type TableRow struct {
	From, To float64
	// Running units were under observation at From, and Entered came under it later.
	Running, Entered  int
	Failed, Withdrawn int
	// AtRisk is the effective number of units, and Q is Failed/AtRisk.
	AtRisk, Q float64
	// F is the share failed by To.
	F float64
}

// Table returns the rows of a life table, up to the last with units at risk.
// Other curves have none. Do not modify them.
func (c *Curve) Table() []TableRow { return c.table }

// LifeTable returns the actuarial estimate, with F linear within intervals. An
// age at a break belongs to the interval that ends there. A unit that enters
// within an interval is at risk for half of it.
func LifeTable(sample *life.Sample, options TableOptions) (*Curve, error) {
	exposures := [...]float64{AtMiddle: 0.5, AtStart: 0, AtEnd: 1}
	if options.Withdrawals < 0 || int(options.Withdrawals) >= len(exposures) {
		return nil, errors.New("withdrawals fall at the middle, the start or the end of an interval")
	}
	breaks, err := tableBreaks(sample, options.Breaks)
	if err != nil {
		return nil, err
	}
	rows, err := tally(sample, breaks)
	if err != nil {
		return nil, err
	}
	var (
		steps     staircase
		variances []float64
		used      int
	)
	survival, variance := 1.0, 0.0
	for j := 0; j < len(rows) && survival > 0; j++ {
		row := &rows[j]
		failed := float64(row.Failed)
		row.AtRisk = max(float64(row.Running)+float64(row.Entered)/2-(1-exposures[options.Withdrawals])*float64(row.Withdrawn), failed)
		if row.AtRisk > 0 {
			row.Q, steps.known, used = failed/row.AtRisk, row.To, j+1
		}
		if failed > 0 {
			survival, variance = survival*(1-row.Q), variance+row.Q/(row.AtRisk-failed)
			steps.add(row.From, row.To, survival)
			variances = append(variances, variance)
		}
		row.F = 1 - survival
	}
	switch {
	case used == 0:
		return nil, errors.New("no unit is at risk in any interval of the life table: choose other breaks")
	case survival == 0 && steps.known < sample.Oldest():
		return nil, collapsed(steps.known, "wider intervals or a fitted life model")
	}
	curve := newCurve(LifeTableMethod, sample, steps, func() []float64 { return variances })
	curve.table = rows[:used]
	return curve, nil
}

// tableBreaks returns the ends of the intervals, starting with 0.
func tableBreaks(sample *life.Sample, given []float64) ([]float64, error) {
	if len(given) == 0 {
		return defaultBreaks(sample), nil
	}
	breaks := given
	if given[0] != 0 {
		breaks = slices.Concat([]float64{0}, given)
	}
	if len(breaks) < 2 {
		return nil, errors.New("a life table needs a break above 0")
	}
	for j := 1; j < len(breaks); j++ {
		if !(breaks[j] > breaks[j-1]) || math.IsInf(breaks[j], 1) {
			return nil, fmt.Errorf("the breaks of a life table must be finite and rise from 0, but %g follows %g", breaks[j], breaks[j-1])
		}
	}
	return breaks, nil
}

func defaultBreaks(sample *life.Sample) []float64 {
	breaks := []float64{0}
	if !sample.HasIntervals() {
		return append(breaks, numeric.RoundSteps(sample.Oldest(), 10)...)
	}
	for _, o := range sample.Observations() {
		if o.Kind() == life.Interval {
			breaks = append(breaks, o.Start, o.End)
		}
	}
	return numeric.Union(breaks, []float64{sample.Oldest()})
}

// tally fills in the counts of each interval.
func tally(sample *life.Sample, breaks []float64) ([]TableRow, error) {
	// The extra row takes what lies beyond the last break.
	last := len(breaks) - 1
	rows := make([]TableRow, last+1)
	row := func(age float64) int { return sort.SearchFloat64s(breaks[1:], age) }
	for _, o := range sample.Observations() {
		j := row(o.Age())
		switch {
		case o.Kind() == life.Interval && o.Start < breaks[j]:
			return nil, fmt.Errorf("a failure between the ages %g and %g spans the break at %g: choose breaks that no interval spans, or use turnbull", o.Start, o.End, breaks[j])
		case o.Kind() != life.Suspension:
			rows[j].Failed += o.Count
		case o.Entry == o.Start:
			continue
		default:
			rows[j].Withdrawn += o.Count
		}
		switch first := row(o.Entry); {
		case o.Entry == 0:
			rows[0].Running += o.Count
		case first < j && o.Entry == breaks[first+1]:
			rows[first+1].Running += o.Count
		default:
			rows[first].Entered += o.Count
		}
	}
	for j := range last {
		r := &rows[j]
		r.From, r.To = breaks[j], breaks[j+1]
		rows[j+1].Running += r.Running + r.Entered - r.Failed - r.Withdrawn
	}
	return rows[:last], nil
}
