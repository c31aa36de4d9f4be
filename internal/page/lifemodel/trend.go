package lifemodel

import (
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/view"
)

// hazardTrend says whether the failure rate falls, stays level or rises, and whether the data can
// tell. It never says of the data what the model's own curve belies, unless it says both.
func (r *Result) hazardTrend() string {
	own, words, known := r.hazardCourse()
	if r.ShapeGiven || own == dist.BathtubHazard || own == dist.HumpHazard {
		return words
	}
	if r.Posterior != nil {
		return trendOfExperience(r.chosen.Parameters[0])
	}
	if r.weibull.Model == nil {
		return "The data cannot tell whether the failure rate rises or falls with age."
	}
	shown, verdict := trendOf(r.weibull.Parameters[0])
	switch {
	case !known || shown == own || shown == dist.LevelHazard:
		return verdict
	case r.Recommended:
		return words
	}
	return words + " " + map[dist.HazardShape]string{dist.RisingHazard: "The data point to one that rises.",
		dist.FallingHazard: "The data point to one that falls."}[shown]
}

// trendOf reads the Weibull shape of the data.
func trendOf(shape fit.Interval) (dist.HazardShape, string) {
	switch {
	case shape.Lower > 1:
		return dist.RisingHazard, "The failure rate rises with age, and the data show it: the units wear out."
	case shape.Upper < 1:
		return dist.FallingHazard, "The failure rate falls with age, and the data show it: these are early failures."
	case shape.Lower > 0.8 && shape.Upper < 1.25:
		return dist.LevelHazard, "The failure rate stays about level: failures come at random."
	case shape.Estimate > 1:
		return dist.RisingHazard, "The failure rate seems to rise with age, but the data cannot rule out a level one."
	}
	return dist.FallingHazard, "The failure rate seems to fall with age, but the data cannot rule out a level one."
}

func trendOfExperience(shape fit.Interval) string {
	switch {
	case shape.Lower > 1:
		return "Its failure rate rises with age."
	case shape.Upper < 1:
		return "Its failure rate falls with age."
	}
	return "Its failure rate may rise or fall with age."
}

// hazardCourse follows the model's own hazard over the ages that the data cover, if it has one.
func (r *Result) hazardCourse() (shape dist.HazardShape, words string, known bool) {
	l, smooth := r.Life.(dist.Continuous)
	ages := slices.DeleteFunc(slices.Clone(r.ages), func(t float64) bool { return r.Oldest() > 0 && t > r.Oldest() })
	if !smooth || len(ages) == 0 {
		return shape, "", false
	}
	shape, turn := dist.ShapeOfHazard(l, ages)
	about := r.Formats.Age.Text(view.Roughly(turn))
	return shape, [...]string{
		dist.LevelHazard:   "Its failure rate stays level.",
		dist.RisingHazard:  "Its failure rate rises with age.",
		dist.FallingHazard: "Its failure rate falls with age.",
		dist.BathtubHazard: "The failure rate is a bathtub: it falls until about " + about + ", and then rises.",
		dist.HumpHazard:    "The failure rate rises until about " + about + ", and then falls.",
	}[shape], true
}
