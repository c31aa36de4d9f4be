package replace

import (
	"math"

	"relkit/internal/page"
	"relkit/internal/view"
	"relkit/policy"
)

func (d *decision) followsPowerLaw(s schedule) bool { return s == periodic && d.PowerLaw != nil }

func (d *decision) reach(s schedule) policy.DataReach {
	if d.followsPowerLaw(s) {
		return policy.DataReach(d.PowerLaw.Longest())
	}
	return policy.DataReach(d.Oldest())
}

// baselineUnseen reports that a schedule has to beat running to failure, of which the data show too little.
func (d *decision) baselineUnseen(s schedule) bool { return d.meanUnseen && !d.followsPowerLaw(s) }

// beyondData reports that a schedule's verdict would rest on ages far beyond the data. Planning that
// costs as much as failing never pays, whatever the life.
func (d *decision) beyondData(s schedule, o policy.Optimum) bool {
	return d.baselineUnseen(s) && d.costs.Planned < d.costs.Failure || o.Pays && o.Interval.Value > d.reach(s).Limit()
}

// chancePays is NaN where the data cannot tell.
func (r *Result) chancePays(s schedule) float64 {
	if r.beyondData(s, r.optima[s]) {
		return math.NaN()
	}
	return r.optima[s].ChancePays
}

// withinData reports whether a best interval lies within the data, at the present costs and at any others.
func (r *Result) withinData(s schedule, o optimum) (bool, *view.Formula) {
	limit := min(r.reach(s).Limit(), 1e300)
	return !(o.interval.Value > limit), view.NewFormula("N(%s)<=%s", o.interval.Formula, view.Constant(limit))
}

// ifModelHolds completes a label or a sentence.
func (r *Result) ifModelHolds() string {
	switch {
	case r.followsPowerLaw(r.schedule):
		return "if the power law holds that far"
	case r.ModelFree:
		return "for the ages seen so far"
	case r.Family == nil:
		return "if the life model holds that far"
	}
	return "if the " + r.Noun + " holds that far"
}

// verdict is the advice where the data bear it out, and otherwise says that they do not.
func (r *Result) verdict(optima map[schedule]optimum) view.Phrase {
	advice := r.advice(optima)
	if chance := r.best.ChancePays; r.best.Pays && chance < 0.5 || !r.best.Pays && chance > 0.5 {
		sameCosts := view.NewFormula("ABS(%s/%s/%s-1)<1E-9", failureCost, plannedCost, view.Constant(r.costs.Failure/r.costs.Planned))
		advice = view.Say(view.If(true, sameCosts, view.Words("The data leave it open whether planned replacement pays. On the best estimate: "),
			view.Words("")), advice)
	}
	if r.Worst {
		advice = view.Say(view.Words("No unit has failed, so life may be far longer. On the shortest that the data allow: "), advice)
	}
	if r.reach(r.schedule) == 0 {
		return advice
	}
	cannotTell := view.Sayf("The data cannot tell yet whether planned replacement pays: they reach only %s, and the answer turns on greater ages. "+
		"The figures apply only %s", r.Formats.Age.Text(float64(r.reach(r.schedule))), r.ifModelHolds())
	holds, condition := r.withinData(r.schedule, optima[r.schedule])
	if r.baselineUnseen(r.schedule) {
		holds, condition = r.costs.Planned >= r.costs.Failure, view.NewFormula("%s>=%s", plannedCost, failureCost)
	}
	return view.If(holds, condition, advice, cannotTell)
}

func (r *Result) sayReach(v *view.View) {
	m, needed := r.ModelWithDraws, r.Typical
	if r.followsPowerLaw(r.schedule) {
		needed = 0
	} else {
		m.PowerLaw = nil
	}
	if r.best.Pays {
		needed = max(needed, r.best.Interval.Value)
	}
	if r.baselineUnseen(r.schedule) {
		needed = math.Inf(1)
	}
	page.SayReach(v, m, needed)
}
