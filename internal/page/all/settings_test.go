package all_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/assets"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/all"
	"relkit/internal/page/forecast"
	"relkit/internal/page/pagetest"
	"relkit/internal/page/plan"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
)

// outcome is all that a page gives, as text.
func outcome(t *testing.T, e *engine.Engine, s study.Study, p *page.Page) string {
	r, v, err := p.Build(t.Context(), e, s)
	if err != nil {
		return err.Error()
	}
	encoded, err := json.Marshal(r.JSON(t.Context()))
	check.NoError(t, err)
	text := fmt.Sprint(string(encoded), v.Headline, v.Notes, v.Warnings, v.Method)
	for _, table := range v.Tables {
		for _, c := range table.Columns {
			text += fmt.Sprint(c.Numbers)
		}
	}
	return text
}

// changed returns the settings with a field set anew. Ages are about a typical one.
func changed(s study.Settings, f *study.Field, typical float64, source *rand.Rand) study.Settings {
	// A value that the field refuses leaves it as it was.
	switch x := 0.3 + 0.6*source.Float64(); {
	case f.Choices != nil:
		_ = f.SetTexts(&s, f.Choices[source.IntN(len(f.Choices))].Value)
	case f == study.Dist:
		s.Model.Dist = []string{"weibull", "lognormal", study.KaplanMeier}[source.IntN(3)]
	case f.Switch != nil:
		f.SetOn(&s, !f.On(s))
	case f.Lines != nil:
		_ = f.SetTexts(&s, fmt.Sprint("1x", 3+source.IntN(5)))
	case f.Quantity == study.Age:
		_ = f.SetNumbers(&s, x*typical)
	case f.Quantity == study.Share:
		_ = f.SetNumbers(&s, x)
	default:
		_ = f.SetNumbers(&s, math.Round(12*x))
	}
	return s
}

// The key of a remembered step must hold all of its inputs.
func TestNoChangeOfASettingIsServedFromMemory(t *testing.T) {
	for _, p := range all.Pages {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			name := "gamma"
			if i := slices.IndexFunc(assets.Examples(), func(e assets.Example) bool { return e.Analysis == p.Name }); i >= 0 &&
				(p.NeedsData || p.OfAllParts) {
				name = assets.Examples()[i].Name
			}
			s, e, source := pagetest.Example(t, name), engine.New(), rand.New(rand.NewPCG(1, 2))
			s.Settings.Uncertainty.Resamples, s.Settings.Plan.Runs, s.Settings.Model.Dist = new(12), new(10), "weibull"
			m, err := e.Model(t.Context(), s)
			check.NoError(t, err)
			for _, f := range slices.Concat(p.Fields, p.Borrows, []*study.Field{study.Dist}, p.Fields) {
				pagetest.View(t, e, s, p)
				next := s
				next.Settings = changed(s.Settings, f, min(m.Typical, m.Oldest()), source)
				if got, want := outcome(t, e, next, p), outcome(t, engine.New(), next, p); got != want {
					t.Fatalf("after a change of --%s, the page gives\n%.400s\nand afresh\n%.400s", f.Flag, got, want)
				}
				// The search for a precision would slow every later step.
				if _, err := p.View(t.Context(), e, next); err == nil && f != plan.Precision {
					s = next
				}
			}
		})
	}
}

// A project file can hold what no flag and no input would accept.
func TestSettingsThatCameThroughNoSetter(t *testing.T) {
	s, e := pagetest.Example(t, "pumps").WithoutRanges(), engine.New()
	s.Settings.Warranty.Policy = " Pro-Rata"
	check.Contains(t, pagetest.View(t, e, s, warranty.Page).Headline, "Pro-rata rebate")
	s.Settings.Warranty.UnitCost = new(-5.0)
	for _, p := range []*page.Page{warranty.Page, spares.Page, forecast.Page, plan.Page} {
		_, err := p.View(t.Context(), e, s)
		check.Error(t, err, "Unit cost must be 0 or more")
	}
}
