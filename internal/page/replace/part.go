package replace

import (
	"context"
	"math"
	"slices"

	"relkit/internal/engine"
	"relkit/policy"
)

// Advice is the page's answer for one part among many.
type Advice struct {
	// Best has NaN for its numbers unless it pays.
	Best policy.Optimum
	// BeyondData says that the data cannot tell yet, so that Best is not to be acted on.
	BeyondData bool
	// Cycle is that of the best interval.
	Cycle policy.Cycle
	// RunToFailure and Planned are the cost rates of one position. Planned has no value unless the schedule pays.
	RunToFailure, Planned policy.Drawn
	FailedDraws           int
}

// ForPart gives the optimum of the chosen schedule.
func ForPart(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws) (*Advice, error) {
	m.Inputs.Settings.Replace.At = nil
	chosen := &schedules[slices.Index(schedules, Schedule.In(m.Inputs.Settings).Meaning)].Schedule
	d, err := prepare(ctx, e, m, chosen)
	if err != nil {
		return nil, err
	}
	return engine.Remember(ctx, d.Memo, engine.Key(d.replacement, d.costs), func() (*Advice, error) {
		best, err := d.replacement.Optimum(*chosen, d.costs)
		a := &Advice{Best: paying(best), BeyondData: d.beyondData(d.schedule, best), FailedDraws: d.FailedDraws}
		if !best.Pays {
			a.RunToFailure, _ = d.replacement.DrawnRates(*chosen, d.costs, d.replacement.Reach())
			a.Planned.Value = math.NaN()
			return a, err
		}
		a.Cycle = d.replacement.Cycle(*chosen, best.Interval.Value)
		a.RunToFailure, a.Planned = d.replacement.DrawnRates(*chosen, d.costs, best.Interval.Value)
		return a, err
	})
}
