package validation

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"relkit/analysis/dist"
	"relkit/importers"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/forecast"
	"relkit/internal/study"
	"relkit/internal/validation/claimsim"
)

// claimsScenario changes the base design.
type claimsScenario struct {
	name   string
	change func(*claimsim.Design)
}

func levels(of func(month int) bool, level float64) func(*claimsim.Design) {
	return func(d *claimsim.Design) {
		d.Parts[0].Levels = func(month int) float64 { return map[bool]float64{false: 1, true: level}[of(month)] }
	}
}

func claimsScenarios() []claimsScenario {
	type design = claimsim.Design
	secondYear := func(month int) bool { return month >= 12 }
	limit := func(d *design) { d.Limit, d.ByDistance = 60_000, true }
	lags := func(d *design) { d.Wait, d.Delay = 3, 30 }
	return []claimsScenario{
		{"No fault", func(*design) {}},
		{"Export on the 10th", func(d *design) { d.AsOf = time.Date(2025, 6, 10, 0, 0, 0, 0, time.UTC) }},
		{"Reports a month late", func(d *design) { d.Delay = 30 }},
		{"Three months at the dealer", func(d *design) { d.Wait = 3 }},
		{"60,000 km, wear by distance", limit},
		{"Goodwill after 24 months", func(d *design) { d.Months, d.PerMonth, d.Warranty, d.Goodwill = 48, 1250, 24, 0.03 }},
		{"Costs vary, and rise 5%", func(d *design) { d.CostSpread, d.Inflation = 2, 0.05 }},
		{"One bad month", levels(func(month int) bool { return month == 18 }, 4)},
		{"A better design", levels(secondYear, 0.5)},
		{"A worse design", levels(secondYear, 2)},
		{"Lots scatter by 25%", func(d *design) { d.LotSpread = 0.25 }},
		{"Season", func(d *design) { d.Season, d.AsOf = 0.5, time.Date(2025, 9, 30, 0, 0, 0, 0, time.UTC) }},
		{"Limit, wait, delay and a worse design", func(d *design) { limit(d); lags(d); levels(secondYear, 2)(d) }},
		{"40 parts", func(d *design) { d.Parts, d.CostSpread = make([]claimsim.Part, 40), 0.5 }},
		{"40 parts, limit, wait and delay", func(d *design) { limit(d); lags(d); d.Parts, d.CostSpread = make([]claimsim.Part, 40), 1 }},
	}
}

// claimsTruth is a kind of life, by its shape on Weibull paper and its cumulative hazard at 36 months.
type claimsTruth struct {
	name string
	life func(shape, hazard float64) dist.Life
}

func claimsTruths() []claimsTruth {
	bathtub := func(shape, hazard float64) dist.Life {
		return dist.CompetingRisks{claimsim.Weibull(shape/3, hazard/4).(dist.Continuous),
			claimsim.Weibull(1.5*shape, 0.75*hazard).(dist.Continuous)}
	}
	return []claimsTruth{{"Weibull", claimsim.Weibull}, {"Lognormal", claimsim.Lognormal}, {"Early failures and wear-out", bathtub}}
}

func (s claimsScenario) design(truth claimsTruth) claimsim.Design {
	d := claimsim.Base()
	d.Parts[0].Life = truth.life(1.5, 0.0825)
	s.change(&d)
	if len(d.Parts) > 1 {
		d.Parts = claimsim.Catalogue(len(d.Parts), 0.25, truth.life)
	}
	return d
}

// claimsOutcome is one forecast beside what came.
type claimsOutcome struct{ expected, lower, upper, reserve, realised float64 }

// claimsTrial takes the default path: it gives the terms of the warranty and the date, and names no family.
func claimsTrial(ctx context.Context, d claimsim.Design, seed int) (claimsOutcome, error) {
	lists := d.Simulate(uint64(seed))
	s, err := study.Decode(ctx, "claims.csv", []byte(lists.Claims), nil)
	if err != nil {
		return claimsOutcome{}, err
	}
	sales, err := importers.Decode(ctx, []byte(lists.Sales), importers.OpenOptions{})
	if err != nil {
		return claimsOutcome{}, err
	}
	s.Book, s.Reading.AsOf = s.Book.WithSheet(sales.Sheets()[0].WithName("Sales")), d.AsOf.Format(time.DateOnly)
	set := &s.Settings
	set.Forecast.Warranty, set.Forecast.Inflation, set.Forecast.Periods = &d.Warranty, &d.Inflation, new(1)
	set.Claims.Season, set.Uncertainty.Resamples = d.Season > 0, new(500)
	if d.Limit > 0 {
		set.Claims.DistanceLimit = &d.Limit
	}
	result, err := forecast.Page.Compute(ctx, engine.New(), s)
	if err != nil {
		return claimsOutcome{}, err
	}
	var got struct {
		Reserve     float64
		Outstanding struct {
			Cost  float64
			Lower float64 `json:"cost_lower"`
			Upper float64 `json:"cost_upper"`
		}
	}
	encoded, err := json.Marshal(result.JSON(ctx))
	if err == nil {
		err = json.Unmarshal(encoded, &got)
	}
	return claimsOutcome{got.Outstanding.Cost, got.Outstanding.Lower, got.Outstanding.Upper, got.Reserve, lists.Outstanding.Cost}, err
}

// claimsSummary holds shares. The error is that of the mean forecast against the mean cost that came.
type claimsSummary struct{ error, standardError, inRange, sufficed, margin float64 }

func summariseClaims(outcomes []claimsOutcome) claimsSummary {
	n := float64(len(outcomes))
	share := func(holds func(claimsOutcome) bool) float64 {
		return float64(len(slices.DeleteFunc(slices.Clone(outcomes), func(o claimsOutcome) bool { return !holds(o) }))) / n
	}
	realised := numeric.Sum(outcomes, func(o claimsOutcome) float64 { return o.realised }) / n
	mean, sd := stat.MeanStdDev(numeric.Map(outcomes, func(o claimsOutcome) float64 { return (o.expected - o.realised) / realised }), nil)
	margins := numeric.Map(outcomes, func(o claimsOutcome) float64 { return o.reserve/o.expected - 1 })
	slices.Sort(margins)
	return claimsSummary{mean, sd / math.Sqrt(n), share(func(o claimsOutcome) bool { return o.lower <= o.realised && o.realised <= o.upper }),
		share(func(o claimsOutcome) bool { return o.realised <= o.reserve }), numeric.Quantile(margins, 0.5)}
}

// Claims measures the forecast from sales and claims lists, under each fault of the records and each kind of life.
func Claims(ctx context.Context, samples int, w io.Writer) error {
	fmt.Fprintln(w, "| Life | Scenario | Error | Standard error | In the 95% range | Reserve sufficed | Margin | Refused |\n|-|-|-|-|-|-|-|-|")
	for _, truth := range claimsTruths() {
		for k, scenario := range claimsScenarios() {
			d := scenario.design(truth)
			outcomes, failed, err := band.MapIndex(ctx, samples, nil, func(i int) (claimsOutcome, error) { return claimsTrial(ctx, d, k*samples+i) })
			if err != nil {
				return err
			}
			s := summariseClaims(outcomes)
			fmt.Fprintf(w, "| %s | %s | %+.1f%% | %.1f | %.0f%% | %.0f%% | %.0f%% | %d |\n", truth.name, scenario.name,
				100*s.error, 100*s.standardError, 100*s.inRange, 100*s.sufficed, 100*s.margin, failed)
		}
	}
	return nil
}
