package policy

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/policy/internal/count"
	"relkit/policy/internal/fleet"
)

// Residuals compare a Nevada chart with a life model.
type Residuals struct {
	// Lots follow those of the chart. Periods are consecutive calendar periods,
	// from FirstPeriod to the chart's last.
	Lots, Periods []Tally
	FirstPeriod   int
	// Cells[lot][period] is about standard normal if the model is right, and NaN
	// where the lot was not observed.
	Cells [][]float64
	// Repeats is the number of the returns that would have been failures of
	// replacements, if those are in the chart.
	Repeats float64
	// Repairs follows the Periods of a list of claims: the repairs to expect in each, whether or not they have been reported.
	Repairs []float64
}

// Tally is the returns of one lot or of one calendar period.
type Tally struct {
	Actual, Expected float64
	// P is the chance of so large a share of the chart's returns, were the model right.
	P float64
	// Flagged marks a share too large for chance, allowing for the number of lots
	// and periods tested.
	Flagged bool
}

// FalseAlarmRate is the most that the chance of any flag can be, in a chart that
// follows its model.
const FalseAlarmRate = 0.05

// NewResiduals sets each cell of a chart against the returns to expect from the
// units that had not come back before it.
func NewResiduals(chart *life.Shipments, l dist.Life) (*Residuals, error) {
	if err := errors.Join(chart.Validate(), Model{Life: l}.validate()); err != nil {
		return nil, err
	}
	last, columns := chart.LastPeriod(), 0
	r := &Residuals{Lots: make([]Tally, len(chart.Lots)), FirstPeriod: last + 1, Cells: make([][]float64, len(chart.Lots))}
	for _, lot := range chart.Lots {
		if len(lot.Returns) > 0 {
			r.FirstPeriod, columns = min(r.FirstPeriod, chart.ReturnPeriod(lot, 1)), max(columns, len(lot.Returns))
		}
	}
	chances := make([]float64, columns)
	for k := range chances {
		chances[k] = fleet.FailedBy(l, chart.AgeAfter(k+1), l.CumulativeHazard(chart.AgeAfter(k)))
	}
	r.Periods = make([]Tally, last+1-r.FirstPeriod)
	for i, lot := range chart.Lots {
		r.Cells[i] = slices.Repeat([]float64{math.NaN()}, len(r.Periods))
		running := float64(lot.Units)
		for k, returned := range lot.Returns {
			actual, expected, j := float64(returned), running*chances[k], chart.ReturnPeriod(lot, k+1)-r.FirstPeriod
			r.Lots[i].add(actual, expected)
			r.Periods[j].add(actual, expected)
			if running > 0 {
				r.Cells[i][j] = freemanTukey(actual, running, chances[k])
			}
			running -= actual
			if returned > 0 {
				r.Repeats += actual * dist.CDF(l, chart.AgeAfter(len(lot.Returns))-replacedAt(chart, k+1))
			}
		}
	}
	r.flag()
	return r, nil
}

func (t *Tally) add(actual, expected float64) {
	t.Actual += actual
	t.Expected += expected
}

// freemanTukey returns the residual of a binomial count on the scale of Freeman
// and Tukey (1950), which stays near 0 where few returns are expected.
func freemanTukey(returns, trials, chance float64) float64 {
	angle := func(x float64) float64 { return math.Asin(math.Sqrt(x / (trials + 1))) }
	return math.Sqrt(trials+0.5) * (angle(returns) + angle(returns+1) - 2*angle(trials*chance+0.25+chance/2))
}

// flag tests each share of the total, so that an error in the model's overall
// level flags nothing, and corrects for their number by the method of Holm (1979).
func (r *Residuals) flag() {
	var total Tally
	for _, t := range r.Lots {
		total.add(t.Actual, t.Expected)
	}
	var tested []*Tally
	for _, tallies := range [][]Tally{r.Lots, r.Periods} {
		for i := range tallies {
			t := &tallies[i]
			t.P = 1
			if t.Expected > 0 || t.Actual > 0 && total.Expected > 0 {
				share := min(t.Expected/total.Expected, 1)
				returns := count.MomentMatched{Mean: total.Actual * share, Variance: total.Actual * share * (1 - share)}
				t.P, tested = 1-returns.CDF(t.Actual-1), append(tested, t)
			}
		}
	}
	slices.SortFunc(tested, func(a, b *Tally) int { return cmp.Compare(a.P, b.P) })
	for i, t := range tested {
		t.Flagged = t.P*float64(len(tested)-i) <= FalseAlarmRate
		if !t.Flagged {
			return
		}
	}
}
