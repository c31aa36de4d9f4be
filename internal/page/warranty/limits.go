package warranty

import (
	"context"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// secondLimit is the limit that the life is not measured in.
type secondLimit struct {
	// value is a distance, or a number of months. It is 0 without a limit.
	value  float64
	format view.Format
	// ageOfOne is the median age at which a limit of 1 is reached.
	ageOfOne float64
	usage    claims.Usage
}

func (l secondLimit) at(value float64) policy.SecondLimit {
	return policy.SecondLimit{Median: value * l.ageOfOne, Sigma: l.usage.Sigma}
}

// text names the limit within a sentence.
func (l secondLimit) text() string {
	if l.format.Unit == "" {
		return "a distance of " + l.format.Text(l.value)
	}
	return l.format.Text(l.value)
}

func unitOf(s study.Study, data *importers.Data) life.Unit {
	if data == nil {
		return s.Reading.Unit
	}
	return data.Unit
}

// agesAreTimes leaves out hours and minutes, which mostly count use and not the calendar.
func agesAreTimes(s study.Study, data *importers.Data) bool {
	perYear, timed := unitOf(s, data).PerYear()
	return timed && perYear <= 365
}

func agesAreDistances(s study.Study, data *importers.Data) bool { return unitOf(s, data).IsDistance() }

func hasSecondLimit(s study.Study, _ *importers.Data) bool {
	return DistanceLimit.IsSet(s.Settings) || TimeLimit.IsSet(s.Settings)
}

func whyNoUsage(r page.Run) string {
	return page.Unless(hasSecondLimit(r.Study, nil) || r.Data != nil && r.Data.Ledger != nil, "it belongs to "+study.Usage.Needs)
}

// readSecondLimit takes the limit and the usage of a list of claims, unless others are given.
func (q *quote) readSecondLimit() (l secondLimit, err error) {
	in, field := &q.Inputs, DistanceLimit
	perYear, timed := q.Unit.PerYear()
	switch {
	case DistanceLimit.IsSet(in.Settings) && !timed:
		return l, DistanceLimit.Errorf("needs ages in a unit of time: set the unit. For ages in a distance, give a time limit instead")
	case TimeLimit.IsSet(in.Settings) && (timed || q.Unit == ""):
		return l, TimeLimit.Errorf("needs ages in a distance, or another unit of use: set the unit. For ages in time, give a distance limit instead")
	case TimeLimit.IsSet(in.Settings):
		field, l.format = TimeLimit, view.FormatsOf(life.Month, "").Given
	}
	l.format.Notation = view.Exact
	var recorded []float64
	if p := q.Population; p != nil && p.Claims != nil && p.Claims.Usage != nil {
		record := p.Claims.Record()
		l.usage, l.format = *p.Claims.Usage, engine.DistanceFormat(record.Ledger)
		recorded = slices.DeleteFunc([]float64{record.Terms.DistanceLimit}, func(limit float64) bool { return limit == 0 })
	}
	limits := in.Numbers(field, recorded...)
	switch {
	case len(limits) == 0:
		return secondLimit{}, nil
	case l.usage.Median == 0 && !study.Usage.IsSet(in.Settings):
		return l, study.Usage.Errorf("is needed with two limits: give the distance that the middle unit goes in a year")
	case l.usage.Median == 0:
		l.usage.Sigma = study.UsageSigma.Default
	}
	l.value = limits[0]
	l.usage.Median, l.usage.Sigma = in.NumberOr(study.Usage, l.usage.Median), in.NumberOr(study.UsageSigma, l.usage.Sigma)
	l.ageOfOne = perYear / l.usage.Median
	if field == TimeLimit {
		l.ageOfOne = l.usage.Median / 12
	}
	return l, nil
}

// cover writes a period with the second limit, if there is one.
func (q *quote) cover(period float64) string {
	if q.limit.value == 0 {
		return q.Formats.Given.Text(period)
	}
	return q.Formats.Given.Text(period) + " or " + q.limit.text()
}

// limitChoice is the warranty under one value of the second limit, or 0 for none.
type limitChoice struct {
	value    float64
	warranty *policy.Warranty
}

func (q *quote) everyLimit(ctx context.Context) (all []limitChoice, _ error) {
	if q.limit.value == 0 {
		return nil, nil
	}
	options := policy.WarrantyOptions{WarrantyTerms: q.terms, Periods: q.grid}
	for _, multiple := range []float64{0, 2, 1.5, 1, 0.75, 0.5} {
		value := q.limit.value
		if multiple != 1 {
			value = numeric.Significant(multiple*value, 2)
		}
		options.SecondLimit = q.limit.at(value)
		w, err := policy.NewWarranty(ctx, q.PolicyModel().WithoutDraws(), options)
		if err != nil {
			return nil, err
		}
		all = append(all, limitChoice{value, w})
	}
	return all, nil
}

// addLimits sets the cost against both limits: the period along the axis, and a curve for each value of the other.
func (r *Result) addLimits(v *view.View, period float64) {
	if r.limits == nil {
		return
	}
	own := v.Charts[0]
	periods := own.Series[0].X
	table := &view.Table{Title: "Cost by both limits", Long: true, Columns: []*view.Column{periods}}
	chart := &view.Chart{Name: "Both limits", Title: "Cost per unit against both limits", X: own.X, Y: own.Y, Marks: own.Marks,
		ExtrapolatedFrom: own.ExtrapolatedFrom}
	for i, choice := range r.limits {
		series := view.Series{Name: r.limit.format.Text(choice.value), Colour: (i + 3) % 6, X: periods}
		if choice.value == 0 {
			series.Name, series.Style, series.Colour = "No second limit", view.Dashed, view.Muted
		}
		series.Y = r.perClaim.Column(series.Name, numeric.Map(r.grid, func(t float64) float64 { return choice.warranty.At(t).Payout.Value }), nil)
		table.Columns, chart.Series = append(table.Columns, series.Y), append(chart.Series, series)
	}
	chart.Y.Max = 1.15 * view.LargestFinite(chart.Series[1].Y.Numbers)
	v.Charts, v.Tables = append(v.Charts, chart), append(v.Tables, table)
	v.Details = append(v.Details, view.Share.Figure("Units that reach "+r.limit.text()+" first",
		r.terms.SecondLimit.Reached(period)),
		r.perClaim.Times(r.limits[0].warranty.At(period).Payout.Value).Figure("Cost per unit without that limit"))
	usage := r.limit.usage
	v.Method = append(v.Method, "Cover ends at whichever limit a unit reaches first. Each unit is used at a steady rate. The rates are lognormal, with a median of "+
		prose.Number(usage.Median, 3)+" a year and a spread of "+prose.Number(usage.Sigma, 2)+", and are taken as exact.")
	if usage.Readings > 0 && r.Inputs.IsDefault(study.Usage) {
		v.Notef("The distance a year is that of the claims' odometers. It prices any limit rightly, but is not the fleet's mileage.")
	} else if DistanceLimit.IsSet(r.Inputs.Settings) {
		v.Notef("The life is taken to run in time, however far a unit goes. If it wears by distance, the busy units fail most and leave cover first, so the cost is lower.")
	}
}
