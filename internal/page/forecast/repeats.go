package forecast

import (
	"context"
	"fmt"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// firstFailures are shipments without their repeats, and the model fitted to them.
type firstFailures struct {
	model     *engine.Model
	shipments *life.Shipments
}

// withoutRepeats keeps the family of the model that it starts from while it takes them out.
// Only then is one recommended afresh, unless the user has named it.
func withoutRepeats(ctx context.Context, from *engine.Model, s study.Settings, shipments *life.Shipments) (first firstFailures, err error) {
	named := s
	named.Model.Dist = from.Name
	first.shipments, err = policy.FirstFailures(shipments, from.Life, func(fewer *life.Shipments) (dist.Life, error) {
		if first.model, err = from.Refit(ctx, named, fewer); err != nil {
			return nil, err
		}
		return first.model.Life, nil
	})
	if err == nil && from.Recommended {
		first.model, err = from.Refit(ctx, s, first.shipments)
	}
	return first, err
}

// removeRepeats rests a forecast on the first failures among its returns.
func (p *prospect) removeRepeats(ctx context.Context, e *engine.Engine) error {
	if p.shipments == nil {
		return RepeatsInChart.Errorf("applies only to a Nevada chart or a sales list: turn it off for these data")
	}
	first, err := engine.Remember(ctx, p.Memo, p.Model, func() (firstFailures, error) {
		return withoutRepeats(ctx, p.Model, p.Inputs.Settings, p.shipments)
	})
	if err != nil {
		return err
	}
	p.shipments = first.shipments
	return e.Redraw(ctx, &p.ModelWithDraws, first.model)
}

// considerRepeats finds totalIfRepeats, where the user has not said that there are any
// and they could matter.
func (r *Result) considerRepeats(ctx context.Context, e *engine.Engine, s study.Study) {
	mayRepeat := r.residuals != nil && r.residuals.Repeats >= 1 || r.claims != nil && r.claims.ledger().FirstFailures
	if s.Settings.Forecast.RepeatsInChart || r.Given || !mayRepeat {
		return
	}
	s.Settings.Forecast.RepeatsInChart = true
	if other, err := computeTotal(ctx, e, s.WithoutRanges()); err == nil {
		r.totalIfRepeats = other.forecast.Total.Mean
	}
}

// warnRepeats warns if reading every return as a first failure could move the total
// by 5% or by a standard error. Half of one, which costs a 95% range three points,
// gets a note.
func (r *Result) warnRepeats(v *view.View) {
	total := r.returns(r.forecast.Total)
	excess, standardError := total.Value-r.totalIfRepeats, (total.Upper-total.Lower)/2/numeric.CriticalValue(r.Uncertainty.Confidence)
	var remarks *[]string
	switch {
	case excess < 1:
		return
	case excess > 0.05*total.Value || excess > standardError:
		remarks = &v.Warnings
	case excess > standardError/2:
		remarks = &v.Notes
	default:
		return
	}
	*remarks = append(*remarks, fmt.Sprintf("The fit reads every return as a first failure. If the returns include replacements failing again, "+
		"the total is nearer %s, or %s lower: turn on the option for repeats in the chart.", expected.Text(r.totalIfRepeats),
		view.Share.Text(view.Roughly(excess/total.Value))))
	v.Offer("The returns include repeats", func(s *study.Study) { s.Settings.Forecast.RepeatsInChart = true })
}

func (r *Result) repeatsRemoved() (repeats float64) {
	for i, lot := range r.shipments.Lots {
		repeats += r.residuals.Lots[i].Actual - float64(lot.Units-lot.Survivors())
	}
	return repeats
}
