package forecast

import (
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/study"
	"relkit/internal/view"
)

func (r *Result) addCoverRemarks(v *view.View, f view.Formats) {
	switch {
	case math.IsInf(r.warranty, 1) && r.Population.Ledger != nil:
		v.Warnf("No warranty is set, so claims count at any age. Enter its length to get the liability and the reserve.")
	case math.IsInf(r.warranty, 1):
		v.Notef("No warranty is set, so failures count at any age. Set one to get the reserve.")
	case r.fleet.Covered == 0:
		v.Warnf("No unit in service is younger than the warranty of %s. Check that it is in the unit of the ages.", f.Given.Text(r.warranty))
	case math.IsNaN(r.forecast.Reserve):
		v.Notef("There is no reserve, because the warranty outlasts the ages that an estimate without a model covers. Choose a fitted life model.")
	}
	if r.ModelFree && r.forecast.Total.Mean == 0 && r.fleet.Covered > 0 {
		v.Warnf("No unit in the data failed at the ages that this fleet passes through, so an estimate without a model expects no failure. Choose a fitted life model.")
	}
	switch sales := len(FutureSales.Numbers(r.Inputs.Settings)); {
	case sales > len(r.forecast.Periods):
		v.Notef("Future sales after the last period of the forecast are left out.")
	case sales > 0 && sales < len(r.forecast.Periods):
		v.Notef("Future sales are given for %s of %d, and taken as 0 after that.", prose.Plural(sales, "period"), len(r.forecast.Periods))
	}
}

func (r *Result) addFleetRemarks(v *view.View, f view.Formats) {
	switch {
	case len(r.Histories) > 0:
		v.Notef("Every asset in the log is taken to be in service, from the end of its record on.")
	case r.Population.Sample.Suspensions() > 0:
		v.Notef("Every suspension is taken to be a unit still in service. Units that have already failed are not followed, since the data do not give the age of their replacements.")
	}
	if suited := numeric.Round(r.Oldest() / 24); r.Inputs.IsDefault(PeriodLength) && (suited > 5 || suited < 0.2) {
		v.Notef("Each period is %s long, against ages of up to %s. Set the period length to suit.", f.Age.Text(1), f.Age.Text(r.Oldest()))
		v.Offer("Use periods of "+f.Given.Text(suited), func(s *study.Study) { s.Settings.Forecast.PeriodLength = &suited })
	}
}

func (r *Result) addShipmentRemarks(v *view.View) {
	if slices.ContainsFunc(r.shipments.Lots, unfollowed(r.shipments, r.warranty)) {
		v.Notef("Some lots are not followed to the chart's last period. They are taken to have had no returns since their last column.")
	}
	if r.Population.Sample.Oldest() >= r.warranty+1 {
		v.Notef("The chart follows units past the warranty. The fit and the past periods include those ages, and the forecast does not.")
	}
	if RepeatsInChart.On(r.Inputs.Settings) {
		v.Notef("About %s of the returns were taken to be repeats. Without them, the life model of this forecast is %s.",
			prose.Whole(r.repeatsRemoved()), r.InBrief())
	}
	r.offerWarranty(v, r.Population.ApparentEnd)
}

// offerWarranty takes the age at which the returns stop, or 0.
func (r *Result) offerWarranty(v *view.View, end float64) {
	if end > 0 && end != r.warranty {
		v.Offer("Set a warranty of "+r.Formats.Given.Text(end), func(s *study.Study) { s.Settings.Forecast.Warranty = &end })
	}
}

// unfollowed reports a lot under warranty whose columns stop before the chart's do.
func unfollowed(shipments *life.Shipments, warranty float64) func(life.Lot) bool {
	last := shipments.LastPeriod()
	return func(lot life.Lot) bool {
		return shipments.ReturnPeriod(lot, len(lot.Returns)) < last && float64(last-lot.Period) < warranty
	}
}
