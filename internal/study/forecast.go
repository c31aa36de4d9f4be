package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/policy"
)

var (
	forecastStage  = stage{"forecast", 24}
	residualsStage = stage{"residuals", 4}
)

// The fields of the forecast, beside the warranty's ClaimCost.
var (
	ForecastPeriods = &Field{Flag: "periods", Label: "Periods ahead",
		Help:    "number of coming periods (default 12)",
		valid:   whole(1, 1000),
		integer: func(s *Settings) **int { return &s.Forecast.Periods }}
	PeriodLength = &Field{Flag: "period-length", Label: "Period length", Quantity: Age,
		Help:   "length of one period, in the unit of the ages (default 1)",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Forecast.PeriodLength }}
	ForecastWarranty = &Field{Flag: "warranty", Label: "Warranty", Quantity: Age,
		Help:   "age at which a unit's warranty ends (default: never)",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Forecast.Warranty }}
	FutureSales = &Field{Flag: "future", Label: "Future sales",
		Help:  "units to be sold at the start of each coming period",
		valid: valid{0, 1e12, false, "from 0 to 1e12"},
		list:  func(s *Settings) *[]float64 { return &s.Forecast.Future }}
	FirstFailuresOnly = &Field{Flag: "first-failures-only", Label: "First failures only",
		Help:   "leave out the failures of replacements",
		toggle: func(s *Settings) *bool { return &s.Forecast.FirstFailuresOnly }}
	BacktestPeriods = &Field{Flag: "backtest", Label: "Back-test periods", Advanced: true,
		Help:    "hide a chart's last periods, refit, and forecast them",
		valid:   whole(0, 1000),
		integer: func(s *Settings) **int { return &s.Forecast.Backtest }}
)

// ForecastTotal is a forecast alone, which is all that a comparison of models needs.
type ForecastTotal struct {
	Basis
	*policy.Forecast
	// Chart is nil unless the data are shipments and returns.
	Chart                   *life.Shipments
	PeriodLength, ClaimCost float64
	// Warranty is +Inf if there is no expiry.
	Warranty          float64
	FirstFailuresOnly bool
	Fleet             FleetSummary
	// asRead is the basis before any repeats were taken out of the chart.
	asRead Basis
}

// FleetSummary describes the units behind a forecast.
type FleetSummary struct {
	// Covered counts the units in service whose failures still count, and Planned
	// those that enter service within the horizon.
	Covered, Planned float64
	// Reach is the greatest age that a covered item can reach within the horizon,
	// and ReserveReach the same by the end of its warranty.
	Reach, ReserveReach float64
}

// ForecastResult is a forecast with the checks on it.
type ForecastResult struct {
	ForecastTotal
	// Residuals is nil without a chart, and Backtest unless one was asked for.
	Residuals *policy.Residuals
	Backtest  *BacktestResult
	// TotalIfRepeats is what the total would be if the chart includes repeats, and
	// NaN where that is no question.
	TotalIfRepeats float64
}

// Forecast returns the returns to come, and how well the model has done so far.
func (e *Engine) Forecast(ctx context.Context, s Study) (*ForecastResult, error) {
	t, err := e.forecast(ctx, s, true)
	if err != nil {
		return nil, err
	}
	r := &ForecastResult{ForecastTotal: *t, TotalIfRepeats: math.NaN()}
	if r.Chart != nil {
		r.Residuals, err = remember(ctx, e, residualsStage, keyOf(t.asRead.Model), func() (*policy.Residuals, error) {
			return policy.NewResiduals(t.asRead.Selection.Data.Shipments, t.asRead.Life)
		})
		if err != nil {
			return nil, err
		}
		r.TotalIfRepeats = e.totalIfRepeats(ctx, s, r)
	}
	if hidden := r.Inputs.numbers(s.Settings, BacktestPeriods); len(hidden) > 0 && hidden[0] > 0 {
		r.Backtest, err = e.backtest(ctx, s, t.asRead, int(hidden[0]))
	}
	return r, err
}

// ForecastTotal is Forecast without the reserve and the checks.
func (e *Engine) ForecastTotal(ctx context.Context, s Study) (*ForecastTotal, error) {
	return e.forecast(ctx, s, false)
}

