package all_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/forecast"
	"relkit/internal/page/lifemodel"
	"relkit/internal/page/pagetest"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
)

var randomStudies = flag.Int("studies", 36, "how many random studies the test of headlines tries")

// randomStudy has any kind of life, from 2 to a few hundred failures, and questions within the data or far beyond.
func randomStudy(t *testing.T, seed int) (s study.Study, oldest float64) {
	source := rand.New(rand.NewPCG(uint64(seed), 15))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, source.Float64()) }
	shape := between(0.6, 4)
	truth := []dist.Life{dist.Weibull{Shape: shape, Scale: 100}, dist.Exponential{Mean: 100}, dist.Lognormal{Mu: 4.5, Sigma: 1.2 / shape},
		dist.CompetingRisks{dist.Weibull{Shape: 0.6, Scale: 900}, dist.Weibull{Shape: 5, Scale: 100}},
		dist.LimitedWeibull{Fraction: 0.97, Shape: shape, Scale: 100}}[seed%5]
	watched, csv := dist.Quantile(truth, min(between(0.01, 3), 0.96)), "months,status,count\n"
	failures, running := 0, [12]int{}
	for i, wanted := 0, int(between(2, 300)); failures < wanted; i++ {
		if age := dist.Random(truth, source); age < watched*float64(i%12+1)/12 {
			csv, failures, oldest = csv+fmt.Sprintf("%.6g,F,1\n", age), failures+1, max(oldest, age)
		} else {
			running[i%12]++
		}
	}
	for lot, units := range running {
		if age := watched * float64(lot+1) / 12; units > 0 {
			csv, oldest = csv+fmt.Sprintf("%.6g,S,%d\n", age, units), max(oldest, age)
		}
	}
	s = pagetest.Pasted(t, csv)
	set, asked := &s.Settings, oldest*between(0.3, 4)
	set.Warranty.Periods, set.Spares.Horizon = []float64{asked}, &asked
	set.Replace.FailureCost, set.Replace.PlannedCost = new(between(1.2, 40)), new(1.0)
	set.Forecast = study.ForecastSettings{Warranty: &asked, PeriodLength: new(asked / 8), Future: []float64{1}}
	switch seed % 9 {
	case 7:
		set.Model.Dist = "exponential"
	case 8:
		set.Model.ShapeRange = []float64{1.2, 3}
	}
	return s, oldest
}

// shown is a page's view, with a reader for its JSON.
type shown struct {
	*view.View
	*testing.T
	encoded []byte
}

func (s shown) decode(into any) { check.NoError(s.T, json.Unmarshal(s.encoded, into)) }

// only fails if the headline says some words that the figures do not bear out.
func (s shown) only(words string, holds bool) {
	if strings.Contains(s.Headline, words) && !holds {
		s.Errorf("%q is belied by %s", s.Headline, s.encoded[:min(len(s.encoded), 1500)])
	}
}

func (s shown) says(words string) bool {
	return strings.Contains(strings.Join(slices.Concat(s.Warnings, s.Notes), "\n"), words)
}

func TestNoHeadlineContradictsItsFigures(t *testing.T) {
	for seed := range *randomStudies {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			s, oldest := randomStudy(t, seed)
			e := engine.New()
			build := func(p *page.Page) shown {
				r, v, err := p.Build(t.Context(), e, s)
				check.NoError(t, err)
				pagetest.CheckWellFormed(t, v)
				for _, f := range slices.Concat(v.Figures, v.Details) {
					if n := f.Number; n != nil && (n.Value < n.Lower || n.Value > n.Upper) {
						t.Errorf("%s: %s lies outside its range, %v", p.Title, f.Label, n.Range)
					}
				}
				encoded, err := json.Marshal(r.JSON(t.Context()))
				check.NoError(t, err)
				return shown{v, t, encoded}
			}
			checkLifeHeadline(build(lifemodel.Page), oldest)
			checkReplaceHeadline(build(replace.Page), oldest)
			checkWarrantyHeadline(build(warranty.Page), oldest)
			checkSparesHeadline(build(spares.Page))
			checkForecastHeadline(build(forecast.Page))
		})
	}
}

