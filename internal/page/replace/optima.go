package replace

import (
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/view"
	"relkit/policy"
)

// optimum is a schedule's best, with the formulas that find it again at other costs. Its
// numbers are NaN where it does not pay, and the saving has no formula if it is not known.
type optimum struct {
	pays                   bool
	interval, rate, saving view.Number
}

func (o optimum) condition() *view.Formula {
	return view.NewFormula("ISNUMBER(%s)", o.interval.Formula)
}

func (o optimum) ifPays(then, otherwise view.Saying) view.Phrase {
	return view.If(o.pays, o.condition(), then, otherwise)
}

// or gives one of the numbers something to show at costs that make the schedule not pay.
func (o optimum) or(n view.Number, otherwise view.Term) view.Number {
	n.Formula = view.NewFormula("IF(%s,%s,%s)", o.condition(), n.Formula, otherwise)
	return n
}

// plotted relies on a chart leaving out a point that is not available.
func (o optimum) plotted(n view.Number) view.Number { return o.or(n, view.NewFormula("NA()")) }

// paying blanks an optimum that does not pay.
func paying(o policy.Optimum) policy.Optimum {
	if none := view.Only(math.NaN()); !o.Pays {
		o.Interval, o.Rate, o.Saving = none, none, none
	}
	return o
}

func optimumColumns(optima []policy.Optimum, f view.Formats) (intervals, rates, savings *view.Column) {
	return view.Numbers("Best interval", f.Age, optima, func(o policy.Optimum) float64 { return paying(o).Interval.Value }),
		view.Numbers("Cost rate", f.CostRate, optima, func(o policy.Optimum) float64 { return paying(o).Rate.Value }),
		view.Numbers("Saving", view.Share, optima, func(o policy.Optimum) float64 { return paying(o).Saving.Value })
}

// addOptima tabulates the best of each schedule, with the workings that find its lowest dip.
func (r *Result) addOptima(v *view.View) map[schedule]optimum {
	f, rows := r.Formats, numeric.Map(schedules, func(s schedule) policy.Optimum { return r.optima[s] })
	intervals, rates, savings := optimumColumns(rows, f)
	searched := r.cyclesAt(f.Age.Column("Interval", r.searchIntervals()))
	workings, optima := searched.workings("The search for the best interval", searched.intervals), map[schedule]optimum{}
	for row, s := range schedules {
		curve := searched.rates(s)
		dips := view.Span{Column: dipsOf(curve)}
		workings.Columns = append(workings.Columns, curve, dips.Column)
		lowest, toBeat := view.NewFormula("MIN(%s)", dips), r.failureCost().Formula((1-policy.LeastSaving)*policy.FailureRate(r.Life))
		pays := view.NewFormula("AND(COUNT(%s)>0,%s<%s)", dips, lowest, toBeat)
		var saving *view.Formula
		if r.followsPowerLaw(s) {
			// Repairs that do not renew have no running to failure to beat.
			pays = view.NewFormula("COUNT(%s)>0", dips)
		} else if r.runToFailure.Value > 0 {
			saving = view.NewFormula(`IF(ISNUMBER(%[1]s),1-%[1]s/(%[2]s),"–")`, rates.At(row), r.runToFailure.Formula)
		}
		intervals.Formulas = append(intervals.Formulas,
			view.NewFormula(`IF(%s,INDEX(%s,MATCH(%s,%s,0)),"–")`, pays, view.Span{Column: searched.intervals}, lowest, dips))
		rates.Formulas = append(rates.Formulas, view.NewFormula(`IF(%s,%s,"–")`, pays, lowest))
		savings.Formulas = append(savings.Formulas, saving)
		o := paying(rows[row])
		optima[s] = optimum{o.Pays, intervals.Number(row, o.Interval), rates.Number(row, o.Rate), savings.Number(row, o.Saving)}
	}
	columns := []*view.Column{view.Texts("Schedule", schedules, func(s schedule) string { return s.name }), intervals, rates, savings}
	if slices.ContainsFunc(schedules, func(s schedule) bool { return !math.IsNaN(r.chancePays(s)) }) {
		chances := view.Numbers("Chance that it pays", view.Share, schedules, r.chancePays)
		chances.Simulated, columns = true, append(columns, chances)
	}
	v.Tables = append(v.Tables, &view.Table{Title: "Best of each schedule", Columns: columns})
	v.Formulas.Workings = append(v.Formulas.Workings, workings)
	return optima
}

// searchIntervals returns the intervals among which a workbook seeks the best:
// the exact optima at the present costs, those of the chart, and others about
// 3% apart.
func (r *Result) searchIntervals() []float64 {
	var all []float64
	// Rounding would decide between the rates of closer neighbours.
	const closest = 2e-4
	add := func(t float64) {
		i, _ := slices.BinarySearch(all, t)
		clearBelow, clearAbove := i == 0 || t > all[i-1]*(1+closest), i == len(all) || t < all[i]*(1-closest)
		if t > 0 && clearBelow && clearAbove {
			all = slices.Insert(all, i, t)
		}
	}
	for _, s := range append([]schedule{r.schedule}, schedules...) {
		add(r.optima[s].Interval.Value)
	}
	covered := r.replacement.Intervals()
	first, last := covered[0], covered[len(covered)-1]
	if len(all) > 0 {
		// An optimum needs a neighbour on each side to show as a dip.
		top := all[len(all)-1]
		first, last = min(first, all[0]/2), max(last, min(1.01*top, dist.KnownUntil(r.Life)))
	}
	for _, t := range r.grid {
		add(t)
	}
	for _, t := range numeric.LogSpaced(first, last, min(int(math.Log(last/first)/0.03)+2, 400)) {
		add(min(numeric.Significant(t, 3), last))
	}
	if last > all[len(all)-1] {
		all = append(all, last)
	}
	return all
}

// dipsOf keeps the local minima of a column of rates. Its ends do not count.
func dipsOf(rates *view.Column) *view.Column {
	r := rates.Numbers
	dips := rates.Format.Column(rates.Title+": local minima", slices.Repeat([]float64{math.NaN()}, len(r)))
	dips.Formulas = make([]*view.Formula, len(r))
	for i := 1; i < len(r)-1; i++ {
		dips.Formulas[i] = view.NewFormula(`IF(%[2]s<MIN(%[1]s,%[3]s)*(1-%[4]s),%[2]s,"–")`,
			rates.Formula(i-1), rates.Formula(i), rates.Formula(i+1), view.Constant(policy.DipMargin))
		if dips.Formulas[i] != nil && policy.IsDip(r[i-1], r[i], r[i+1]) {
			dips.Numbers[i] = r[i]
		}
	}
	return dips
}
