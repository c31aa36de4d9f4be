package forecast

import (
	"testing"

	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/validation/claimsim"
)

// BenchmarkClaims runs from the bytes of both lists to the finished page, with every default.
func BenchmarkClaims(b *testing.B) {
	faulty := claimsim.Base()
	faulty.Limit, faulty.ByDistance, faulty.Wait, faulty.Delay, faulty.CostSpread = 60_000, true, 3, 30, 1
	one, forty, large := faulty, faulty, faulty
	one.Parts = []claimsim.Part{{Name: "P", Life: claimsim.Weibull(1.5, 0.085), Cost: 400,
		Levels: func(month int) float64 { return float64(1 + month/12) }}}
	forty.Parts = claimsim.Catalogue(40, 0.25, claimsim.Weibull)
	large.PerMonth, large.Parts = 41_667, claimsim.Catalogue(200, 0.6, claimsim.Weibull)
	for _, c := range []struct {
		name   string
		design claimsim.Design
	}{{"60k-units", one}, {"60k-units-40-parts", forty}, {"1M-units-200-parts", large}} {
		b.Run(c.name, func(b *testing.B) {
			lists := c.design.Simulate(1)
			for b.Loop() {
				s := pagetest.Lists(b, lists.Claims, lists.Sales)
				s.Settings.Uncertainty.Resamples, s.Settings.Claims.DistanceLimit = nil, &c.design.Limit
				pagetest.View(b, engine.New(), s, Page)
			}
		})
	}
}
