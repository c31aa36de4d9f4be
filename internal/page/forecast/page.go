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
	Fields:  study.WithRanges(Periods, PeriodLength, Warranty, FutureSales, warranty.ClaimCost, FirstFailuresOnly, RepeatsInChart, Backtest),
	Borrows: []*study.Field{warranty.UnitCost}, Compute: page.Computes(compute), Compare: compare,
}

// applies reports data with a calendar, or a forecast that the user has set up.
func applies(s study.Study, data *importers.Data) bool {
	return data != nil && (data.Shipments != nil || data.Layout == importers.LayoutDates || !reflect.ValueOf(s.Settings.Forecast).IsZero())
}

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
		Help:    "hide a chart's last periods, refit, and forecast them",
		Integer: func(s *study.Settings) **int { return &s.Forecast.Backtest }}
)
