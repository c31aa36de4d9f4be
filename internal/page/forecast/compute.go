package forecast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// prospect is a forecast alone, which is all that a comparison of models needs.
type prospect struct {
	engine.ModelWithDraws
	// forecast is in numbers, and costs in multiples of the claimCost. They differ only for claims.
	forecast, costs *policy.Forecast
	fleet           policy.FleetSummary
	// shipments is nil unless the data are shipments and returns.
	shipments    *life.Shipments
	periodLength float64
	claimCost    view.Price
	// warranty is +Inf if there is no expiry.
	warranty float64
	// asRead is the model before any repeats were taken out of the shipments.
	asRead engine.ModelWithDraws
	// options are those of the forecast, with its fleet.
	options policy.ForecastOptions
	// claims is nil unless the forecast is made from an exposure. It then takes the place of the shipments and the options.
	claims *claimsProspect
}

// Result is a forecast with the checks on it.
type Result struct {
	*prospect
	// residuals is nil without shipments, and backtest and roll unless they were asked for.
	residuals *policy.Residuals
	backtest  *backtest
	roll      *rollForward
	// totalIfRepeats is what the total would be if the returns include repeats, and
	// NaN where that is no question.
	totalIfRepeats float64
	// cover is the reserve in multiples of the claimCost, or without one the top of the total's range.
	cover page.Cover
	// bridge is empty unless the forecast has a reserve, and made a correction.
	bridge []policy.BridgeStep
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	p, err := predict(ctx, e, s, policy.ForecastOptions{SkipReserve: s.Settings.Forecast.Warranty == nil})
	if err != nil {
		return nil, err
	}
	r := &Result{prospect: p, totalIfRepeats: math.NaN()}
	for _, step := range []func(context.Context, *engine.Engine) error{r.findCover, r.findResiduals, r.findBridge, r.rollForward,
		r.runBacktest} {
		if err := step(ctx, e); err != nil {
			return nil, err
		}
	}
	r.considerRepeats(ctx, e, s)
	return r, nil
}

func (p *prospect) hasReserve() bool { return !math.IsNaN(p.forecast.Reserve) }

func (r *Result) findCover(ctx context.Context, e *engine.Engine) (err error) {
	options, reach, own, of := r.options, r.fleet.Reach, r.forecast, func(f *policy.Forecast) float64 { return f.Total.Upper }
	options.Progress = e.Progress
	if r.hasReserve() {
		options.Periods, reach, own, of = 1, max(reach, r.fleet.ReserveReach), r.costs, func(f *policy.Forecast) float64 { return f.Reserve }
	}
	r.cover = page.Cover{Own: of(own), OneFamily: math.NaN(), WearOut: math.NaN(), Reach: reach}
	if r.byPart() { // The what-ifs are for one life.
		return nil
	}
	if own.Alone != nil {
		r.cover.OneFamily = of(own.Alone)
	}
	r.cover, err = r.cover.Completed(ctx, e, r.ModelWithDraws, func(m engine.ModelWithDraws) (float64, error) {
		return engine.Remember(ctx, r.Memo, engine.Key(r.forecast, m.ModelKey()), func() (float64, error) {
			f, err := r.under(ctx, e, m, options)
			if err != nil {
				return 0, err
			}
			return of(f), nil
		})
	})
	return err
}

// under returns the forecast that the cover is read from, on other draws.
func (r *Result) under(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws, o policy.ForecastOptions) (*policy.Forecast, error) {
	if r.claims == nil {
		return policy.NewForecast(ctx, m.PolicyModel(), o)
	}
	options := r.claims.options
	options.Periods = o.Periods
	made, err := forecastClaims(ctx, e, m, options)
	switch {
	case err != nil:
		return nil, err
	case r.hasReserve():
		return made.Cost, nil
	}
	return made.Claims, nil
}

// computeTotal leaves out the reserve and the checks.
func computeTotal(ctx context.Context, e *engine.Engine, s study.Study) (*prospect, error) {
	return predict(ctx, e, s, policy.ForecastOptions{SkipReserve: true})
}

