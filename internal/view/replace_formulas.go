package view

import (
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// cycleTable holds what one cycle of each schedule consists of at some intervals,
// from which any costs give its rate.
type cycleTable struct {
	intervals, length *Column
	// These are indexed by policy.Schedule.
	cycles   [len(scheduleNames)][]policy.Cycle
	failures [len(scheduleNames)]*Column
}

func newCycleTable(r *study.ReplaceResult, f formats, intervals *Column) cycleTable {
	t := cycleTable{intervals: intervals}
	for s, name := range scheduleNames {
		for _, interval := range intervals.Numbers {
			t.cycles[s] = append(t.cycles[s], r.Replacement.Cycle(policy.Schedule(s), interval))
		}
		t.failures[s] = numbers(name+": failures per cycle", plain, t.cycles[s], func(c policy.Cycle) float64 { return c.Failures })
	}
	t.length = numbers("Age: length of a cycle", f.age, t.cycles[policy.Age], func(c policy.Cycle) float64 { return c.Length })
	return t
}

func (t cycleTable) columns() []*Column { return append(t.failures[:], t.length) }

func (t cycleTable) rate(s policy.Schedule) func(row int) *Formula {
	planned, failure := Cost{study.PlannedCost}, Cost{study.FailureCost}
	return func(row int) *Formula {
		if s == policy.Age {
			return formula("(%[1]s*(1-%[3]s)+%[2]s*%[3]s)/%[4]s", planned, failure, Cell{t.failures[s], row}, Cell{t.length, row})
		}
		return formula("(%s+%s*%s)/%s", planned, failure, Cell{t.failures[s], row}, Cell{t.intervals, row})
	}
}

// followRates gives formulas to a table whose first column holds intervals.
func (v *View) followRates(r *study.ReplaceResult, f formats, t *Table, runToFailure *Formula) {
	cycles := newCycleTable(r, f, t.Columns[0])
	for _, c := range t.Columns[1:] {
		if s := slices.Index(scheduleNames[:], c.Title); s >= 0 {
			c.follow(cycles.rate(policy.Schedule(s)))
		} else if !c.Simulated {
			c.follow(func(int) *Formula { return runToFailure })
		}
	}
	v.Live.Workings = append(v.Live.Workings, &Table{Title: "Workings: " + inProse(t.Title), Columns: append([]*Column{
		column("Interval", f.given(), t.Columns[0].Numbers)}, cycles.columns()...)})
}

// searchIntervals returns the intervals among which a workbook seeks the best:
// the exact optima at the present costs, those of the chart, and others about
// 3% apart.
func searchIntervals(r *study.ReplaceResult) []float64 {
	var all []float64
	// Rounding would decide between the rates of closer neighbours.
	const closest = 2e-4
	add := func(t float64) {
		i, _ := slices.BinarySearch(all, t)
		if t > 0 && (i == 0 || t > all[i-1]*(1+closest)) && (i == len(all) || t < all[i]*(1-closest)) {
			all = slices.Insert(all, i, t)
		}
	}
	for _, o := range slices.Concat([]policy.Optimum{r.Best}, r.Optima) {
		add(o.Interval.Value)
	}
	covered := r.Replacement.Intervals()
	first, last := covered[0], covered[len(covered)-1]
	if len(all) > 0 {
		// An optimum needs a neighbour on each side to show as a dip.
		top := all[len(all)-1]
		first, last = min(first, all[0]/2), max(last, min(1.01*top, dist.KnownUntil(r.Life)))
	}
	for _, t := range r.Grid {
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

// addSearch adds the workings that find each schedule's lowest dip, and returns
// their result: a row for each schedule, with the interval and the rate, or with
// Missing where it does not pay.
func (v *View) addSearch(r *study.ReplaceResult, f formats) (intervals, rates []*Formula) {
	cycles := newCycleTable(r, f, column("Interval", f.age, searchIntervals(r)))
	table := &Table{Title: "Workings: the search for the best interval", Columns: append([]*Column{cycles.intervals}, cycles.columns()...)}
	for i, name := range scheduleNames {
		s := policy.Schedule(i)
		rate := numbers(name, f.costRate, cycles.cycles[s], func(c policy.Cycle) float64 { return c.Rate(r.Costs) })
		dips := dipsOf(rate.follow(cycles.rate(s)))
		table.Columns = append(table.Columns, rate, dips)
		lowest := formula("MIN(%s)", Span{dips})
		pays := formula("AND(COUNT(%s)>0,%s<%s)", Span{dips}, lowest, priced(study.FailureCost, (1-1e-7)*failureRate(r.Life)))
		if s == policy.Periodic && r.Repairs != nil {
			// Repairs that do not renew have no running to failure to beat.
			pays = formula("COUNT(%s)>0", Span{dips})
		}
		intervals = append(intervals, formula(`IF(%s,INDEX(%s,MATCH(%s,%s,0)),"–")`, pays, Span{cycles.intervals}, lowest, Span{dips}))
		rates = append(rates, formula(`IF(%s,%s,"–")`, pays, lowest))
	}
	v.Live.Workings = append(v.Live.Workings, table)
	return intervals, rates
}

// dipsOf keeps the local minima of a column of rates. Its ends do not count.
func dipsOf(rate *Column) *Column {
	r := rate.Numbers
	dips := &Column{Title: rate.Title + ": local minima", Format: rate.Format, Numbers: make([]float64, len(r)), Formulas: make([]*Formula, len(r))}
	for i := range r {
		dips.Numbers[i] = math.NaN()
		if i == 0 || i == len(r)-1 || rate.Formulas[i-1] == nil || rate.Formulas[i] == nil || rate.Formulas[i+1] == nil {
			continue
		}
		// The margin keeps rounding on a level stretch from making dips.
		dips.Formulas[i] = formula(`IF(%[2]s<MIN(%[1]s,%[3]s)*(1-1E-13),%[2]s,"–")`, Cell{rate, i - 1}, Cell{rate, i}, Cell{rate, i + 1})
		if r[i] < min(r[i-1], r[i+1])*(1-1e-13) {
			dips.Numbers[i] = r[i]
		}
	}
	return dips
}

// failureRate returns the failures per unit of time that a schedule must beat.
func failureRate(l dist.Life) float64 {
	if until := dist.KnownUntil(l); !math.IsInf(until, 1) {
		return dist.CDF(l, until) / dist.RestrictedMean(l, until)
	}
	return 1 / dist.Mean(l)
}

func (v *View) followReplace(r *study.ReplaceResult, f formats) {
	v.Live.CostsDecide = true
	perFailure := r.RunToFailure.Times(1 / r.Costs.Failure)
	runToFailure := priced(study.FailureCost, perFailure.Value)
	v.followFigure("Running to failure", runToFailure, priced(study.FailureCost, perFailure.Lower), priced(study.FailureCost, perFailure.Upper))
	v.followRates(r, f, v.Tables[0], runToFailure)
	optima := v.Tables[1]
	if len(r.At) > 1 {
		v.followRates(r, f, v.Tables[1], runToFailure)
		optima = v.Tables[2]
	}
	intervals, rates, savings := optima.Columns[1], optima.Columns[2], optima.Columns[3]
	intervals.Formulas, rates.Formulas = v.addSearch(r, f)
	savings.Formulas = make([]*Formula, len(r.Optima))
	for s := range r.Optima {
		if perFailure.Value > 0 && (policy.Schedule(s) != policy.Periodic || r.Repairs == nil) {
			savings.Formulas[s] = formula(`IF(ISNUMBER(%[1]s),1-%[1]s/(%[2]s),"–")`, Cell{rates, s}, runToFailure)
		}
	}
	chosen := int(r.Schedule)
	best := liveOptimum{Cell{intervals, chosen}, Cell{rates, chosen}, Cell{savings, chosen}, runToFailure, savings.Formulas[chosen] != nil}
	v.followOptimum(r, f, best)
	if len(r.At) > 0 {
		v.followPresent(r, f, best)
	}
}

// liveOptimum points at the chosen schedule's optimum.
type liveOptimum struct {
	interval, rate, saving Cell
	// runToFailure is nil where that rate is not known.
	runToFailure *Formula
	saves        bool
}

func (o liveOptimum) ifPays(then, otherwise Term) *Formula {
	return formula("IF(ISNUMBER(%s),%s,%s)", o.interval, then, otherwise)
}

// lowestRate is the rate of the advice, whichever that is.
func (o liveOptimum) lowestRate() *Formula {
	if o.runToFailure == nil {
		return o.ifPays(o.rate, Words(Missing))
	}
	return o.ifPays(o.rate, o.runToFailure)
}

func (v *View) followOptimum(r *study.ReplaceResult, f formats, o liveOptimum) {
	v.followFigure("Best interval", o.ifPays(o.interval, Words("None")))
	v.Figures[0].Number.Format = f.age
	v.followFigure("Cost rate", o.lowestRate())
	v.followFigure("Saving", o.ifPays(o.saving, Constant(0)))

	order := orders[r.Schedule]
	replace := []Term{Words(order.before), Shown{o.interval, f.age}, Words(order.after + ". That costs "), Shown{o.rate, f.money}, Words(" per " + f.per)}
	if o.saves {
		replace = append(replace, Words(", "), Shown{o.saving, share}, Words(" less than running to failure"))
	}
	run := []Term{Words([...]string{"Block", "Age", "Periodic"}[r.Schedule] + " replacement does not pay")}
	if r.RunToFailure.Value > 0 {
		run = append(run, Words(". Running to failure costs "), Shown{o.runToFailure, f.money}, Words(" per "+f.per))
	}
	v.Live.Headline = joined(o.ifPays(joined(replace...), joined(run...)), Words("."))
	if !r.Best.Pays {
		return
	}
	// A chart leaves out a point that is not available.
	nowhere := formula("NA()")
	v.Live.Marks = []LiveMark{{Mark: v.Charts[0].Marks[0], X: o.ifPays(o.interval, nowhere), Y: o.ifPays(o.rate, nowhere),
		Label: o.ifPays(joined(Words("Best: "), Shown{o.interval, f.age}), Words("None pays"))}}
	if len(v.Charts) > 1 {
		mark := v.Charts[1].Marks[0]
		v.Live.Marks = append(v.Live.Marks, LiveMark{Mark: mark, Label: joined(Words(mark.Label)),
			X: formula("%s/%s", Cost{study.FailureCost}, Cost{study.PlannedCost}), Y: o.ifPays(o.interval, nowhere)})
	}
}

// followPresent gives formulas to the cost of the user's present interval.
func (v *View) followPresent(r *study.ReplaceResult, f formats, o liveOptimum) {
	rates, marks := v.Tables[0].Columns[1], v.Charts[0].Marks
	row := slices.Index(r.Grid, r.At[0])
	if row < 0 || rates.Formulas[row] == nil {
		return
	}
	present, mark := formula("%s", Cell{rates, row}), marks[len(marks)-1]
	v.followFigure("Your interval of "+f.given().Text(r.At[0]), present)
	v.followFigure("Your cost above the best", formula("IFERROR(%s/%s-1,%s)", present, o.lowestRate(), Words(Missing)))
	v.Live.Marks = append(v.Live.Marks, LiveMark{Mark: mark, Label: joined(Words(mark.Label)), Y: present})
}
