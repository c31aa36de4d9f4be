package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"relkit/internal/base/numeric"
)

// surface is the log-likelihood around its maximum, from which every range comes.
type surface struct {
	*space
	// height is the log-likelihood less its maximum.
	height objective
	centre []float64
	// covariance is the inverse of the observed information. Where that does
	// not exist, regular is false and it holds only a scale for searching.
	covariance *mat.SymDense
	regular    bool
}

// surface returns nil if nothing was estimated.
func (m *Model) surface() *surface {
	m.once.Do(func() {
		if m.Estimated() > 0 {
			m.around = newSurface(m.problem, newSpace(m.Family, m.fixed, m.problem.brief), m.likeliest)
		}
	})
	return m.around
}

func newSurface(p *problem, s *space, parameters []float64) *surface {
	centre, bounds := s.coordinates(parameters), s.box()
	brief := p.objective(s, p.brief)
	// Condensing moves the peak a little; the tilt moves it back.
	tilt := make([]float64, len(centre))
	top := brief(centre, tilt)
	all := make([]int, len(centre))
	for c := range centre {
		all[c] = c
		if centre[c] <= bounds.lower[c] {
			tilt[c] = 0
		}
	}
	height := func(u, gradient []float64) float64 {
		value := brief(u, gradient) - top
		for c := range u {
			value -= tilt[c] * (u[c] - centre[c])
		}
		if gradient != nil {
			floats.Sub(gradient, tilt)
		}
		return value
	}
	curved := height
	if len(p.whole.spans) > condenseAbove {
		curved = p.objective(s, p.whole)
	}
	covariance, regular := invertInformation(centralInformation(curved, centre, all))
	return &surface{s, height, centre, covariance, regular}
}

func invertInformation(information *mat.SymDense) (covariance *mat.SymDense, regular bool) {
	k := information.SymmetricDim()
	covariance = mat.NewSymDense(k, nil)
	var factor mat.Cholesky
	if numeric.Finite(mat.Sum(information)) && factor.Factorize(information) && factor.InverseTo(covariance) == nil {
		return covariance, true
	}
	covariance.Zero()
	for c := range k {
		covariance.SetSym(c, c, 1)
		if curvature := math.Abs(information.At(c, c)); curvature > 1 && numeric.Finite(curvature) {
			covariance.SetSym(c, c, 1/curvature)
		}
	}
	return covariance, false
}

// spread returns the delta-method standard error of a function of the coordinates.
func (s *surface) spread(g func(u []float64) float64) float64 {
	gradient := mat.NewVecDense(len(s.centre), nil)
	differentiate(g, s.centre, gradient.RawVector().Data)
	return math.Sqrt(mat.Inner(gradient, s.covariance, gradient))
}
