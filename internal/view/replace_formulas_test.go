package view

import (
	"fmt"
	"math"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/study"
)

// A spreadsheet that recalculates must arrive at the optimum that was stored.
func TestLowestTabulatedDipIsTheOptimum(t *testing.T) {
	var studies []study.Study
	for _, family := range []string{"weibull", "gamma"} {
		for _, shape := range []float64{1.05, 1.4, 3, 12} {
			studies = append(studies, study.Study{Settings: study.Settings{Model: study.ModelSettings{Dist: family,
				Fixed: []study.Parameter{{Name: "shape", Value: shape}, {Name: "scale", Value: 70}}}}})
		}
	}
	for _, name := range []string{"pumps", "windshield", "device", "aarset"} {
		for _, model := range []string{"lognormal", study.KaplanMeier} {
			s := exampleStudy(t, name).WithoutRanges()
			s.Settings.Model.Dist = model
			studies = append(studies, s)
		}
	}
	e := study.NewEngine()
	for _, s := range studies {
		for _, ratio := range []float64{1.3, 2.7, 5, 60, 1e5} {
			s.Settings.Replace = study.ReplaceSettings{PlannedCost: new(1.0), FailureCost: new(ratio)}
			r, err := e.Replace(t.Context(), s)
			check.NoError(t, err)
			var v View
			v.addSearch(r, formatsOf("", ""))
			columns := v.Live.Workings[0].Columns
			for schedule, o := range r.Optima {
				interval, lowest := math.NaN(), (1-1e-7)*ratio*failureRate(r.Life)
				for row, dip := range columns[6+2*schedule].Numbers {
					if dip < lowest {
						interval, lowest = columns[0].Numbers[row], dip
					}
				}
				what := fmt.Sprintf("%s %v, ratio %g, %s", s.Source.Name, s.Settings.Model, ratio, scheduleNames[schedule])
				if o.Pays {
					check.Relative(t, what, interval, o.Interval.Value, 2e-4)
				} else if !math.IsNaN(interval) {
					t.Errorf("%s: the table pays at %g, and relkit does not", what, interval)
				}
			}
		}
	}
}
