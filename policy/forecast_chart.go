package policy

import (
	"cmp"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
)

// FleetOptions adjust ShippedFleet.
type FleetOptions struct {
	// Warranty is the age at which a unit's cover ends; 0 means never.
	Warranty float64
	// FirstFailuresOnly leaves out the replacements of past returns.
	FirstFailuresOnly bool
}

// ShippedFleet returns the units of a chart as they stand at the end of its last
// period. The replacement of a return was fitted in the middle of that return's
// column, or at its end if ages are exact, and keeps the original's cover. Lots
// shipped after the last period are planned.
func ShippedFleet(chart *life.Shipments, options FleetOptions) []Batch {
	options.Warranty = cmp.Or(options.Warranty, math.Inf(1))
	var fleet []Batch
	last := chart.LastPeriod()
	for _, lot := range chart.Lots {
		fleet = appendLot(fleet, chart, lot, last, options)
	}
	return fleet
}

// appendLot takes the Warranty of the options as it stands, even if it is 0.
func appendLot(fleet []Batch, chart *life.Shipments, lot life.Lot, last int, options FleetOptions) []Batch {
	age := float64(last - lot.Period)
	if chart.SamePeriod {
		age += 0.5
	}
	if age < 0 {
		return append(fleet, Batch{Units: float64(lot.Units), Cover: options.Warranty, Planned: true, Delay: -age})
	}
	cover := max(options.Warranty-age, 0)
	fleet = append(fleet, Batch{Units: float64(lot.Survivors()), Age: age, Cover: cover})
	for k, returned := range lot.Returns {
		if returned > 0 && !options.FirstFailuresOnly {
			fleet = append(fleet, Batch{Units: float64(returned), Age: age - replacedAt(chart, k+1), Cover: cover})
		}
	}
	return fleet
}

// replacedAt returns a lot's age when the returns of one of its columns were replaced.
func replacedAt(chart *life.Shipments, column int) float64 {
	if chart.ExactAges {
		return chart.AgeAfter(column)
	}
	return (chart.AgeAfter(column-1) + chart.AgeAfter(column)) / 2
}

// WithoutRepeats returns a chart less the returns that, under a life, were failures
// of replacements. Fitting the result, and repeating that once or twice, estimates
// the life from a chart that counts every claim.
func WithoutRepeats(chart *life.Shipments, l dist.Life) *life.Shipments {
	columns := 0
	for _, lot := range chart.Lots {
		columns = max(columns, len(lot.Returns))
	}
	// Every age in a chart is a whole number of quarter periods.
	failed := make([]float64, 4*columns+1)
	for i := range failed {
		failed[i] = dist.CDF(l, float64(i)/4)
	}
	first := *chart
	first.Lots = slices.Clone(chart.Lots)
	// Counts are whole, so what one lot's column cannot give up passes to the next lot's.
	owed := make([]float64, columns)
	for i, lot := range chart.Lots {
		for j, replaced := range lot.Returns {
			for k, before := j, 0.0; replaced > 0 && k < len(lot.Returns); k++ {
				by := failed[int(4*(chart.AgeAfter(k+1)-replacedAt(chart, j+1)))]
				owed[k], before = owed[k]+float64(replaced)*(by-before), by
			}
		}
		first.Lots[i].Returns = slices.Clone(lot.Returns)
		for k, returned := range lot.Returns {
			repeats := min(max(int(math.Round(owed[k])), 0), returned)
			first.Lots[i].Returns[k], owed[k] = returned-repeats, owed[k]-float64(repeats)
		}
	}
	return &first
}

// FirstFailures takes the repeats out of shipments whose returns include them. That
// needs the life, and the life needs the first failures: so, from a first guess, it
// takes three turns with refit, whose last call is with the result.
func FirstFailures(shipments *life.Shipments, l dist.Life, refit func(*life.Shipments) (dist.Life, error)) (*life.Shipments, error) {
	var first *life.Shipments
	for range 3 {
		first = WithoutRepeats(shipments, l)
		var err error
		if l, err = refit(first); err != nil {
			return nil, err
		}
	}
	return first, nil
}
