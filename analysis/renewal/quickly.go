package renewal

import (
	"math"
	"sync"

	"relkit/analysis/dist"
	"relkit/analysis/renewal/internal/laplace"
	"relkit/analysis/renewal/internal/quick"
)

// suitsQuick reports whether package quick may be tried, as it may for most draws.
func (o Options) suitsQuick() bool {
	return o.tolerance() >= laplace.RoughFrom && o.Discount == 0 && o.Start.validate() == nil
}

// meanQuickly takes M from package quick wherever that meets the tolerance, and the rest from a slower solver.
func meanQuickly(life dist.Continuous, horizon float64, o Options, slowly func() (Function, error)) (Function, error) {
	var s *quick.Solution
	if o.suitsQuick() && o.MeanOnly {
		s = (&quick.Problem{Life: life, Horizon: horizon, Tolerance: o.tolerance()}).Mean(quick.Start(o.Start))
	}
	if s == nil {
		return slowly()
	}
	slowly = sync.OnceValues(slowly)
	// With so few lives in the horizon, only a cancellation can stop the slower solver.
	return &solution{horizon: horizon, until: horizon,
		at: func(t float64) (m, v, bound float64) {
			m, ok := s.M(t)
			bound = o.tolerance()*m + quick.Floor
			if !ok {
				if f, err := slowly(); err == nil {
					p := f.At(t)
					m, bound = p.M, p.Error
				}
			}
			return m, math.NaN(), bound
		},
		slope: func(t float64) float64 {
			f, _ := slowly()
			return Rate(f, t)
		},
	}, nil
}

// countsQuickly is meanQuickly for the counts.
func countsQuickly(life dist.Continuous, horizon, tolerance float64, slower func() (counterFrom, error)) counterFrom {
	slower = sync.OnceValues(slower)
	problem := &quick.Problem{Life: life, Horizon: horizon, Tolerance: tolerance}
	return func(start Start) (counter, error) {
		slowly := sync.OnceValues(func() (counter, error) {
			from, err := slower()
			if err != nil {
				return nil, err
			}
			return from(start)
		})
		var s *quick.Solution
		if (Options{Tolerance: tolerance, Start: start}).suitsQuick() {
			s = problem.Counts(quick.Start(start))
		}
		if s == nil {
			return slowly()
		}
		return func(t float64) (int, []float64) {
			probability, ok := s.Count(t)
			if !ok {
				if at, err := slowly(); err == nil {
					return at(t)
				}
			}
			return 0, probability
		}, nil
	}
}
