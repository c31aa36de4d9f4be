package policy_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/policy"
)

// claimsOf follows one unit through its warranty, event by event.
func claimsOf(l dist.Life, terms policy.WarrantyTerms, period float64, source *rand.Rand) (paid float64) {
	for clock, hazard := 0.0, 0.0; ; {
		x, share := dist.Random(l, source), 1.0
		next := clock + x
		switch terms.Policy {
		case policy.MinimalRepair:
			hazard += source.ExpFloat64()
			next = l.InverseHazard(hazard)
		case policy.ProRata:
			return max(1-x/period, 0) * math.Exp(-terms.Discount*x)
		case policy.Combined:
			return min(max((period-x)/(period-terms.FreePeriod), 0), 1) * math.Exp(-terms.Discount*x)
		}
		if terms.Policy == policy.Renewing && x > period || terms.Policy != policy.Renewing && next > period {
			return paid
		}
		clock = next
		paid += share * math.Exp(-terms.Discount*clock)
	}
}

func eachTerms(t *testing.T, test func(*testing.T, policy.WarrantyTerms)) {
	for p := policy.FreeReplacement; p <= policy.Combined; p++ {
		for _, discount := range []float64{0, 4e-4} {
			t.Run(fmt.Sprint("policy ", p, " discount ", discount), func(t *testing.T) {
				test(t, policy.WarrantyTerms{Policy: p, FreePeriod: 182.5, Discount: discount})
			})
		}
	}
}

func warrantyOf(t *testing.T, model policy.Model, terms policy.WarrantyTerms, periods ...float64) *policy.Warranty {
	t.Helper()
	w, err := policy.NewWarranty(t.Context(), model, policy.WarrantyOptions{WarrantyTerms: terms, Periods: periods})
	check.NoError(t, err)
	return w
}

// The values come from multiple-precision series and quadrature.
func TestWarrantyMatchesReferenceValues(t *testing.T) {
	costs := policy.WarrantyCosts{Unit: 100, Claim: 60, Price: 150}
	for p, want := range [][2]float64{{38.2585543441, 51.9944387247}, {22.9551326065, 31.1966632348}, {27.3185975753, 40.4859957827},
		{57.666200881, 95.3520362244}, {17.1768429243, 30.0495610137}, {22.7000345763, 39.3610227574}} {
		terms := policy.WarrantyTerms{Policy: policy.WarrantyPolicy(p), FreePeriod: 182.5}
		point := warrantyOf(t, policy.Model{Life: wearing}, terms, 730).At(730)
		check.Relative(t, fmt.Sprint("cost of policy ", p), point.Payout.Value*costs.PerClaim(terms.Policy), want[0], 1e-9)
		check.Relative(t, fmt.Sprint("deviation of policy ", p), point.PayoutSD*costs.PerClaim(terms.Policy), want[1], 1e-7)
	}
}

func TestWarrantyAgreesWithSimulation(t *testing.T) {
	eachTerms(t, func(t *testing.T, terms policy.WarrantyTerms) {
		for _, l := range []dist.Life{wearing, dist.Weibull{Shape: 0.5, Scale: 900}, dist.Weibull3{Shape: 1.5, Scale: 400, Threshold: 200}} {
			point := warrantyOf(t, policy.Model{Life: l}, terms, 100, 730).At(730)
			outcomes := simulated(60000, func(source *rand.Rand) float64 { return claimsOf(l, terms, 730, source) })
			checkMean(t, "payout", point.Payout.Value, outcomes)
			check.Relative(t, "deviation", point.PayoutSD, stat.StdDev(outcomes, nil), 0.025)
		}
		if terms.Policy != policy.MinimalRepair {
			l := steppedLife(t)
			checkMean(t, "payout of a stepped life", warrantyOf(t, policy.Model{Life: l}, terms, 730).At(730).Payout.Value,
				simulated(60000, func(source *rand.Rand) float64 { return claimsOf(l, terms, 730, source) }))
		}
	})
}