func (e *Engine) forecast(ctx context.Context, s Study, reserve bool) (*ForecastTotal, error) {
	if s.Book == nil {
		return nil, needFleet()
	}
	b, err := e.basis(ctx, s, ForecastAnalysis)
	if err != nil {
		return nil, err
	}
	set := s.Settings
	t := &ForecastTotal{Basis: b, asRead: b, Chart: b.Selection.Data.Shipments, FirstFailuresOnly: set.Forecast.FirstFailuresOnly, Warranty: math.Inf(1)}
	options := policy.ForecastOptions{Periods: int(t.Inputs.number(set, ForecastPeriods, 12)), FirstFailuresOnly: t.FirstFailuresOnly,
		PeriodLength: t.Inputs.number(set, PeriodLength, 1), SkipReserve: true, Progress: e.progress}
	t.PeriodLength, t.ClaimCost = options.PeriodLength, t.Inputs.number(set, ClaimCost, 0.6*new(Inputs).number(set, UnitCost, 100))
	if warranty := t.Inputs.numbers(set, ForecastWarranty); len(warranty) > 0 {
		t.Warranty, options.SkipReserve = warranty[0], !reserve
	}
	if set.Forecast.RepeatsInChart {
		if err := e.removeRepeats(ctx, s, t); err != nil {
			return nil, err
		}
	}
	set.Forecast.Backtest = nil
	type outcome struct {
		forecast *policy.Forecast
		fleet    FleetSummary
	}
	o, err := remember(ctx, e, forecastStage, t.key(set.Forecast, options.SkipReserve), func() (o outcome, err error) {
		if options.Fleet = t.fleet(set.Forecast.Future); len(options.Fleet) == 0 {
			return o, needFleet()
		}
		o.fleet = summarise(options)
		o.forecast, err = policy.NewForecast(ctx, t.policyModel(), options)
		return o, err
	})
	if unknown := new(renewal.UnidentifiedError); errors.As(err, &unknown) {
		return nil, fmt.Errorf("an estimate without a model stops at age %g, the oldest in the data, and units in this forecast reach age %g: "+
			"choose a fitted life model, or a warranty that ends by age %[1]g", unknown.Until, numeric.Significant(o.fleet.Reach, 10))
	}
	if err != nil {
		return nil, err
	}
	t.Forecast, t.Fleet = o.forecast, o.fleet
	t.Basis.FailedDraws += o.forecast.FailedDraws
	return t, nil
}

func needFleet() error {
	return &NeedError{Example: "nevada", Need: "a forecast needs units in service: open shipments with their returns, or data with units still running, or add future sales to your data"}
}

// fleet returns the units in service, and the future sales.
func (t *ForecastTotal) fleet(future []float64) []policy.Batch {
	var fleet []policy.Batch
	switch u := t.Selection; {
	case t.Chart != nil:
		fleet = policy.ShippedFleet(t.Chart, policy.FleetOptions{Warranty: t.Warranty, FirstFailuresOnly: t.FirstFailuresOnly})
	case u.Recurrent():
	case len(t.Histories) > 0:
		for _, h := range t.Histories {
			lives := h.Lives()
			fleet = append(fleet, policy.Batch{Units: 1, Age: lives[len(lives)-1].Start, Cover: max(t.Warranty-h.End, 0)})
		}
	default:
		running := t.inService()
		fleet = slices.Grow(fleet, len(running)+len(future))
		for _, c := range running {
			fleet = append(fleet, policy.Batch{Units: float64(c.Positions), Age: c.Age, Cover: max(t.Warranty-c.Age, 0)})
		}
	}
	for k, units := range future {
		fleet = append(fleet, policy.Batch{Units: units, Cover: t.Warranty, Planned: true, Delay: float64(k) * t.PeriodLength})
	}
	return fleet
}

func summarise(o policy.ForecastOptions) (s FleetSummary) {
	horizon := float64(o.Periods) * o.PeriodLength
	for _, b := range o.Fleet {
		if b.Units == 0 || b.Cover == 0 || b.Delay >= horizon {
			continue
		}
		s.Reach = max(s.Reach, b.Age+min(b.Cover, horizon-b.Delay))
		if b.Planned {
			s.Planned += b.Units
		} else {
			s.Covered, s.ReserveReach = s.Covered+b.Units, max(s.ReserveReach, b.Age+b.Cover)
		}
	}
	return s
}

// Limited reports whether the predictions have limits to show. With ranges turned
// off they have none, since chance alone would make them look too narrow.
func (t *ForecastTotal) Limited() bool { return t.Ranged() || t.Origin == TypedIn }

// Returns gives a prediction's mean, with its limits if there are any to show.
func (t *ForecastTotal) Returns(p policy.Prediction) policy.Range {
	if !t.Limited() {
		return policy.Range{Value: p.Mean, Lower: math.NaN(), Upper: math.NaN()}
	}
	return CountRange(p.Mean, p.Lower, p.Upper)
}

// CountRange widens the whole limits of a count to hold its mean: a rare failure gives
// 0 to 1, and not 0 to 0.
func CountRange(mean, lower, upper float64) policy.Range {
	lower, upper = band.Around(mean, lower, upper)
	return policy.Range{Value: mean, Lower: math.Floor(lower), Upper: math.Ceil(upper)}
}
