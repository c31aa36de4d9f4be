// Package forecast is the page that forecasts the returns of the coming periods.
package forecast

import (
	"reflect"

	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "forecast", Title: "Forecast", Section: page.Decisions,
	Help:    "Forecast the returns of the coming periods, and the reserve",
	Example: "relkit forecast --example nevada --periods 12 --warranty 24 --claim-cost 85", Icon: "M3 18L9 11.5L13 15L21 6.5M15.5 6.5H21V12",
	NeedsData: true, Applies: applies,
	Fields: study.WithRanges(Periods, PeriodLength, Warranty, study.DistanceLimit, FutureSales, warranty.ClaimCost, FirstFailuresOnly,
		Inflation, Since, OpeningBalance, study.Lots.Field, study.DesignChange, study.Season, study.Delay, study.Wait, study.Usage,
		study.UsageSigma, RepeatsInChart, Backtest),
	Offered: map[*study.Field]func(study.Study, *importers.Data) bool{
		study.DistanceLimit: hasLedger, Inflation: hasReturns, Since: hasReturns, study.Lots.Field: hasReturns, study.DesignChange: hasReturns,
		study.Season: hasReturns, study.Delay: lacksReportDates, study.Wait: mayWait, study.Usage: hasLimit, study.UsageSigma: hasLimit,
		OpeningBalance: func(s study.Study, _ *importers.Data) bool { return Since.IsSet(s.Settings) },
		RepeatsInChart: func(s study.Study, d *importers.Data) bool { return !hasLedger(s, d) || d.Ledger.FirstFailures },
	},
	Idle: map[*study.Field]func(page.Run) string{
		OpeningBalance: func(r page.Run) string { return page.Unless(Since.IsSet(r.Settings), "it belongs to --since") },
		RepeatsInChart: func(r page.Run) string {
			return page.Unless(!hasLedger(r.Study, r.Data) || r.Data.Ledger.FirstFailures, "a list of claims is always taken to include repeats")
		},
	},
	Borrows: []*study.Field{warranty.UnitCost}, FitsClaimsByPart: true,
	Compute: page.Computes(compute), Compare: compare,
}

// applies reports data with a calendar, or a forecast that the user has set up.
func applies(s study.Study, data *importers.Data) bool {
	return data != nil && (data.Shipments != nil || data.Layout == importers.LayoutDates || !reflect.ValueOf(s.Settings.Forecast).IsZero())
}

func hasReturns(_ study.Study, d *importers.Data) bool { return d != nil && d.Shipments != nil }

func hasLedger(_ study.Study, d *importers.Data) bool { return d != nil && d.Ledger != nil }

func lacksReportDates(s study.Study, d *importers.Data) bool {
	return hasReturns(s, d) && (d.Ledger == nil || !d.Ledger.HasDelays())
}

func mayWait(s study.Study, d *importers.Data) bool {
	return hasLedger(s, d) && d.Ledger.SaleDates && !d.Ledger.Waits
}

func hasLimit(s study.Study, _ *importers.Data) bool { return study.DistanceLimit.IsSet(s.Settings) }

// The page's settings.
var (
	Periods = &study.Field{Flag: "periods", Label: "Periods ahead", Valid: study.Whole(1, 1000), Default: 12,
		Help:    "number of coming periods",
		Integer: func(s *study.Settings) **int { return &s.Forecast.Periods }}
	PeriodLength = &study.Field{Flag: "period-length", Label: "Period length", Quantity: study.Age, Valid: study.Positive, Default: 1,
		Help:   "length of one period, in the unit of the ages",
		Number: func(s *study.Settings) **float64 { return &s.Forecast.PeriodLength }}
	Warranty = &study.Field{Flag: "warranty", Label: "Warranty", Quantity: study.Age, Valid: study.Positive,
		Help:   "age at which a unit's warranty ends (default: never)",
		Number: func(s *study.Settings) **float64 { return &s.Forecast.Warranty }}
	FutureSales = &study.Field{Flag: "future", Label: "Future sales", Valid: study.Valid{High: 1e12, Words: "from 0 to 1e12"},
		Help: "units to be sold at the start of each coming period",
		List: func(s *study.Settings) *[]float64 { return &s.Forecast.Future }}
	FirstFailuresOnly = &study.Field{Flag: "first-failures-only", Label: "First failures only",
		Help:   "leave out the failures of replacements",
		Switch: func(s *study.Settings) *bool { return &s.Forecast.FirstFailuresOnly }}
	RepeatsInChart = &study.Field{Flag: "repeats-in-chart", Label: "Repeats in the chart", Advanced: true,
		Help:   "the returns include replacements that failed again: estimate those, and fit the rest",
		Switch: func(s *study.Settings) *bool { return &s.Forecast.RepeatsInChart }}
	Backtest = &study.Field{Flag: "backtest", Label: "Back-test periods", Advanced: true, Valid: study.Whole(0, 1000),
		Help:    "hide the last periods of returns, refit, and forecast them",
		Integer: func(s *study.Settings) **int { return &s.Forecast.Backtest }}
	Inflation = &study.Field{Flag: "inflation", Label: "Yearly inflation", Quantity: study.Share, Advanced: true,
		Valid:  study.Valid{High: 1, Words: "from 0 to 1", InPercent: "0% to 100%"},
		Help:   "yearly rise in the cost of a claim, such as 0.05",
		Number: func(s *study.Settings) **float64 { return &s.Forecast.Inflation }}
	Since = &study.Field{Flag: "since", Label: "Roll forward from", Advanced: true,
		Help: "`DATE` from which to roll the liability forward",
		Text: func(s *study.Settings) *string { return &s.Forecast.Since }}
	OpeningBalance = &study.Field{Flag: "opening-balance", Label: "Opening balance", Quantity: study.Money, Advanced: true,
		Valid: study.NonNegative, Help: "liability in the books at that date (default: the one that would have been expected then)",
		Number: func(s *study.Settings) **float64 { return &s.Forecast.OpeningBalance }}
)