func checkLifeHeadline(s shown, oldest float64) {
	type model struct {
		Dist         string
		LogLik       *float64
		Lower, Upper struct{ Shape *float64 }
	}
	var j struct {
		Model  model
		Models []model
	}
	s.decode(&j)
	named := func(name string) model {
		return j.Models[max(slices.IndexFunc(j.Models, func(m model) bool { return m.Dist == name }), 0)]
	}
	own, weibull := named(j.Model.Dist), named("weibull")
	gain := 0.0
	for _, m := range j.Models {
		if m.LogLik != nil && weibull.LogLik != nil {
			gain = max(gain, *m.LogLik-*weibull.LogLik)
		}
	}
	s.only("better than the Weibull", weibull.LogLik != nil && *own.LogLik > *weibull.LogLik+1)
	s.only("no other family fits better", gain < 1e-3)
	s.only("no other family fits clearly better", gain <= 2)
	s.only("fits closer", gain > 1)
	hazard := s.Charts[slices.IndexFunc(s.Charts, func(c *view.Chart) bool { return c.Name == "Hazard" })].Series[0]
	within, _ := slices.BinarySearch(hazard.X.Numbers, oldest*(1+1e-5))
	first, last := hazard.Y.Numbers[0], hazard.Y.Numbers[within-1]
	for words, holds := range map[string]bool{"rises with age": last > first, "seems to rise": last > first,
		"falls with age": last < first, "seems to fall": last < first, "stays level": math.Abs(last/first-1) < 0.01,
		"wear out":       weibull.Lower.Shape != nil && *weibull.Lower.Shape > 1,
		"early failures": weibull.Upper.Shape != nil && *weibull.Upper.Shape < 1} {
		s.only(words, holds || strings.Contains(s.Headline, "cannot tell"))
	}
}

func checkReplaceHeadline(s shown, oldest float64) {
	var j struct {
		Beyond bool `json:"beyond_data"`
		Block  struct {
			Interval *float64
			Saving   float64
			Chance   *float64 `json:"chance_pays"`
		}
	}
	s.decode(&j)
	chance := slices.IndexFunc(s.Figures, func(f view.Figure) bool { return f.Label == "Chance that it pays" })
	if cannotTell := strings.Contains(s.Headline, "cannot tell"); cannotTell != j.Beyond || cannotTell == (chance >= 0) {
		s.Errorf("%q, with beyond_data %v and the figures %v", s.Headline, j.Beyond, s.Figures)
	}
	open, likely := strings.Contains(s.Headline, "leave it open"), j.Block.Chance != nil && *j.Block.Chance >= 0.5
	withinData := j.Block.Interval != nil && *j.Block.Interval <= 1.2501*oldest
	s.only("Replace every", withinData && j.Block.Saving > 0 && (likely || open))
	s.only("Replace every", strings.Contains(s.Headline, s.Figures[0].Value))
	s.only("does not pay", j.Block.Interval == nil && (!likely || open || *j.Block.Chance == 0.5))
}

func checkWarrantyHeadline(s shown, oldest float64) {
	var j struct {
		Units  float64
		Points []struct {
			Period, Cost, Reserve float64
			WearOut               *float64 `json:"reserve_wear_out"`
		}
	}
	s.decode(&j)
	p := j.Points[0]
	s.only("costs", strings.Contains(s.Headline, s.Figures[0].Value) && strings.Contains(s.Headline, s.Figures[3].Value))
	// A reserve is for a whole number of claims, at 100 each.
	s.only("Reserve", p.Reserve+100 >= j.Units*p.Cost && (p.WearOut == nil || *p.WearOut > p.Reserve))
	if p.Period < 0.999*oldest && (s.says("The data reach") || p.WearOut != nil) {
		s.Errorf("within the data it says %q and %q", s.Warnings, s.Notes)
	}
}

func checkSparesHeadline(s shown) {
	var j struct{ Mean, Stock, Service float64 }
	s.decode(&j)
	s.only("Stock", strings.Contains(s.Headline, s.Figures[0].Value+" spare") && j.Stock+1 >= j.Mean && j.Service >= 0.95-1e-9)
}

func checkForecastHeadline(s shown) {
	var j struct {
		Reserve     float64
		Outstanding struct{ Cost float64 }
	}
	s.decode(&j)
	s.only("Expect", strings.Contains(s.Headline, s.Figures[0].Value+" failure"))
	s.only("Reserve", j.Reserve+60 >= j.Outstanding.Cost)
}
