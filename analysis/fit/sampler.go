package fit

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// sampler draws coordinates in proportion to a density, by importance sampling from a
// Student distribution that adapts. It starts from a centre and a covariance.
type sampler struct {
	logDensity func(u []float64) float64
	centre     []float64
	covariance *mat.SymDense
	bounds     box
	options    DrawOptions
	// stream numbers the random sources already used.
	stream int
}

var errNoDensity = errors.New("its uncertainty cannot be simulated from so little data")

// rounds are the numbers of particles that a sampler weighs in turn.
type rounds [3]int

func roundsAlone(count int) rounds { return rounds{500, 1000, max(2*count, 1000)} }

// roundsInPool are fewer, for draws that are only a part of all.
func roundsInPool(count, coordinates int) rounds {
	return rounds{50 * coordinates, 100 * coordinates, max(2*count, 100*coordinates)}
}

// at returns the particle at a place.
func (s *sampler) at(u []float64) particle {
	if s.bounds.holds(u) {
		if value := s.logDensity(u); numeric.Finite(value) {
			return particle{u, value}
		}
	}
	return particle{u, math.Inf(-1)}
}

// particle is a place with the log of its density.
type particle struct {
	u          []float64
	logDensity float64
}

func (s *sampler) sample(ctx context.Context, rounds rounds) ([][]float64, error) {
	count := s.options.Count
	q := newProposal(s.centre, s.tamedCovariance(), 1.3)
	var particles []particle
	var weights []float64
	for round, n := range rounds {
		if round > 0 {
			q = q.adapted(particles, weights)
		}
		var err error
		if particles, weights, err = s.weigh(ctx, q, n); err != nil {
			return nil, err
		}
		s.report(float64(round+1) / 4)
	}
	chosen := resample(particles, weights, max(count, 100), s.source())
	if effective := 1 / floats.Dot(weights, weights); effective < 0.3*float64(len(weights)) {
		if err := s.separate(ctx, chosen); err != nil {
			return nil, err
		}
	}
	return numeric.Map(chosen[:count], func(p particle) []float64 { return p.u }), nil
}

// tamedCovariance shrinks the directions in which the peak is nearly level.
func (s *sampler) tamedCovariance() *mat.SymDense {
	k := len(s.centre)
	tamed := mat.NewSymDense(k, nil)
	shrink := func(c int) float64 { return 1 / math.Sqrt(max(s.covariance.At(c, c)/4, 1)) }
	for a := range k {
		for b := range a + 1 {
			tamed.SetSym(a, b, s.covariance.At(a, b)*shrink(a)*shrink(b))
		}
	}
	return tamed
}

func (s *sampler) report(done float64) {
	if s.options.Progress != nil {
		s.options.Progress(done)
	}
}

func (s *sampler) source() *rand.Rand {
	s.stream++
	return parallel.Source(s.options.Seed, s.stream)
}

// each gives n pieces of work their own random sources.
func (s *sampler) each(ctx context.Context, n int, work func(i int, source *rand.Rand)) error {
	const batch = 50
	batches, first := (n+batch-1)/batch, s.stream+1
	s.stream += batches
	return parallel.Each(ctx, batches, nil, func(b int) error {
		source := parallel.Source(s.options.Seed, first+b)
		for i := b * batch; i < min((b+1)*batch, n); i++ {
			work(i, source)
		}
		return nil
	})
}

// weigh draws n particles from q, and returns them with weights that sum to 1.
func (s *sampler) weigh(ctx context.Context, q proposal, n int) ([]particle, []float64, error) {
	particles, weights := make([]particle, n), make([]float64, n)
	err := s.each(ctx, n, func(i int, source *rand.Rand) {
		u, logProposal := q.student(source)
		particles[i] = s.at(u)
		weights[i] = particles[i].logDensity - logProposal
	})
	if err != nil {
		return nil, nil, err
	}
	total := floats.LogSumExp(weights)
	if !numeric.Finite(total) {
		return nil, nil, errNoDensity
	}
	for i := range weights {
		weights[i] = math.Exp(weights[i] - total)
	}
	return particles, weights, nil
}

// resample picks n particles systematically by weight, in random order.
func resample(particles []particle, weights []float64, n int, source *rand.Rand) []particle {
	chosen := make([]particle, 0, n)
	next, sum := source.Float64()/float64(n), 0.0
	for i, weight := range weights {
		for sum += weight * (1 + 1e-12); next < sum && len(chosen) < n; next += 1 / float64(n) {
			chosen = append(chosen, particles[i])
		}
	}
	source.Shuffle(len(chosen), func(i, j int) { chosen[i], chosen[j] = chosen[j], chosen[i] })
	return chosen
}

// separate moves repeated particles apart by Metropolis steps along differences of
// other particles (ter Braak, 2006), which follow a curved ridge.
func (s *sampler) separate(ctx context.Context, particles []particle) error {
	const sweeps = 12
	for sweep := range sweeps {
		before := slices.Clone(particles)
		err := s.each(ctx, len(particles), func(i int, source *rand.Rand) {
			a, b := before[source.IntN(len(before))].u, before[source.IntN(len(before))].u
			reach := math.Exp(-2.5 * source.Float64())
			u := slices.Clone(before[i].u)
			for c := range u {
				u[c] += reach*(a[c]-b[c]) + 0.01*min(math.Sqrt(s.covariance.At(c, c)), 1)*source.NormFloat64()
			}
			if moved := s.at(u); moved.logDensity-before[i].logDensity > -source.ExpFloat64() {
				particles[i] = moved
			}
		})
		if err != nil {
			return err
		}
		s.report(0.75 + float64(sweep+1)/(4*sweeps))
	}
	return nil
}
