package empirical

import (
	"math"
	"math/rand/v2"
	"testing"

	"relkit/analysis/life"
	"relkit/internal/base/check"
)

func TestJohnsonRanksByHand(t *testing.T) {
	sample := sampleOf(t, life.Failed(5100, 1), life.Suspended(9500, 1), life.Failed(15000, 1), life.Suspended(15000, 1),
		life.Failed(40000, 1))
	positions, err := Ranks(sample, BenardRanks)
	check.NoError(t, err)
	for i, rank := range []float64{1, 2.25, 4.125} {
		check.Relative(t, "F", positions[i].F, (rank-0.3)/5.4, 1e-14)
	}
	_, err = Ranks(sampleOf(t, life.FailedBetween(1, 2, 1)), ExactRanks)
	check.Error(t, err, "interval")
	_, err = Ranks(sampleOf(t, life.Observation{Start: 2, End: 2, Entry: 1, Count: 1}), ExactRanks)
	check.Error(t, err, "entry")
}

func TestBetaMedianMatchesR(t *testing.T) {
	for _, c := range [][3]float64{
		{1, 5, 0.1294494367039},
		{2.25, 3.75, 0.3603027778664},
		{4.125, 1.875, 0.7094083894844},
		{50.5, 20, 0.7183674453845},
		{199, 900, 0.1808801971701},
		{200, 200, 0.5},
		{3000, 100000, 0.02912316590863},
		{1, 900000, 7.701632373796e-07},
		{7.5, 2e+06, 3.584702627529e-06},
		{1.5, 1e+12, 1.182986942187e-12},
		{150, 1.1e+06, 0.0001360422572926},
	} {
		check.Relative(t, "median", betaMedian(c[0], c[1]), c[2], 2e-9)
	}
}

func TestPositionsKeepTheTails(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	for _, sample := range []*life.Sample{
		design{censored: 0.5}.simulate(t, 5000, source), design{late: 0.3}.simulate(t, 5000, source),
		design{inspected: 1, gap: 1}.simulate(t, 5000, source), sampleOf(t, life.Failed(1, 1e12), life.Failed(2, 1e12)),
	} {
		all := PlottingPositions(sample, ExactRanks, 0)
		for _, limit := range []int{2, 3, 100} {
			kept, units, previous := PlottingPositions(sample, ExactRanks, limit), 0, 0.0
			for _, p := range kept {
				if !(p.F > previous && p.F < 1) || math.IsInf(p.Age, 0) {
					t.Fatalf("%+v follows F = %g", p, previous)
				}
				units, previous = units+p.Count, p.F
			}
			keepsEnds := kept[0].F == all[0].F && previous == all[len(all)-1].F
			if len(kept) > limit || len(kept) < limit*3/4 || units != sample.Failures() || !keepsEnds {
				t.Errorf("limit %d: %d points for %d units, from %g to %g", limit, len(kept), units, kept[0].F, previous)
			}
		}
	}
}

func BenchmarkRanks(b *testing.B) {
	sample := design{}.simulate(b, 1_000_000, rand.New(rand.NewPCG(1, 1)))
	for b.Loop() {
		_, err := Ranks(sample, ExactRanks)
		check.NoError(b, err)
	}
}
