package study

import (
	"context"
	"fmt"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/parallel"
)

var partsStage = stage{"parts", 6}

// The numbers of modes and of groups that are fitted one by one. Each mode takes all
// the units, and each group only its own.
const (
	MostModes  = 40
	MostGroups = 1000
)

// Part is the fit of one failure mode, or of one group.
type Part struct {
	Name   string
	Sample *life.Sample
	// Fit is nil if there is no estimate, and Err then says why.
	Fit       *fit.Model
	Err       error
	Positions []empirical.Position
}

// Failures returns the number of the part's units that failed.
func (p Part) Failures() int {
	if p.Sample == nil {
		return 0
	}
	return p.Sample.Failures()
}

// modes fits each failure mode, with the others as suspensions. Failures of no
// recorded mode count as one more.
func (e *Engine) modes(ctx context.Context, u *Selection, family *dist.Family, options fit.Options) ([]Part, error) {
	return remember(ctx, e, partsStage, keyOf(u, "modes", family.Name, options), func() ([]Part, error) {
		names := slices.Concat(u.Data.Modes, []string{"(mode not recorded)"})
		parts, err := fitParts(ctx, names, family, options, u.sampleOf)
		return slices.DeleteFunc(parts, func(p Part) bool { return p.Failures() == 0 }), err
	})
}

// groups fits each group.
func (e *Engine) groups(ctx context.Context, u *Selection, family *dist.Family, options fit.Options) ([]Part, error) {
	return remember(ctx, e, partsStage, keyOf(u, "groups", family.Name, options), func() ([]Part, error) {
		names := slices.Concat(u.Data.Groups, []string{"(group not recorded)"})
		members := make([][]life.Observation, len(names))
		for i := range u.Data.Records {
			r := &u.Data.Records[i]
			group := (int(r.Group) + len(names)) % len(names) // −1 is the last
			members[group] = append(members[group], u.underMode(r, u.Mode))
		}
		parts, err := fitParts(ctx, names, family, options, func(i int) (*life.Sample, error) { return life.NewSample(members[i]) })
		return slices.DeleteFunc(parts, func(p Part) bool { return p.Sample == nil }), err
	})
}

func fitParts(ctx context.Context, names []string, family *dist.Family, options fit.Options, sample func(i int) (*life.Sample, error)) ([]Part, error) {
	parts := make([]Part, len(names))
	err := parallel.Each(ctx, len(parts), nil, func(i int) error {
		p := &parts[i]
		p.Name = names[i]
		if p.Sample, p.Err = sample(i); p.Err == nil {
			p.Fit, p.Err = fit.Fit(ctx, p.Sample, family, options)
			p.Positions = empirical.PlottingPositions(p.Sample, options.Ranks, plottedPoints/2)
		}
		return nil
	})
	return parts, err
}

// combineModes gives each mode a Weibull, or an exponential where its failures
// cannot fix a shape.
func (e *Engine) combineModes(ctx context.Context, s Study, m *Model, options fit.Options) error {
	u, err := e.lives(ctx, s, "combining failure modes")
	if err != nil {
		return err
	}
	if n := len(u.Data.Modes); n < 2 || n > MostModes || u.Mode >= 0 || u.Sample.Failures() == 0 {
		return &NeedError{Example: "competing-modes",
			Need: fmt.Sprintf("combining failure modes needs a column with 2 to %d modes, and none of them chosen alone", MostModes)}
	}
	modes, err := e.modes(ctx, u, dist.WeibullFamily, options)
	if err != nil {
		return err
	}
	m.Origin, m.Title, m.Modes = ByModes, "Failure modes combined", slices.Clone(modes)
	var combined dist.CompetingRisks
	for i := range m.Modes {
		mode := &m.Modes[i]
		if mode.Fit == nil {
			if mode.Fit, mode.Err = fit.Fit(ctx, mode.Sample, dist.ExponentialFamily, fit.Options{}); mode.Err != nil {
				return fmt.Errorf("failure mode %q: %w", mode.Name, mode.Err)
			}
		}
		combined = append(combined, mode.Fit.Life)
	}
	m.Life = combined
	return nil
}