// predict completes the options from the study.
func predict(ctx context.Context, e *engine.Engine, s study.Study, options policy.ForecastOptions) (*prospect, error) {
	if s.Book == nil {
		return nil, errNoFleet
	}
	s, err := byExposure(ctx, e, s)
	if err != nil {
		return nil, err
	}
	m, err := e.ModelWithDraws(ctx, s)
	if err != nil {
		return nil, err
	}
	p := &prospect{ModelWithDraws: m, asRead: m, shipments: m.Population.Shipments}
	options.Periods, options.PeriodLength = int(p.Inputs.Number(Periods)), p.Inputs.Number(PeriodLength)
	options.FirstFailuresOnly, options.Progress = s.Settings.Forecast.FirstFailuresOnly, e.Progress
	p.periodLength, p.claimCost = options.PeriodLength, view.Price{Each: 1, Format: p.Formats.Money}
	if !p.takesOwnCosts() {
		p.claimCost = p.Formats.Price(warranty.ClaimCost, warranty.ReadClaimCost(&p.Inputs))
	}
	p.warranty = cmp.Or(p.Inputs.Optional(Warranty), math.Inf(1))
	if m.Population.Claims != nil {
		err = p.predictClaims(ctx, e, options)
	} else {
		err = p.predictFleet(ctx, e, options)
	}
	if unknown, ok := errors.AsType[*renewal.UnidentifiedError](err); ok {
		return nil, fmt.Errorf("an estimate without a model stops at age %g, the oldest in the data, and units in this forecast reach age %g: "+
			"choose a fitted life model, or a warranty that ends by age %[1]g", numeric.Significant(unknown.Until, 10), numeric.Significant(p.fleet.Reach, 10))
	}
	return p, err
}

func (p *prospect) predictFleet(ctx context.Context, e *engine.Engine, options policy.ForecastOptions) error {
	set := p.Inputs.Settings.Forecast
	if set.RepeatsInChart {
		if err := p.removeRepeats(ctx, e); err != nil {
			return err
		}
	}
	key := struct {
		model                  engine.ModelKey
		future                 engine.List
		periods                int
		length, warranty       float64
		firstOnly, skipReserve bool
		shipments              *life.Shipments
	}{p.ModelKey(), engine.ListOf(set.Future), options.Periods, p.periodLength, p.warranty, set.FirstFailuresOnly, options.SkipReserve,
		p.shipments}
	made, err := engine.Remember(ctx, p.Memo, key, func() (made prospect, err error) {
		options.Fleet = append(p.inService(), policy.PlannedFleet(set.Future, p.periodLength, p.warranty)...)
		if len(options.Fleet) == 0 {
			return made, errNoFleet
		}
		made.fleet, made.options = options.Summary(), options
		made.forecast, err = policy.NewForecast(ctx, p.PolicyModel(), options)
		return made, err
	})
	p.forecast, p.costs, p.fleet, p.options = made.forecast, made.forecast, made.fleet, made.options
	if err == nil {
		p.FailedDraws += made.forecast.FailedDraws
	}
	return err
}

var errNoFleet = &study.NeedError{Example: "nevada",
	Need: "a forecast needs units in service: open shipments with their returns, or data with units still running, or add future sales to your data"}

func (p *prospect) inService() []policy.Batch {
	switch {
	case p.shipments != nil:
		return policy.ShippedFleet(p.shipments,
			policy.FleetOptions{Warranty: p.warranty, FirstFailuresOnly: FirstFailuresOnly.On(p.Inputs.Settings)})
	case len(p.Histories) > 0:
		return policy.AssetFleet(p.Histories, p.warranty)
	}
	return policy.RunningFleet(p.Population.InService(), p.warranty)
}

// returns gives a prediction's mean with its limits. With ranges turned off it has none,
// since chance alone would make them look too narrow.
func (p *prospect) returns(x policy.Prediction) policy.Range {
	if hasLimits := p.Ranged() || p.Given; !hasLimits {
		return view.Only(x.Mean)
	}
	return policy.CountRange(x.Mean, x.Lower, x.Upper)
}

// costOf takes a prediction of the costs.
func (p *prospect) costOf(x policy.Prediction) view.Number { return p.claimCost.Of(p.costRange(x)) }

// costRange is in multiples of the claimCost. They are whole unless claims differ in cost.
func (p *prospect) costRange(x policy.Prediction) policy.Range {
	whole := p.returns(x)
	if p.claims != nil && !math.IsNaN(whole.Lower) {
		whole.Lower, whole.Upper = band.Around(x.Mean, x.Lower, x.Upper)
	}
	return whole
}

func (p *prospect) reserves() (predictive, fitted view.Number) {
	return p.claimCost.Times(p.costs.Reserve), p.claimCost.Times(p.costs.FittedReserve)
}

// margin is what the reserve holds beyond the expected cost.
func (p *prospect) margin() view.Number {
	return p.claimCost.Times(p.costs.Reserve - p.costs.Outstanding.Mean)
}
