package importers

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// readLife takes a shape or a scale without a family for the Weibull's, and a mean alone for the exponential's.
func (r *partsReader) readLife(p *Part) {
	given := slices.DeleteFunc([]partColumn{"shape", "scale", "mean", "mu", "sigma"}, func(c partColumn) bool {
		return table.Missing(r.columns[c].In(r.row))
	})
	switch name := r.columns["dist"].In(r.row); {
	case !table.Missing(name):
		p.Family = familyCalled(name.Text)
		if p.Family == nil {
			r.reject("dist", "is not a life distribution: write weibull, exponential, gamma, lognormal or loglogistic")
		}
	case len(given) > 0:
		p.Family = cmp.Or(map[partColumn]*dist.Family{"mean": dist.ExponentialFamily, "mu": dist.LognormalFamily}[given[0]], dist.WeibullFamily)
	}
	if p.Family != nil {
		r.readParameters(p, given)
	}
}

// familyCalled goes by the letters and digits of a family's name or title, and returns nil for any other text.
func familyCalled(text string) *dist.Family {
	letters := func(s string) string { return strings.ReplaceAll(words.Fold(s), " ", "") }
	for _, family := range dist.Families() {
		if name := letters(text); name == letters(family.Name) || name == letters(family.Title) {
			return family
		}
	}
	return nil
}

func (r *partsReader) readParameters(p *Part, given []partColumn) {
	p.Parameters = slices.Repeat([]float64{math.NaN()}, len(p.Family.Parameters))
	for _, column := range given {
		x, name := r.number(column), string(column)
		if p.Family == dist.ExponentialFamily && column == "scale" {
			name = "mean"
		}
		i, err := p.Family.Index(name)
		switch {
		case math.IsNaN(x), p.Family == dist.ExponentialFamily && column == "shape" && x == 1:
		case err != nil || !math.IsNaN(p.Parameters[i]):
			names := numeric.Map(p.Family.Parameters, func(p dist.Parameter) string { return p.Name })
			r.reject(column, "does not belong to this life, which takes "+prose.List(names))
		case p.Family.Parameters[i].Check(x) != nil:
			r.reject(column, "cannot be used: "+p.Family.Parameters[i].Check(x).Error())
		default:
			p.Parameters[i] = x
			if column != "shape" && column != "sigma" {
				p.LifeUnit = r.unit(column)
			}
		}
	}
}
