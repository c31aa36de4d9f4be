package doubt

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
)

// differingLevels finds unused labels whose failure rates lie far apart, by a likelihood-ratio test of constant rates.
func (r *Reading) differingLevels() *finding {
	if r.Has(role.Group, role.GroupAges) || r.Options.Name(role.Group) != "" {
		return nil
	}
	differing := r.unused(r.Columns, func(c *table.Column) bool {
		return r.holdsCodes(c, cell.MostCodes) && !c.Numeric() && c.Blank == 0 && r.ratesDiffer(c)
	})
	if differing == nil {
		return nil
	}
	return &finding{text: "The lives differ greatly by " + differing[0].Label() + ", and were pooled. One life model then fits none of them.",
		keep: "pool them", rivals: r.each(differing, role.Group, "%s names groups to compare")}
}

func (r *Reading) ratesDiffer(c *table.Column) bool {
	type exposure struct{ failures, time float64 }
	var labels cell.Labels
	var all exposure
	levels := make([]exposure, c.Distinct())
	for _, o := range r.Lives {
		i, n := int(labels.Of(c.In(r.Cells.Row(int(o.Row)-1)).Text)), float64(o.Count)
		if i >= 0 && i < len(levels) {
			failures, time := n*float64(value.OneIf(o.Kind() != life.Suspension)), n*(o.Age()-o.Entry)
			levels[i], all = exposure{levels[i].failures + failures, levels[i].time + time}, exposure{all.failures + failures, all.time + time}
		}
	}
	deviance, lowest, highest := 0.0, math.Inf(1), 0.0
	for _, e := range levels {
		// A level without failures may only say that its units are running.
		if e.failures >= 3 && e.time > 0 {
			rate := e.failures / e.time
			deviance += 2 * (e.failures*math.Log(rate*all.time/all.failures) - e.failures + e.time*all.failures/all.time)
			lowest, highest = min(lowest, rate), max(highest, rate)
		}
	}
	return highest > 3*lowest && distuv.ChiSquared{K: float64(len(levels) - 1)}.Survival(deviance) < 1e-4
}
