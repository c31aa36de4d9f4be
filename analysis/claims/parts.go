package claims

import (
	"cmp"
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

// MostParts is the number of parts that are fitted one by one. The rarer ones are fitted together.
const MostParts = 300

// Part returns the cause of the claims of one of the ledger's Parts, or for −1 of those that name none.
func (r *Record) Part(ctx context.Context, part int) (*Cause, error) {
	c := r.newPart(part, slices.DeleteFunc(slices.Clone(r.Covered), func(c Claim) bool { return c.Part != part }))
	c.Lots = r.estimateLots(c.Claims, r.Terms.Lots, falseAlarms, lotStream+c.number)
	c.scatter = r.scatterOf(c.Claims, c.Lots, lotStream+c.number)
	return c, r.complete(ctx, c)
}

func (r *Record) newPart(part int, claims []Claim) *Cause {
	c := &Cause{Name: "(part not recorded)", Claims: claims, Usage: r.All.Usage, number: uint64(part + 2), usageStream: usageStream}
	if part >= 0 {
		c.Name = r.Ledger.Parts[part]
	}
	if limit := r.Terms.DistanceLimit; limit > 0 {
		if own := r.Ledger.estimateUsage(claims, limit, enoughReadings); own != nil {
			c.Usage, c.usageStream = own, usageStream+c.number
		}
	}
	return c
}

// Parts returns a cause for each part with a covered claim. A part whose own lots differ has their levels,
// and the others share those of their claims together. The searches share one chance of a false alarm.
func (r *Record) Parts(ctx context.Context) ([]*Cause, error) {
	lists := make([][]Claim, len(r.Ledger.Parts)+1)
	for _, c := range r.Covered {
		lists[c.Part+1] = append(lists[c.Part+1], c)
	}
	lists = slices.DeleteFunc(lists, func(list []Claim) bool { return len(list) == 0 })
	slices.SortStableFunc(lists, func(a, b []Claim) int { return len(b) - len(a) })
	if len(lists) > MostParts {
		lists = append(lists[:MostParts-1], slices.Concat(lists[MostParts-1:]...))
	}
	const enoughToSearch = 20
	parts := make([]*Cause, len(lists))
	searched := slices.IndexFunc(append(lists, nil), func(list []Claim) bool { return len(list) < enoughToSearch })
	err := parallel.Each(ctx, len(parts), nil, func(i int) error {
		c := r.newPart(lists[i][0].Part, lists[i])
		if c.HasParts() {
			c.Name = "(the rarer parts)"
		}
		// A change of design that is known but not found belongs to the parts together.
		if chance := falseAlarms / 2 / float64(searched); i < searched && r.splitsAlone(c.Claims, chance) {
			c.Lots = r.estimateLots(c.Claims, r.Terms.Lots, chance, lotStream+c.number)
		}
		parts[i] = c
		return nil
	})
	if err != nil {
		return nil, err
	}
	var others []Claim
	for _, c := range parts {
		if c.Lots == nil {
			others = append(others, c.Claims...)
		}
	}
	shared := r.estimateLots(others, r.Terms.Lots, falseAlarms/2, lotStream)
	scatter := r.scatterOf(others, shared, lotStream)
	// Parts with the same lots stand together, and so share an exposure.
	slices.SortStableFunc(parts, func(a, b *Cause) int { return cmp.Compare(a.Lots.streamOrNone(), b.Lots.streamOrNone()) })
	return parts, parallel.Each(ctx, len(parts), nil, func(i int) error {
		if parts[i].Lots == nil {
			parts[i].Lots, parts[i].scatter = shared, scatter
		}
		return r.complete(ctx, parts[i])
	})
}

func (r *Record) splitsAlone(claims []Claim, chance float64) bool {
	return r.Terms.Lots != LotsAlike && slices.Max(r.lotTable(claims).search(make([]int, len(r.Lots)), chance)) > 0
}

func (l *Lots) streamOrNone() uint64 {
	if l == nil {
		return 0
	}
	return l.stream
}

// PartFit is one family, fitted to each part by itself.
type PartFit struct {
	Family *dist.Family
	// Parameters follow the parts.
	Parameters [][]float64
	// Weight is Akaike's, among the families that were tried.
	Weight float64
}

// PartFits are the lives of a record's parts. Each shape is drawn towards that of all claims together, by a normal prior
// of spread ½ on its logarithm, which keeps a part with three claims from ruling the total.
type PartFits struct {
	Parts []*Cause
	// Fits has the recommended family first: the first that was tried, unless another is clearly better.
	Fits []PartFit
}

const borrowedSpread = 0.5

// FitsParts reports a family in which parts can be fitted one by one.
func FitsParts(family *dist.Family) bool {
	return family != nil && family.Pin != nil && len(family.Parameters) <= 2
}

// FitParts fits the Parts of a record in each of some families. All parts share the family, since few have the claims to choose one.
func (r *Record) FitParts(ctx context.Context, parts []*Cause, families ...*dist.Family) (*PartFits, error) {
	if len(families) == 0 || slices.ContainsFunc(families, func(f *dist.Family) bool { return !FitsParts(f) }) {
		return nil, errors.New("parts are fitted in families of one or two parameters")
	}
	prior := shapePrior{r.All.pivot, math.Log(r.All.Rough.Shape), borrowedSpread}
	p, heights := &PartFits{Parts: parts}, make([]float64, len(families))
	for k, family := range families {
		fits := make([]shapeFit, len(parts))
		err := parallel.Each(ctx, len(parts), nil, func(i int) error {
			fits[i] = parts[i].fit(family, prior)
			return nil
		})
		if err != nil {
			return nil, err
		}
		heights[k] = max(numeric.Sum(fits, func(f shapeFit) float64 { return f.height }), -math.MaxFloat64)
		p.Fits = append(p.Fits, PartFit{Family: family, Parameters: numeric.Map(fits, func(f shapeFit) []float64 { return f.parameters })})
	}
	for k, height := range heights {
		p.Fits[k].Weight = math.Exp(height - floats.LogSumExp(heights))
	}
	if best := floats.MaxIdx(heights); heights[best] > heights[0]+1 {
		p.Fits[0], p.Fits[best] = p.Fits[best], p.Fits[0]
	}
	return p, nil
}

// Life returns the best estimate for a part.
func (p *PartFits) Life(part int) dist.Life {
	return p.Fits[0].Family.Member(p.Fits[0].Parameters[part])
}

// Alone returns the fits in the recommended family.
func (p *PartFits) Alone() *PartFits {
	fit := p.Fits[0]
	fit.Weight = 1
	return &PartFits{p.Parts, []PartFit{fit}}
}

// Draws returns equally plausible lives, by part and then by draw. In one draw, all parts have the same family and scenario.
func (p *PartFits) Draws(ctx context.Context, count int, seed uint64, progress func(float64)) ([][]dist.Life, error) {
	lives, drawers := make([][]dist.Life, len(p.Parts)), make([][]drawer, len(p.Parts))
	for i, part := range p.Parts {
		lives[i] = make([]dist.Life, count)
		drawers[i] = numeric.Map(p.Fits, func(f PartFit) drawer { return part.newDrawer(f.Family, f.Parameters[i]) })
	}
	weights := floats.CumSum(make([]float64, len(p.Fits)), numeric.Map(p.Fits, func(f PartFit) float64 { return f.Weight }))
	err := parallel.Each(ctx, min(count, Scenarios), progress, func(index int) error {
		s := p.Parts[0].record.Scenario(seed, index)
		for i, part := range p.Parts {
			exposure, source := part.exposureIn(s), s.source(lifeStream+part.number)
			for draw := index; draw < count; draw += Scenarios {
				family, _ := slices.BinarySearch(weights, (float64(draw)+0.5)/float64(count))
				lives[i][draw] = drawers[i][min(family, len(weights)-1)].draw(exposure, distuv.Gamma{Beta: 1, Src: source}, source.NormFloat64())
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
	d := drawer{life: family.Member(parameters), pivot: c.pivot, claims: floats.Sum(c.counts)}
	d.pliant = c.pliant(d.life)
	mean, spread := d.slope(c.exposure)
	if len(parameters) == 2 {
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
