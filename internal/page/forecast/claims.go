package forecast

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/claims"
	"relkit/internal/engine"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/policy"
)

// claimsProspect is a forecast that was made from an exposure.
type claimsProspect struct {
	*policy.ClaimsForecast
	// cause holds the claims of all the parts.
	cause   *claims.Cause
	parts   *engine.Parts
	options policy.ClaimsOptions
	// unsold is the number of units that still wait.
	unsold float64
}

func (c *claimsProspect) record() *claims.Record { return c.cause.Record() }

func (c *claimsProspect) ledger() *claims.Ledger { return c.cause.Record().Ledger }

// byExposure has a chart treated as a list of claims, if its lots differ or its costs rise.
func byExposure(ctx context.Context, e *engine.Engine, s study.Study) (study.Study, error) {
	m, err := e.Model(ctx, s)
	switch {
	case err != nil:
		return s, err
	case m.Population.Shipments == nil && Inflation.Value(s.Settings) > 0:
		return s, Inflation.Errorf("needs sales and claims lists, or a chart of returns: leave it unset for these data")
	case m.Given && m.Population.LotsDiffer():
		s.Settings.Claims.Lots = "alike" // A life that was typed in holds for every lot.
	case m.Population.LotsDiffer():
		s.ByExposure = true
	}
	s.ByExposure = s.ByExposure || Inflation.Value(s.Settings) > 0
	return s, nil
}

// takesOwnCosts reports a cost column that no typed cost overrides.
func (p *prospect) takesOwnCosts() bool {
	return p.Population.Ledger != nil && p.Population.Ledger.HasCosts() && !warranty.ClaimCost.IsSet(p.Inputs.Settings)
}

func (p *prospect) byPart() bool { return p.claims != nil && p.claims.parts.Fits != nil }

func (p *prospect) predictClaims(ctx context.Context, e *engine.Engine, o policy.ForecastOptions) (err error) {
	set := p.Inputs.Settings.Forecast
	options := policy.ClaimsOptions{Periods: o.Periods, PeriodLength: o.PeriodLength, Warranty: Warranty.Value(p.Inputs.Settings),
		Future: set.Future, FirstFailuresOnly: o.FirstFailuresOnly, OwnCosts: p.takesOwnCosts(), Inflation: p.Inputs.Optional(Inflation),
		Seed: p.Uncertainty.Seed}
	if limit := p.Population.Claims.Record().Terms.DistanceLimit; limit > 0 {
		p.Inputs.NumberOr(study.DistanceLimit, limit)
	}
	p.options = o
	unsold := p.summarise(options)
	made, err := forecastClaims(ctx, e, p.ModelWithDraws, options)
	if errors.Is(err, claims.ErrNoTime) {
		return Inflation.Errorf("is by the year, so it %v: set the unit of the periods", err)
	} else if err != nil {
		return err
	}
	p.claims, p.forecast, p.costs = &claimsProspect{made.ClaimsForecast, made.cause, made.parts, options, unsold}, made.Claims, made.Cost
	return nil
}

func forecastClaims(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws, o policy.ClaimsOptions) (*claimsProspect, error) {
	key := struct {
		model                         engine.ModelKey
		future                        engine.List
		periods                       int
		length, warranty, inflation   float64
		firstOnly, ownCosts, byReport bool
		seed                          uint64
	}{m.ModelKey(), engine.ListOf(o.Future), o.Periods, o.PeriodLength, o.Warranty, o.Inflation, o.FirstFailuresOnly, o.OwnCosts,
		o.ByReport, o.Seed}
	return engine.Remember(ctx, m.Memo, key, func() (c *claimsProspect, err error) {
		c = &claimsProspect{cause: m.Population.Claims.Cause, options: o}
		if c.parts, err = e.Parts(ctx, m); err == nil {
			o.Progress = e.Progress
			c.ClaimsForecast, err = policy.NewClaimsForecast(ctx, c.parts.Lives, o)
		}
		return c, err
	})
}

// summarise describes the fleet, and returns the units in it that still wait.
func (p *prospect) summarise(o policy.ClaimsOptions) float64 {
	record := p.Population.Claims.Record()
	byAge, unsold := record.Scenario(0, claims.Best).Sold()
	fleet := policy.PlannedFleet(o.Future, o.PeriodLength, p.warranty)
	for ticks, units := range byAge {
		age := record.Ledger.Age(ticks)
		fleet = append(fleet, policy.Batch{Units: units, Age: age, Cover: max(p.warranty-age, 0)})
	}
	fleet = append(fleet, policy.Batch{Units: unsold, Cover: p.warranty})
	p.fleet = policy.ForecastOptions{Fleet: fleet, Periods: o.Periods, PeriodLength: o.PeriodLength}.Summary()
	p.fleet.Covered = math.Round(p.fleet.Covered)
	p.fleet.Reach, p.fleet.ReserveReach = min(p.fleet.Reach, p.warranty), min(p.fleet.ReserveReach, p.warranty)
	return unsold
}

// spent returns what some claims cost, in multiples of the claimCost. One without a cost counts at the mean.
func (c *claimsProspect) spent(list []claims.Claim) float64 {
	count, mean := float64(claims.Count(list)), claims.MeanCost(list)
	switch {
	case !c.options.OwnCosts:
		return count
	case math.IsNaN(mean):
		mean = claims.MeanCost(c.ledger().Claims)
	}
	return count * mean
}
