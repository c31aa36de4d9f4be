package lifemodel

import (
	"math"
	"strings"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
)

// TestGroupsAreComparedByTheLikelihoodRatio exponential groups the statistic is 2·Σ rᵢ·ln(rateᵢ/pooled rate).
func TestGroupsAreComparedByTheLikelihoodRatio(t *testing.T) {
	s := pagetest.Pasted(t, "time,status,supplier\n1,F,a\n2,F,a\n3,S,a\n10,F,b\n30,F,b\n20,F,b\n")
	s.Reading.By, s.Settings.Model.Dist = "supplier", "exponential"
	r, err := compute(t.Context(), engine.New(), s)
	check.NoError(t, err)
	const pooled = 5.0 / 66
	statistic := 2 * (2*math.Log(2.0/6/pooled) + 3*math.Log(3.0/60/pooled))
	check.Relative(t, "statistic", r.groupTest.Statistic, statistic, 1e-9)
	check.Relative(t, "p", r.groupTest.P, math.Erfc(math.Sqrt(statistic/2)), 1e-9)
}

func TestCombinedModesStateTheirOwnMethod(t *testing.T) {
	s := pagetest.Example(t, "competing-modes").WithoutRanges()
	s.Settings.Model = study.ModelSettings{Dist: study.CompetingRisks, Method: "rrx", Bounds: "fisher"}
	v := pagetest.View(t, engine.New(), s, Page)
	check.Contains(t, v.Method[0], "least-squares line", "come from the draws")
	check.Contains(t, strings.Join(v.Notes, " "), "by rank regression")
}
