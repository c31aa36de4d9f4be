package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/analysis/snapshot"
	"relkit/importers"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// Population is the units that a study analyses. A page that rests on lives sees no more of the data.
type Population struct {
	*Records
	// Sample has the failures of other modes than Mode as suspensions.
	Sample *life.Sample
	// Mode is the chosen one as the data spell it, or empty for all.
	Mode string
	// InService returns the items now running, by ascending age.
	InService func() []policy.Cohort
	// Claims is nil unless the Sample is made from an exposure, and then counts no real units.
	Claims *Claims

	// mode indexes Modes, or is allModes.
	mode int
	// pooledLots is nil unless the Sample takes lots to be alike that are not.
	pooledLots *claimsRecord
}

const allModes = -1

// Population returns the units of the chosen group, under the chosen mode.
func (e *Engine) Population(ctx context.Context, s study.Study) (*Population, error) {
	records, err := e.Records(ctx, s)
	if err != nil {
		return nil, err
	}
	mode, err := findMode(records.Modes, s.Settings.Model.Mode)
	if err != nil {
		return nil, err
	}
	record, err := records.claimsRecord(ctx, s)
	if err != nil {
		return nil, err
	}
	return records.population(ctx, mode, record)
}

// population takes a record if the lives are to come from its exposure.
func (r *Records) population(ctx context.Context, mode int, record *claimsRecord) (*Population, error) {
	return Remember(ctx, r.Memo, Key(mode, record), func() (p *Population, err error) {
		p = &Population{Records: r, mode: mode, InService: sync.OnceValue(r.inService)}
		if mode != allModes {
			p.Mode = r.Modes[mode]
		}
		if record != nil && record.inUse {
			return p, p.expose(ctx, record)
		}
		p.pooledLots = record
		p.Sample, err = r.sampleOf(mode)
		return p, err
	})
}

// Counts returns the numbers of failures and of suspensions. For claims, the second is that of the units without one.
func (p *Population) Counts() (failures, suspensions int) {
	if p.Claims == nil {
		return p.Sample.Failures(), p.Sample.Suspensions()
	}
	return p.Claims.Count(), p.Claims.unclaimed()
}

// Lives is Population for a purpose that needs the ages at which units failed.
func (e *Engine) Lives(ctx context.Context, s study.Study, purpose string) (*Population, error) {
	if s.Book == nil {
		return nil, needData(purpose)
	}
	p, err := e.Population(ctx, s)
	if err != nil {
		return nil, err
	}
	return p, p.needLives(purpose)
}

// needLives refuses a snapshot, totals, and a nil population.
func (p *Population) needLives(purpose string) error {
	switch {
	case p == nil:
		return needData(purpose)
	case p.Recurrent():
		return &study.NeedError{Example: "pumps",
			Need: purpose + " needs the ages at which units failed, and a snapshot has none: use a fitted life model"}
	case p.OnlyTotals():
		return &study.NeedError{Example: "pumps",
			Need: purpose + " needs the ages at which units failed, and totals give only a constant rate: use the exponential"}
	}
	return nil
}

func findMode(labels []string, label string) (int, error) {
	tidy := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	i := slices.IndexFunc(labels, func(l string) bool { return strings.EqualFold(tidy(l), tidy(label)) })
	switch {
	case label == "":
		return allModes, nil
	case len(labels) == 0:
		return 0, fmt.Errorf("the data have no failure mode column, so %q cannot be chosen: name the column that holds it", label)
	case i < 0:
		return 0, fmt.Errorf("the data have no failure mode %q: use one of %s", label, strings.Join(labels[:min(len(labels), 20)], ", "))
	}
	return i, nil
}

// sampleOf returns all units, with failures of other modes than one as suspensions.
func (r *Records) sampleOf(mode int) (*life.Sample, error) {
	if r.Recurrent() {
		return snapshot.NewSample(r.Recurrences)
	}
	return life.Collect(len(r.data.Records), func(i int) life.Observation { return r.underMode(&r.data.Records[i], mode) })
}

// underMode takes an index one past the last for failures with no mode.
func (r *Records) underMode(record *importers.Record, mode int) life.Observation {
	if mode == allModes || int(record.Mode) == mode || record.Mode < 0 && mode == len(r.Modes) {
		return record.Observation
	}
	return record.Suspend()
}

// inService leaves out units that failed by another mode.
func (r *Records) inService() (fleet []policy.Cohort) {
	if len(r.Histories) > 0 {
		return policy.InService(r.Histories)
	}
	if r.OnlyTotals() {
		return nil
	}
	// Outlasting has the real ages of those suspended at the end of the record.
	for _, o := range r.data.Records {
		if o.Kind() == life.Suspension && o.Count > 0 && o.Start != r.RecordedUntil {
			fleet = append(fleet, policy.Cohort{Age: o.Start, Positions: o.Count})
		}
	}
	for _, o := range r.data.Outlasting {
		fleet = append(fleet, policy.Cohort{Age: o.Start, Positions: o.Count})
	}
	return policy.ByAge(fleet)
}

// Remarks adds the choice of mode to those of the Records.
func (p *Population) Remarks() *view.View {
	v := p.Records.Remarks()
	p.addClaimsRemarks(v)
	if p.Mode != "" && p.Claims != nil {
		v.Notef("Only the claims on %q are analysed.", p.Mode)
	} else if p.Mode != "" {
		v.Notef("Only the failure mode %q is analysed; failures of other modes count as suspensions.", p.Mode)
	}
	return v
}

// Estimate returns the Kaplan-Meier estimate, or Turnbull's for interval data.
func (p *Population) Estimate(ctx context.Context) (*empirical.Curve, error) {
	return Remember(ctx, p.Memo, p, func() (*empirical.Curve, error) { return empirical.Estimate(p.Sample) })
}

// FitOptions returns the way to fit the population, which may be nil.
func (p *Population) FitOptions(s study.Settings) fit.Options {
	options := s.FitOptions()
	options.Recurrence = p != nil && p.Recurrent()
	if p != nil && p.OnlyTotals() {
		options.Method = study.Settings{}.FitOptions().Method // There are no points to draw a line through.
	}
	return options
}

// fitKey is fit.Options in a key.
type fitKey struct {
	method     fit.Method
	ranks      empirical.RankRule
	fixed      List
	population *Population
}

func (p *Population) key(o fit.Options) fitKey { return fitKey{o.Method, o.Ranks, ListOf(o.Fixed), p} }

// Ranking returns every family's fit, with no parameter fixed.
func (p *Population) Ranking(ctx context.Context, s study.Settings) (*fit.Ranking, error) {
	return p.rank(ctx, p.FitOptions(s), dist.Families())
}

func (p *Population) rank(ctx context.Context, options fit.Options, families []*dist.Family) (*fit.Ranking, error) {
	options.Fixed = nil
	return Remember(ctx, p.Memo, Key(p.key(options), len(families)), func() (*fit.Ranking, error) {
		if !p.OnlyTotals() {
			return fit.RankAmong(ctx, p.Sample, families, options)
		}
		m, err := fit.Fit(ctx, p.Sample, dist.ExponentialFamily, options)
		return &fit.Ranking{Candidates: []fit.Candidate{{Family: dist.ExponentialFamily, Model: m, Err: err}}, Recommended: m}, ctx.Err()
	})
}