// When every draw is the estimate itself, the rough computation must give the
// precise one back.
func TestDrawsAreEvaluatedAccurately(t *testing.T) {
	eachTerms(t, func(t *testing.T, terms policy.WarrantyTerms) {
		for _, l := range []dist.Life{wearing, dist.Weibull{Shape: 0.5, Scale: 900}, dist.Weibull{Shape: 12, Scale: 600}} {
			w := warrantyOf(t, policy.Model{Life: l, Draws: []dist.Life{l}}, terms, 730)
			check.Relative(t, "payout", w.At(730).Payout.Upper, w.At(730).Payout.Value, 1e-3)
			reserves, err := w.Reserves(t.Context(), policy.ReserveOptions{Periods: []float64{730}, Units: 100000})
			check.NoError(t, err)
			check.Relative(t, "reserve", reserves[0].Predictive, reserves[0].Fitted, 1e-3)
		}
	})
}

func TestReserveSufficesAsOftenAsItSays(t *testing.T) {
	const units = 400
	model := fittedModel(t, dist.WeibullFamily, 40, 400)
	eachTerms(t, func(t *testing.T, terms policy.WarrantyTerms) {
		reserves, err := warrantyOf(t, model, terms, 730).Reserves(t.Context(), policy.ReserveOptions{Periods: []float64{730}, Units: units})
		check.NoError(t, err)
		fleet := func(lives ...dist.Life) []float64 {
			return simulated(2500, func(source *rand.Rand) (paid float64) {
				truth := lives[source.IntN(len(lives))]
				for range units {
					paid += claimsOf(truth, terms, 730, source)
				}
				return paid
			})
		}
		checkShare(t, "predictive reserve", 0.95, reserves[0].Predictive, fleet(model.Draws...))
		checkShare(t, "fitted reserve", 0.95, reserves[0].Fitted, fleet(model.Life))
	})
}

func TestLongestPeriodSpendsTheBudget(t *testing.T) {
	model := policy.Model{Life: wearing}
	eachTerms(t, func(t *testing.T, terms policy.WarrantyTerms) {
		for _, budget := range []float64{1e-4, 0.15, 0.5} {
			period, err := warrantyOf(t, model, terms, 400, 730).LongestPeriod(t.Context(), budget)
			check.NoError(t, err)
			check.Relative(t, "payout", warrantyOf(t, model, terms, period).At(period).Payout.Value, budget, 1e-8)
		}
	})
	period, err := warrantyOf(t, model, policy.WarrantyTerms{Policy: policy.ProRata}, 730).LongestPeriod(t.Context(), 1.5)
	check.NoError(t, err)
	check.Absolute(t, "period of a budget above the price", period, math.Inf(1), 0)
}

func TestDiscountedReserveSufficesAsOftenAsItSaysForAnyNumberOfUnits(t *testing.T) {
	eachTerms(t, func(t *testing.T, terms policy.WarrantyTerms) {
		if terms.Discount == 0 {
			return
		}
		// The last two lie on either side of the number of claims that is still simulated.
		for _, units := range []int{1, 3, 20, 200, 230} {
			reserves, err := warrantyOf(t, policy.Model{Life: wearing}, terms, 750).Reserves(t.Context(),
				policy.ReserveOptions{Periods: []float64{750}, Units: units})
			check.NoError(t, err)
			totals := simulated(10000, func(source *rand.Rand) (paid float64) {
				for range units {
					paid += claimsOf(wearing, terms, 750, source)
				}
				return paid
			})
			checkShare(t, fmt.Sprint("reserve for ", units), 0.95, reserves[0].Fitted, totals)
		}
	})
}

// With a second claim all but impossible, the reserve is the worth of one at the age by which 5% have failed.
func TestDiscountedReserveForOneUnit(t *testing.T) {
	l, terms := dist.Weibull{Shape: 6, Scale: 1000}, policy.WarrantyTerms{Discount: 1e-3}
	reserves, err := warrantyOf(t, policy.Model{Life: l}, terms, 800).Reserves(t.Context(),
		policy.ReserveOptions{Periods: []float64{800}, Units: 1})
	check.NoError(t, err)
	check.Relative(t, "reserve", reserves[0].Fitted, math.Exp(-1e-3*dist.Quantile(l, 0.05)), 1e-4)
}
