package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// claimsRecord is the record of a study's sales and claims, or of its chart of returns.
type claimsRecord struct {
	*claims.Record
	// inUse is false for a chart whose lots were only searched.
	inUse bool
	// foundLimit says that the distance limit was not given as that of the lists.
	foundLimit bool
}

// Claims are the chosen claims of a record.
type Claims struct {
	*claims.Cause
	record *claimsRecord
	// ApparentEnd, if above 0, is an age after which they all but stop.
	ApparentEnd float64
}

// claimsRecord returns nil for data that are no returns, and for a chart that needs no correction.
func (r *Records) claimsRecord(ctx context.Context, s study.Study) (*claimsRecord, error) {
	if r.Shipments == nil {
		return nil, nil
	}
	terms, err := claimsTerms(s.Settings)
	if err != nil {
		return nil, err
	}
	asked := askedOfChart(s.Settings)
	inUse, repeats := r.Ledger != nil || asked != nil || s.ByExposure, s.Settings.Forecast.RepeatsInChart
	terms.Recorded = r.recorded(s.Settings)
	if !inUse && terms.Lots == claims.LotsAlike {
		return nil, nil
	}
	if terms.DistanceLimit == 0 && r.Ledger != nil {
		if terms.DistanceLimit, err = r.likelyLimit(ctx, s.Settings); err != nil {
			return nil, err
		}
	}
	found := terms.DistanceLimit > 0 && !study.DistanceLimit.IsSet(s.Settings)
	record, err := Remember(ctx, r.Memo, Key(Key(terms, found), Key(inUse, repeats)), func() (*claimsRecord, error) {
		return r.newClaimsRecord(ctx, terms, claimsRecord{inUse: inUse, foundLimit: found}, repeats)
	})
	if faulty := err == nil && (record.inUse || record.All.Lots != nil); !inUse && !faulty {
		return nil, ctx.Err() // The chart stands as it is.
	}
	return record, refusal(err, terms, asked)
}

// recorded returns the age at which a ledger's claims end, or 0. A chart has been cut already.
func (r *Records) recorded(s study.Settings) float64 {
	switch warranty := s.Forecast.Warranty; {
	case r.Ledger == nil:
		return 0
	case r.RecordedUntil == 0 && warranty != nil && study.Positive.Holds(*warranty):
		return *warranty
	}
	return r.RecordedUntil
}

func claimsTerms(s study.Settings) (terms claims.Terms, err error) {
	for _, f := range study.ClaimsFields {
		if err := f.Validate(s); err != nil {
			return terms, err
		}
	}
	terms = claims.Terms{DistanceLimit: study.DistanceLimit.Value(s), Delay: study.Delay.Value(s), Wait: study.Wait.Value(s),
		Lots: study.Lots.In(s).Meaning, Season: study.Season.On(s)}
	if study.Usage.IsSet(s) {
		terms.Usage = claims.Usage{Median: study.Usage.Value(s), Sigma: study.UsageSigma.Value(s)}
	}
	terms.DesignChange, err = study.DesignChange.Date(s)
	return terms, err
}

// askedOfChart returns the first setting that a plain chart could not allow for, or nil.
func askedOfChart(s study.Settings) *study.Field {
	if rule := study.Lots.In(s).Meaning; rule == claims.LotsSteps || rule == claims.LotsDrift {
		return study.Lots.Field
	}
	return cmp.Or(slices.DeleteFunc([]*study.Field{study.DistanceLimit, study.DesignChange, study.Season, study.Delay, study.Wait},
		func(f *study.Field) bool { return !f.IsSet(s) || f.Kind() == study.NumberField && f.Value(s) == 0 })...)
}

var errRagged = errors.New("needs every lot to be followed to the chart's last period, or to one age: fill in the missing returns")

// likelyLimit returns the distance at which the odometers stop, or else the one being costed if they stay within it, or 0.
func (r *Records) likelyLimit(ctx context.Context, s study.Settings) (float64, error) {
	limit, err := Remember(ctx, r.Memo, r.Ledger, func() (float64, error) { return r.Ledger.ApparentLimit(), nil })
	costed := s.Warranty.DistanceLimit
	if limit > 0 || costed == nil || !study.Positive.Holds(*costed) || !r.Ledger.HasDistances() {
		return limit, err
	}
	if slices.ContainsFunc(r.Ledger.Claims, func(c claims.Claim) bool { return c.Distance > *costed }) {
		return 0, err
	}
	return *costed, err
}

// newClaimsRecord completes one that says only how it came about.
func (r *Records) newClaimsRecord(ctx context.Context, terms claims.Terms, made claimsRecord, repeats bool) (_ *claimsRecord, err error) {
	ledger := r.Ledger
	if ledger == nil {
		ledger = claims.FromShipments(r.Shipments)
	}
	if ledger == nil {
		return nil, errRagged
	}
	if repeats {
		ledger = new(*ledger)
		ledger.FirstFailures = false
	}
	made.Record, err = claims.NewRecord(ctx, ledger, terms)
	if errors.Is(err, claims.ErrNoUsage) && made.foundLimit {
		made.foundLimit, terms.DistanceLimit = false, 0
		made.Record, err = claims.NewRecord(ctx, ledger, terms)
	}
	made.inUse = made.inUse || err == nil && made.StartsLate
	return &made, err
}

