package doubt

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
)

// The checks of what was taken for the age.

func (r *Reading) otherQuantities(leastRank int) []*table.Column {
	return r.unused(r.Quantities(), func(c *table.Column) bool { return detect.AgeRank(c) >= leastRank })
}

func (r *Reading) flagsAsAges() *finding {
	age := r.guessed(role.Time)
	if age == nil || !age.Binary() || age.Numbers < 4 {
		return nil
	}
	f := &finding{text: age.Label() + " holds only 0 and 1, which are no ages. What is a row?", asks: true, keep: "they are ages"}
	if date := cmp.Or(r.Dates(nil)...); date != nil {
		asset := cmp.Or(r.Assets()...)
		f.rivals = append(f.rivals, inLayout("event-log", "a day, and "+age.Label()+" is 1 if there was a failure",
			r.give(asset, role.Asset), r.give(date, role.EventDate), r.give(age, role.Event),
			[]schema.Setting{schema.SetCode("1", schema.Failure), schema.SetCode("0", schema.Inspection)}))
	}
	f.rivals = append(f.rivals, r.asAge(r.otherQuantities(0))...)
	return f
}

// evenAges finds a table of a function of age, such as R(t), whose rows are no units.
func (r *Reading) evenAges() *finding {
	age := r.guessed(role.Time)
	if age == nil || !r.allFailed() || r.Has(role.Count, role.FailedCount) || age.Rises < max(age.Numbers-1, 4) {
		return nil
	}
	others := r.unused(r.Columns, func(c *table.Column) bool { return c.Numeric() && !c.Serial() })
	if others == nil || !r.Evenly(nil, r.Numbers(age)) && !slices.ContainsFunc(others, r.isCurve) {
		return nil
	}
	counts := slices.DeleteFunc(slices.Clone(others), func(c *table.Column) bool { return !c.Whole() })
	return &finding{asks: true, keep: "each row is a failure at that age",
		text:   age.Label() + " goes up step by step, and the table looks like a curve, and not a list of units. A fit needs the ages of units, or the numbers that failed. What is a row?",
		rivals: slices.Concat(r.each(counts, role.FailedCount, "%s is the number that failed at each age"), r.asAge(others))}
}

// isCurve reports a share that only rises or only falls, and not evenly as plotting positions do.
func (r *Reading) isCurve(c *table.Column) bool {
	steps := r.Steps(nil, c)
	share := c.Within(0, 1) && !c.Binary() || strings.Contains(c.Name, "%")
	rises := steps.Share(table.NotNegative) == 1
	if !rises {
		floats.Scale(-1, steps)
	}
	return share && c.Distinct() > 3 && steps.Share(table.NotNegative) == 1 && steps.Max() > 2*steps.Sorted()[0]
}

func (r *Reading) uncertainAge() *finding {
	age := r.guessed(role.Time)
	if age == nil || len(r.Columns) == 1 || r.Header < 0 && len(r.Columns) < 4 {
		return nil
	}
	f := &finding{text: "The age was taken from " + age.Label() + ", which holds " + age.Examples() +
		". Is that the time for which each unit ran?",
		keep: "yes, " + age.Label() + " is the age"}
	rank, others := detect.AgeRank(age), r.otherQuantities(detect.RankTime)
	if rank < detect.RankTime {
		return r.unnamedAge(age, f)
	}
	if rank == detect.RankTime && age.Header.Unknown > 0 {
		others = r.otherQuantities(detect.RankUnnamed)
	}
	if len(others) == 0 || len(others) == 1 && r.IsCovariate(others[0], age) {
		return nil
	}
	f.rivals = append(r.asAge(others), r.asGroups()...)
	return f
}

// unnamedAge completes a finding, unless a status, or the company of nothing but a label, speaks for an age whose header does not.
func (r *Reading) unnamedAge(age *table.Column, f *finding) *finding {
	others, dated := r.otherQuantities(0), slices.ContainsFunc(r.Columns, detect.IsDate)
	unexplained := r.allFailed() && (len(r.Columns) > 2 || age.Header.Has(words.Asset) || dated)
	if others == nil && !unexplained {
		return nil
	}
	f.asks = unexplained && (len(r.Columns) > 3 || dated)
	f.rivals = slices.Concat(r.asAge(others), r.asDates(), r.asLog(), r.asGroups())
	return f
}

