package lifemodel

import (
	"context"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

// subset is the fit of one failure mode, or of one group, with its plotted points.
type subset struct {
	fit.Subset
	positions []empirical.Position
}

// fitSubsets fits each failure mode and each group, in the model's family if that suits so few failures.
func (r *Result) fitSubsets(ctx context.Context) (err error) {
	p, family, options := r.Population, r.Family, r.Population.FitOptions(r.Inputs.Settings)
	if !r.Fitted() || r.Recommended && len(family.Parameters) > 2 {
		family, options.Fixed = dist.WeibullFamily, nil
	}
	fitEach := func(split func(context.Context) ([]fit.Subset, error)) ([]fit.Subset, error) {
		subsets, err := split(ctx)
		if err != nil {
			return nil, err
		}
		return fit.Each(ctx, subsets, family, options)
	}
	modes, groups := []fit.Subset(r.ModeFits), []fit.Subset(nil)
	if modes == nil && p.HasModes() && len(p.Modes) <= engine.MostModes {
		modes, err = fitEach(p.ByMode)
	}
	if err == nil && comparesGroups(p, family) {
		groups, err = fitEach(p.ByGroup)
	}
	if err != nil {
		return err
	}
	r.modes, r.groups = plotted(ctx, modes, options.Ranks), plotted(ctx, groups, options.Ranks)
	for i := 0; i < len(r.groups) && p.OnlyTotals(); i++ {
		r.groups[i].positions = nil
	}
	r.groupTest = sameLife(ctx, p.Sample, groups, family, options)
	return ctx.Err()
}

func comparesGroups(p *engine.Population, family *dist.Family) bool {
	fittable := p.HasLives() || p.OnlyTotals() && family == dist.ExponentialFamily
	return fittable && len(p.Groups) > 1 && len(p.Groups) <= engine.MostGroups
}

// plotted is incomplete if the context ends.
func plotted(ctx context.Context, fits []fit.Subset, rule empirical.RankRule) []subset {
	subsets := make([]subset, len(fits))
	_ = parallel.Each(ctx, len(fits), nil, func(i int) error {
		subsets[i] = subset{fits[i], empirical.PlottingPositions(fits[i].Sample, rule, plottedPoints/2)}
		return nil
	})
	return subsets
}

func sameLife(ctx context.Context, all *life.Sample, groups []fit.Subset, family *dist.Family, options fit.Options) fit.Test {
	fits := numeric.Map(groups, func(g fit.Subset) *fit.Model { return g.Model })
	if len(fits) > 0 && !slices.Contains(fits, nil) {
		if pooled, err := fit.Fit(ctx, all, family, options); err == nil {
			return fit.SameLife(pooled, fits)
		}
	}
	return fit.Test{}
}

func (r *Result) addModes(v *view.View, f view.Formats) {
	if p := r.Population; p.HasModes() && len(p.Modes) > engine.MostModes {
		v.Notef("The %s are too many to fit each alone, which is done for up to %d.", prose.Plural(len(p.Modes), "failure mode"), engine.MostModes)
	}
	if len(r.modes) == 0 {
		return
	}
	v.Tables = append(v.Tables, subsetTable("Failure modes", "Mode", r.modes, f))
	r.addSubsetChart(v, "Modes", "Each failure mode alone", r.modes)
	if r.ModeFits == nil {
		v.Offer("Combine the modes' own fits", func(s *study.Study) { s.Settings.Model.Choose(study.CompetingRisks) })
	}
	if r.Population.Sample.HasIntervals() {
		v.Notef("For each mode, a failure by another mode within an interval is a suspension at its middle.")
	}
}

func (r *Result) addGroups(v *view.View, f view.Formats) {
	if n := len(r.Population.Groups); n > engine.MostGroups {
		v.Warnf("The %s of --by are pooled, since at most %s can be compared. Choose one with --group.",
			prose.Plural(n, "group"), prose.Whole(engine.MostGroups))
	}
	if len(r.groups) == 0 {
		return
	}
	v.Tables = append(v.Tables, subsetTable("Groups", "Group", r.groups, f))
	r.addSubsetChart(v, "Groups", "Each group alone", r.groups)
	outcome := "Cannot tell: not every group has an estimate"
	switch test := r.groupTest; {
	case test.Freedom > 0 && test.P < 0.05:
		outcome = "Yes (likelihood ratio, " + view.Chance(test.P) + ")"
		v.Warnf("The groups have different lives (%s), and this model pools them. Analyse each group alone.", view.Chance(test.P))
	case test.Freedom > 0:
		outcome = "No sign of it (likelihood ratio, " + view.Chance(test.P) + ")"
	}
	v.Details = append(v.Details, view.Finding("Do the groups differ?", outcome))
}

func subsetTable(title, heading string, subsets []subset, f view.Formats) *view.Table {
	return &view.Table{Title: title, Columns: []*view.Column{
		view.Texts(heading, subsets, func(p subset) string { return p.Name }),
		view.Numbers("Failures", view.Count, subsets, func(p subset) float64 { return float64(p.Sample.Failures()) }),
		view.Numbers("Suspensions", view.Count, subsets, func(p subset) float64 { return float64(p.Sample.Suspensions()) }),
		view.Numbers("B10", f.Age, subsets, func(p subset) float64 { return page.OfFit(p.Model, b10Life) }),
		view.Numbers("Mean life", f.Age, subsets, func(p subset) float64 { return page.OfFit(p.Model, page.MeanLife) }),
		view.Texts("Model", subsets, func(p subset) string {
			if p.Model == nil {
				return parametersOrCause(nil, p.Err, f)
			}
			return p.Model.Family.Title + " " + f.Parameters(p.Model.Family, p.Model.Parameters)
		}),
	}}
}

// A chart can tell subsetsShown modes or groups apart, and offers no more than subsetsOffered.
const subsetsShown, subsetsOffered = 6, 40

func (r *Result) addSubsetChart(v *view.View, name, title string, subsets []subset) {
	ages, f := r.ages, r.Formats
	var c *view.Chart
	for i, p := range subsets[:min(len(subsets), subsetsOffered)] {
		if p.Model == nil || len(p.positions) == 0 {
			continue
		}
		if c == nil {
			c = paperChart(name, p.Model.Family, ages, f)
			c.Title = title
		}
		line := view.Series{Name: p.Name, Colour: i, X: f.Age.Column("Age", ages), Hidden: i >= subsetsShown,
			Y: view.Numbers("Share failed", view.Share, ages, func(t float64) float64 { return dist.CDF(p.Model.Life, t) })}
		points := positionSeries(p.Name+" failures", i, p.positions, f)
		points.Hidden = line.Hidden
		c.Series = append(c.Series, line, points)
	}
	if c != nil {
		c.Y.Min, c.Y.Max = paperRange(c.Series)
		v.Charts = append(v.Charts, c)
	}
}