// refusal lays an error at the setting that caused it.
func refusal(err error, terms claims.Terms, asked *study.Field) error {
	switch {
	case errors.Is(err, claims.ErrNoUsage):
		return study.DistanceLimit.Errorf("%v: check the limit, or give the distance a year (--usage)", err)
	case errors.Is(err, claims.ErrNoTime) && terms.DistanceLimit > 0:
		return study.DistanceLimit.Errorf("%v: set the unit of the periods", err)
	case errors.Is(err, claims.ErrLongLag) && terms.Delay > terms.Wait:
		return study.Delay.Errorf("%v: give it in the unit of the ages, and not in days", err)
	case errors.Is(err, claims.ErrLongLag):
		return study.Wait.Errorf("%v: give it in the unit of the ages, and not in days", err)
	case errors.Is(err, claims.ErrNoSaleDates):
		return study.Wait.Errorf("%v: add that date, or leave the wait out", err)
	case errors.Is(err, claims.ErrNoMonths), errors.Is(err, claims.ErrShortRecord):
		return study.Season.Errorf("%v: turn it off", err)
	case errors.Is(err, errRagged):
		return cmp.Or(asked, study.Lots.Field).Errorf("%v", err)
	}
	return err
}

// expose makes the population from a record.
func (p *Population) expose(ctx context.Context, record *claimsRecord) (err error) {
	c := &Claims{Cause: record.All, record: record}
	if p.mode != allModes {
		if c.Cause, err = record.Part(ctx, p.mode); err != nil {
			return err
		}
	}
	if p.Sample, err = c.Sample(); err != nil {
		return err
	}
	if p.Ledger != nil {
		const significance = 1e-3
		c.ApparentEnd = math.Round(empirical.NewIncidence(slices.Values(p.Sample.Observations())).RecordEnd(significance))
	}
	p.Claims, p.InService = c, sync.OnceValue(c.inService)
	return nil
}

// sampleOf takes an index one past the last for the claims that name no part.
func (c *Claims) sampleOf(ctx context.Context, part int) (*life.Sample, error) {
	if part == len(c.record.Ledger.Parts) {
		part = -1
	}
	cause, err := c.record.Part(ctx, part)
	if err != nil {
		return nil, err
	}
	return cause.Sample()
}

// inService takes each unit's part to be as old as the unit.
func (c *Claims) inService() (fleet []policy.Cohort) {
	byAge, _ := c.record.Scenario(0, claims.Best).Sold()
	sold, placed := 0.0, 0
	for ticks, units := range byAge {
		sold += units
		if n := int(math.Round(sold)) - placed; n > 0 {
			fleet, placed = append(fleet, policy.Cohort{Age: c.record.Ledger.Age(ticks), Positions: n}), placed+n
		}
	}
	return fleet
}

func (c *Claims) unclaimed() int {
	claimed, l := map[int]bool{}, c.record.Ledger
	units := numeric.Sum(c.Claims, func(claim claims.Claim) int {
		if claimed[claim.Unit] && claim.Unit >= 0 {
			return 0
		}
		claimed[claim.Unit] = true
		return claim.Count
	})
	return max(int(math.Round(l.Shipped(l.AsOf)))-units, 0)
}

// LotsDiffer reports a chart whose lots differ, although its Sample takes them to be alike.
func (p *Population) LotsDiffer() bool { return p.pooledLots != nil }

// bent adds the uncertainty of the corrections to draws of the life. The population may be nil.
func (p *Population) bent(ctx context.Context, lives []dist.Life, seed uint64) ([]dist.Life, error) {
	if len(lives) == 0 || p == nil || p.Claims == nil || !p.Claims.Uncertain() {
		return lives, nil
	}
	bends, err := Remember(ctx, p.Memo, Key(p, seed), func() ([]claims.Bend, error) { return p.Claims.Bends(ctx, seed) })
	if err != nil {
		return nil, err
	}
	bent := make([]dist.Life, len(lives))
	for i, l := range lives {
		bent[i] = bends[i%len(bends)].Of(l)
	}
	return bent, nil
}

func (p *Population) widened(ctx context.Context, draws fit.Draws, seed uint64) (_ *fit.Draws, err error) {
	if draws.Lives, err = p.bent(ctx, draws.Lives, seed); err == nil && draws.LongRun != nil {
		draws.LongRun, err = p.widened(ctx, *draws.LongRun, seed)
	}
	return &draws, err
}

// Earlier returns a model of claims as it would have been made at an earlier tick, from what had been reported by then.
func (e *Engine) Earlier(ctx context.Context, m ModelWithDraws, tick int) (ModelWithDraws, error) {
	model, err := Remember(ctx, m.Memo, Key(m.Model, tick), func() (_ *Model, err error) {
		then, earlier := *m.Population.Claims.record, *m.Model
		if then.Record, err = claims.NewRecord(ctx, then.Ledger.At(tick), then.Terms); err != nil {
			return nil, refusal(err, m.Population.Claims.record.Terms, nil)
		}
		if earlier.Population, err = m.Population.population(ctx, m.Population.mode, &then); err != nil || m.Given {
			return &earlier, err
		}
		return earlier.withLife(ctx, earlier.request(m.Inputs.Settings))
	})
	if err == nil {
		err = e.Redraw(ctx, &m, model)
	}
	return m, err
}
