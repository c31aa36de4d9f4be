package snapshot

import "relkit/analysis/fit"

// SteadyDemand returns the replacements of all types at one position over a horizon,
// which in steady state is the horizon over the mean life.
func (m Moments) SteadyDemand(horizon float64) fit.Interval {
	mean := m.Mean()
	return fit.Interval{Estimate: horizon / mean.Estimate, Lower: horizon / mean.Upper, Upper: horizon / mean.Lower}
}

// TypeDemand is the number of items of one type that one position is expected to
// need over a horizon.
type TypeDemand struct {
	// Start is the type of the fresh item at time 0, or empty for steady state.
	Start, Type string
	fit.Interval
}

// DemandByType lists the demand over a horizon in steady state, and then, unless d is
// nil, from each start. d must be the fleet's Demand over that horizon.
func (f *Fleet) DemandByType(horizon float64, d *Demand) (rows []TypeDemand) {
	for _, t := range f.Types {
		rows = append(rows, TypeDemand{"", t.Name, t.Rate.Times(horizon)})
	}
	if d == nil {
		return rows
	}
	for i, start := range f.Types {
		for k, t := range f.Types {
			rows = append(rows, TypeDemand{start.Name, t.Name, d.At(i, k, len(d.Times)-1)})
		}
	}
	return rows
}

// At returns the demand for one type from a fresh item of another, by one of the Times.
func (d *Demand) At(start, kind, time int) fit.Interval {
	return fit.Interval{Estimate: d.M[start][kind][time], Lower: d.Lower[start][kind][time], Upper: d.Upper[start][kind][time]}
}
