package renewal

import (
	"math"

	"relkit/analysis/renewal/internal/lattice"
)

// solution makes a Function of what a solver gives within (0, until].
type solution struct {
	at func(t float64) (m, v, bound float64)
	// slope is nil if M has none.
	slope func(t float64) float64
	// until is the horizon, or as far past it as rounding may put a time.
	horizon, until float64
	// startVariance is V at time 0: NaN for a method that gives no V.
	startVariance float64
}

// onGrid returns a solution that has yet to take its values from a lattice.
func onGrid(horizon float64) *solution {
	return &solution{horizon: horizon, until: horizon * lattice.Slack}
}

func (s *solution) withoutVariance() *solution {
	s.startVariance = math.NaN()
	return s
}

func (s *solution) take(f lattice.Function, err error) (Function, error) {
	if err != nil {
		return nil, err
	}
	s.at = f.At
	return s, nil
}

func (s *solution) Horizon() float64 { return s.horizon }

func (s *solution) At(t float64) Point {
	switch {
	case t <= 0:
		return Point{T: t, V: s.startVariance}
	case t <= s.until:
		m, v, bound := s.at(t)
		return Point{t, m, v, bound}
	}
	return Point{T: t, M: math.NaN(), V: math.NaN()}
}

// Rate returns the renewal density M′(t), the expected failures per unit of
// time, discounted if the function is. It is NaN outside (0, Horizon()] and for
// a function that has none, such as a staircase.
func Rate(f Function, t float64) float64 {
	if smooth, ok := f.(interface{ rate(t float64) float64 }); ok && t > 0 && t <= f.Horizon() {
		return smooth.rate(t)
	}
	return math.NaN()
}

func (s *solution) rate(t float64) float64 {
	if s.slope == nil {
		return math.NaN()
	}
	return s.slope(t)
}
