package engine

import (
	"context"
	"slices"

	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/parallel"
)

// The numbers of modes and of groups that are fitted one by one. Each mode takes all
// the units, and each group only its own.
const (
	MostModes  = 40
	MostGroups = 1000
)

// HasModes reports several failure modes, of which none is chosen alone.
func (p *Population) HasModes() bool { return len(p.Modes) > 1 && p.Mode == "" }

// ByMode returns each mode that has a failure, with the others as suspensions. Failures
// of no recorded mode count as one more.
func (p *Population) ByMode(ctx context.Context) ([]fit.Subset, error) {
	return Remember(ctx, p.Memo, p, func() ([]fit.Subset, error) {
		sampleOf := p.sampleOf
		if p.Claims != nil {
			sampleOf = func(part int) (*life.Sample, error) { return p.Claims.sampleOf(ctx, part) }
		}
		subsets, err := subsetsOf(ctx, slices.Concat(p.Modes, []string{"(mode not recorded)"}), sampleOf)
		return slices.DeleteFunc(subsets, func(s fit.Subset) bool { return s.Sample.Failures() == 0 }), err
	})
}

// ByGroup returns each group.
func (p *Population) ByGroup(ctx context.Context) ([]fit.Subset, error) {
	return Remember(ctx, p.Memo, p, func() ([]fit.Subset, error) {
		names := slices.Concat(p.Groups, []string{"(group not recorded)"})
		if c := p.Claims; c != nil {
			return subsetsOf(ctx, names, func(i int) (*life.Sample, error) { return c.OfGroup(noneIfLast(i, names)).Sample() })
		}
		members := make([][]life.Observation, len(names))
		for i := range p.data.Records {
			r := &p.data.Records[i]
			group := (int(r.Group) + len(names)) % len(names) // −1 is the last
			members[group] = append(members[group], p.underMode(r, p.mode))
		}
		return subsetsOf(ctx, names, func(i int) (*life.Sample, error) { return life.NewSample(members[i]) })
	})
}

// subsetsOf leaves out those that make no sample.
func subsetsOf(ctx context.Context, names []string, sample func(i int) (*life.Sample, error)) ([]fit.Subset, error) {
	subsets := make([]fit.Subset, len(names))
	err := parallel.Each(ctx, len(names), nil, func(i int) error {
		subsets[i].Name = names[i]
		subsets[i].Sample, subsets[i].Err = sample(i)
		return nil
	})
	return slices.DeleteFunc(subsets, func(s fit.Subset) bool { return s.Sample == nil }), err
}

// noneIfLast turns the index of the subset that has no label into −1.
func noneIfLast(i int, names []string) int { return (i+1)%len(names) - 1 }
