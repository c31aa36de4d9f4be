package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// proposal is an elliptical distribution to draw coordinates from.
type proposal struct {
	centre     []float64
	covariance *mat.SymDense
	// root is the lower Cholesky factor of the covariance, times a widening.
	root mat.TriDense
}

func newProposal(centre []float64, covariance *mat.SymDense, widen float64) proposal {
	q := proposal{centre: centre, covariance: covariance}
	var factor mat.Cholesky
	if factor.Factorize(covariance) {
		factor.LTo(&q.root)
		q.root.ScaleTri(widen, &q.root)
		return q
	}
	q.root = *mat.NewTriDense(len(centre), mat.Lower, nil)
	for c := range centre {
		q.root.SetTri(c, c, widen*math.Sqrt(covariance.At(c, c)))
	}
	return q
}

// adapted returns the proposal with the moments of weighted particles. The old
// covariance counts as a few particles, in case one has all the weight.
func (q proposal) adapted(particles []particle, weights []float64) proposal {
	k := len(q.centre)
	mean := make([]float64, k)
	for i, p := range particles {
		floats.AddScaled(mean, weights[i], p.u)
	}
	trust := 1 / (1 + 3*floats.Dot(weights, weights))
	covariance := mat.NewSymDense(k, nil)
	covariance.ScaleSym(1-trust, q.covariance)
	offset := mat.NewVecDense(k, nil)
	for i, p := range particles {
		floats.SubTo(offset.RawVector().Data, p.u, mean)
		covariance.SymRankOne(covariance, trust*weights[i], offset)
	}
	return newProposal(mean, covariance, 1)
}

// stretched draws a normal vector, stretches it, and returns its place and its
// squared length.
func (q proposal) stretched(source *rand.Rand, stretch float64) (u []float64, square float64) {
	u = slices.Clone(q.centre)
	for column := range u {
		z := stretch * source.NormFloat64()
		square += z * z
		for row := column; row < len(u); row++ {
			u[row] += q.root.At(row, column) * z
		}
	}
	return u, square
}

// student draws from Student's distribution on 4 degrees of freedom, and returns
// the log of its density up to a constant.
func (q proposal) student(source *rand.Rand) (u []float64, logDensity float64) {
	const freedom = 4
	chiSquare := 2 * (source.ExpFloat64() + source.ExpFloat64())
	u, square := q.stretched(source, math.Sqrt(freedom/chiSquare))
	return u, -float64(freedom+len(u)) / 2 * math.Log1p(square/freedom)
}
