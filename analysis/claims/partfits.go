package claims

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// PartFit is one family, fitted to each part by itself.
type PartFit struct {
	Family *dist.Family
	// Parameters follow the parts.
	Parameters [][]float64
	// Weight is Akaike's, among the families that were tried.
	Weight float64

	// height is the log-likelihood less the prior's penalties, and heights are the parts' shares of it.
	height  float64
	heights []float64
	// plausible, if not nil, holds equally likely values of the Parameters, which differ in a third one.
	plausible [][][]float64
}

// PartFits are the lives of a record's parts. Each shape is drawn towards that of all claims together, by a normal prior
// of spread ½ on its logarithm, which keeps a part with three claims from ruling the total.
type PartFits struct {
	Parts []*Cause
	// Fits has the recommended family first: the first that was tried, unless another is clearly better.
	Fits  []PartFit
	prior shapePrior
}

const borrowedSpread = 0.5

// FitsParts reports a family in which parts can be fitted one by one.
func FitsParts(family *dist.Family) bool {
	return family != nil && family.Pin != nil && len(family.Parameters) <= 2
}

// FitParts fits the Parts of a record in each of some families. All parts share the family, since few have the claims to choose one.
// The modified Weibull may follow the Weibull. It is kept only if it is much better than the others.
func (r *Record) FitParts(ctx context.Context, parts []*Cause, families ...*dist.Family) (*PartFits, error) {
	p := &PartFits{Parts: parts, prior: shapePrior{r.All.pivot, math.Log(r.All.Rough.Shape), borrowedSpread}}
	for _, family := range families {
		switch {
		case FitsParts(family):
			p.Fits = append(p.Fits, p.fit(ctx, family, make([]float64, len(family.Parameters))))
		case family == dist.ModifiedWeibullFamily && len(p.Fits) > 0 && p.Fits[0].Family == dist.WeibullFamily:
			p.addBathtub(ctx)
		default:
			return nil, errors.New("parts are fitted in families of one or two parameters")
		}
	}
	if len(p.Fits) == 0 {
		return nil, errors.New("parts need a family to be fitted in")
	}
	heights := p.heights()
	for k, height := range heights {
		p.Fits[k].Weight = math.Exp(height - floats.LogSumExp(heights))
	}
	if best := floats.MaxIdx(heights); heights[best] > heights[0]+1 {
		p.Fits[0], p.Fits[best] = p.Fits[best], p.Fits[0]
	}
	return p, ctx.Err()
}

func (p *PartFits) heights() []float64 {
	return numeric.Map(p.Fits, func(f PartFit) float64 { return f.height })
}

// fit holds a third parameter at its start. It is incomplete if the context ends.
func (p *PartFits) fit(ctx context.Context, family *dist.Family, start []float64) PartFit {
	fits := make([]shapeFit, len(p.Parts))
	err := parallel.Each(ctx, len(fits), nil, func(i int) error {
		fits[i] = p.Parts[i].fit(family, slices.Clone(start), p.prior)
		return nil
	})
	if err != nil {
		return PartFit{Family: family}
	}
	heights := numeric.Map(fits, func(f shapeFit) float64 { return f.height })
	return PartFit{Family: family, Parameters: numeric.Map(fits, func(f shapeFit) []float64 { return f.parameters }),
		height: max(floats.Sum(heights), -math.MaxFloat64), heights: heights}
}

// Life returns the best estimate for a part.
func (p *PartFits) Life(part int) dist.Life {
	return p.Parts[part].member(p.Fits[0].Family, p.Fits[0].Parameters[part])
}

// Alone returns the fits in the recommended family.
func (p *PartFits) Alone() *PartFits {
	fit := p.Fits[0]
	fit.Weight = 1
	return &PartFits{Parts: p.Parts, Fits: []PartFit{fit}}
}

// Draws returns equally plausible lives, by part and then by draw. In one draw, all parts have the same family and scenario.
func (p *PartFits) Draws(ctx context.Context, count int, seed uint64, progress func(float64)) ([][]dist.Life, error) {
	lives, drawers := make([][]dist.Life, len(p.Parts)), make([][][]drawer, len(p.Parts))
	for i, part := range p.Parts {
		lives[i] = make([]dist.Life, count)
		drawers[i] = numeric.Map(p.Fits, func(f PartFit) []drawer {
			if f.plausible == nil {
				return []drawer{part.newDrawer(f.Family, f.Parameters[i])}
			}
			return numeric.Map(f.plausible, func(of [][]float64) drawer { return part.newDrawer(f.Family, of[i]) })
		})
	}
	weights := floats.CumSum(make([]float64, len(p.Fits)), numeric.Map(p.Fits, func(f PartFit) float64 { return f.Weight }))
	err := parallel.Each(ctx, min(count, Scenarios), progress, func(index int) error {
		s := p.Parts[0].record.Scenario(seed, index)
		for i, part := range p.Parts {
			exposure, source := part.exposureIn(s), s.source(lifeStream+part.number)
			for draw := index; draw < count; draw += Scenarios {
				family, _ := slices.BinarySearch(weights, (float64(draw)+0.5)/float64(count))
				choices := drawers[i][min(family, len(weights)-1)]
				lives[i][draw] = choices[draw%len(choices)].draw(exposure, distuv.Gamma{Beta: 1, Src: source}, source.NormFloat64())
			}
		}
		return nil
	})
	return lives, err
}

// drawer draws the log of a life's shape from a normal, and its level from a gamma.
type drawer struct {
	*pliant
	life                               dist.Life
	pivot, claims, meanSlope, variance float64
}

func (c *Cause) newDrawer(family *dist.Family, parameters []float64) drawer {
	d := drawer{life: c.member(family, parameters), pivot: c.pivot, claims: floats.Sum(c.counts)}
	d.pliant = c.pliant(d.life)
	mean, spread := d.slope(c.exposure)
	if len(parameters) > 1 {
		d.meanSlope, d.variance = mean, 1/(d.claims*spread+1/(borrowedSpread*borrowedSpread))
	}
	return d
}

func (d drawer) draw(exposure []float64, count distuv.Gamma, normal float64) dist.Life {
	moved, _ := d.slope(exposure)
	power := math.Exp(withinOne(d.variance*d.claims*(d.meanSlope-moved)) + math.Sqrt(d.variance)*normal)
	count.Alpha = d.claims
	return dist.Bent(d.life, d.pivot, count.Rand()/max(d.expected(exposure, power), 1e-9), power)
}

// member follows a bathtub for half as long again as the data reach, and keeps it from running away after that.
func (c *Cause) member(family *dist.Family, parameters []float64) dist.Life {
	if family == dist.ModifiedWeibullFamily {
		return dist.Capped(family.Member(parameters), 1.5*c.record.Ages.End())
	}
	return family.Member(parameters)
}