// asGroups offers to read some columns of like numbers as the ages of as many groups.
func (r *Reading) asGroups() []schema.Choice {
	ages := slices.DeleteFunc(r.Quantities(), func(c *table.Column) bool { return detect.AgeRank(c) == 0 || r.Fixed(c) })
	if len(ages) < 2 || r.Has(role.Status, role.FailedCount) {
		return nil
	}
	for _, c := range ages {
		ratio := r.Numbers(c).Median() / r.Numbers(ages[0]).Median()
		if !(ratio > 0.05 && ratio < 20) || c.Header.Unit != "" && c.Header.Unit != ages[0].Header.Unit {
			return nil
		}
	}
	return []schema.Choice{inLayout("group-columns", table.Labels(ages)+" each hold the ages of one group",
		numeric.Map(ages, func(c *table.Column) schema.Setting { return r.SetRole(c, role.GroupAges) }))}
}

// secondAge finds a column that is never above the age, and goes with it, or a pair that bounds an interval.
func (r *Reading) secondAge() *finding {
	age := r.guessed(role.Time)
	if age == nil || r.Has(role.Entry) || age.Numbers < 8 {
		return nil
	}
	others := first(r.otherQuantities(detect.RankUnnamed), 8)
	for _, low := range append(others, age) {
		for _, high := range append(others, age) {
			open := high.Numbers > r.Numbers(high).Known() || high.Blank > 0 && low.Blank == 0
			if high != low && (high == age || open) && r.bounds(low, high) {
				return r.pairOfAges(age, low, high)
			}
		}
	}
	return nil
}

func (r *Reading) bounds(low, high *table.Column) bool {
	x, y := r.Numbers(low), r.Numbers(high)
	alike := low.Header.Unit == high.Header.Unit || low.Header.Unit == ""
	// Numbers that reach well into the range of the ages would hardly stay below each by chance.
	together := x.Correlation(y) > 0.6 || x.Correlation(y) > 0.2 && low.High > y.Median()
	return alike && y.Minus(x).Share(table.NotNegative) == 1 && x.Median() > y.Median()/10 && together
}

func (r *Reading) pairOfAges(age, low, high *table.Column) *finding {
	pair := low.Label() + " and " + high.Label()
	f := &finding{text: low.Label() + " is never above " + high.Label() + ". Do the two belong together?",
		keep: "no, " + age.Label() + " is the age",
		rivals: []schema.Choice{
			inLayout("intervals", "a unit failed between "+pair, r.give(low, role.Start), r.give(high, role.End)),
			inLayout("meters", pair+" are a meter's readings when a part went on and came off", r.give(low, role.MeterOn),
				r.give(high, role.MeterOff)),
		}}
	if high == age {
		f.rivals = append(r.each([]*table.Column{low}, role.Entry, "observation began at the age %s"), f.rivals...)
	}
	return f
}

// absurdSpread finds failures that would give a Weibull shape above about 60 or below about 0.2.
func (r *Reading) absurdSpread() *finding {
	var logs []float64
	for _, o := range r.Lives {
		if o.Kind() == life.Exact && o.End > 0 {
			logs = append(logs, math.Log(o.End))
		}
	}
	source := r.guessed(role.Time, role.FailureAge, role.FailureDate, role.EndDate, role.EventDate)
	if len(logs) < 5 || source == nil || 2*r.Suspensions > r.Failures {
		return nil
	}
	spread, how := stat.StdDev(logs, nil), "nearly the same, as numbers of documents or dates would be"
	if spread > 6 {
		how = "so far apart that they seem to mix units or kinds of number"
	} else if spread > 0.02 || spread == 0 {
		return nil
	}
	return &finding{text: "The ages at failure from " + source.Label() + " are " + how + ". Are they ages?", keep: "yes, they are",
		asks: detect.AgeRank(source) == detect.RankUnnamed && len(r.Columns) > 1, rivals: slices.Concat(r.asLog(), r.asAge(r.otherQuantities(0)))}
}
