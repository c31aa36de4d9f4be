package parts

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/page"
	"relkit/internal/page/lifemodel"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// columns have a row for each part. Sums of money have formulas, which keep to their own row so that a workbook can sort them.
type columns struct {
	names, failed, life, wear, remarks                                          *view.Column
	positions, leadTime, ageInterval, cost, claimCost, plannedCost, failureCost *view.Column
	interval, saving, warranty                                                  view.Banded
	expected, failures, saved                                                   *view.Column
	stock, service, backorders, stockCost                                       *view.Column
}

func (r *Result) input(title string, field *study.Field, f view.Format, value func(*row) float64) *view.Column {
	c := view.Numbers(title, f, r.rows, value)
	c.Input, c.Defaults = field, numeric.Map(r.rows, func(x *row) bool { return *field.OfPart(&x.own).Value == nil })
	return c
}

func unlessZero(x float64) float64 { return cmp.Or(x, math.NaN()) }

func (r *Result) newColumns() *columns {
	f := r.formats
	c := &columns{names: view.Texts(prose.Capital(r.noun()), r.rows, func(x *row) string { return x.Name }),
		failed: view.Numbers("Failures", view.Count, r.rows, func(x *row) float64 {
			failures, _ := x.counts()
			return failures
		}),
		life: view.Texts("Life", r.rows, (*row).lifeInBrief), wear: view.Texts("Wears out", r.rows, func(x *row) string {
			return string(x.wear)
		}),
		remarks:     view.Texts("Remarks", r.rows, func(x *row) string { return strings.Join(r.remarksOn(x), " ") }),
		positions:   r.input("Positions", spares.Fleet, view.Count, func(x *row) float64 { return float64(x.positions) }),
		leadTime:    r.input("Lead time", spares.LeadTime, f.Age, func(x *row) float64 { return unlessZero(x.leadTime) }),
		ageInterval: r.input("Replaced at age", spares.AgeInterval, f.Age, func(x *row) float64 { return unlessZero(x.ageInterval) }),
		cost:        r.input("Cost", spares.SpareCost, f.Money, func(x *row) float64 { return x.cost }),
		plannedCost: r.input("Planned cost", replace.PlannedCost, f.Money, func(x *row) float64 { return x.costs.Planned }),
		failureCost: r.input("Failure cost", replace.FailureCost, f.Money, func(x *row) float64 { return x.costs.Failure }),
	}
	r.addSchedules(c)
	r.addStocks(c)
	r.addWarranties(c)
	return c
}

// counts are NaN without data.
func (x *row) counts() (failures, suspensions float64) {
	if x.Population == nil {
		return math.NaN(), math.NaN()
	}
	failed, running := x.Population.Counts()
	return float64(failed), float64(running)
}

func (x *row) lifeInBrief() string {
	switch {
	case !x.hasLife():
		return ""
	case x.limit():
		return "At least " + x.model.InBrief()
	}
	return x.model.InBrief()
}

// band names the limits after their column, since the table has several.
func (r *Result) band(title string, f view.Format, value func(*row) policy.Range) view.Banded {
	b := view.Band(title, f, r.uncertainty.Confidence, r.rows, value)
	if b.Lower != nil {
		b.Lower.Title, b.Upper.Title = title+", "+view.InProse(b.Lower.Title), title+", "+view.InProse(b.Upper.Title)
	}
	return b
}

func times(a, b *view.Column) func(int) *view.Formula {
	return func(i int) *view.Formula { return view.NewFormula("%s*%s", a.At(i), b.At(i)) }
}

func (r *Result) addSchedules(c *columns) {
	ofBest := func(of func(policy.Optimum) policy.Range) func(*row) policy.Range {
		return func(x *row) policy.Range {
			if !x.acts() {
				return view.Only(math.NaN())
			}
			return of(x.advice.Best)
		}
	}
	c.interval = r.band("Best interval", r.formats.Age, ofBest(func(o policy.Optimum) policy.Range { return o.Interval }))
	c.saving = r.band("Saving", view.Share, ofBest(func(o policy.Optimum) policy.Range { return o.Saving }))
	for _, column := range c.saving.Columns(c.interval.Columns()...) {
		column.Decided = true
	}
	c.expected = view.Numbers("Expected failures", view.Format{Notation: view.ThreeDigits}, r.rows, r.expectedFailures)
	c.failures = view.Numbers("Cost of failures", r.formats.Money, r.rows, r.failureCost).WithFormulas(times(c.expected, c.failureCost))
	// At other costs this is the saving of the same interval.
	c.saved = view.Numbers("Saved", r.formats.Money, r.rows, r.saving).WithFormulas(func(i int) *view.Formula {
		cycle := r.rows[i].advice.Cycle
		cycles := r.exposure(r.rows[i]) / cycle.Length
		return view.NewFormula("%s-%s*%s-%s*%s", c.failures.At(i), c.plannedCost.At(i), view.Constant(cycles*cycle.Planned),
			c.failureCost.At(i), view.Constant(cycles*cycle.Failures))
	})
}

// service is by the chosen measure with a lead time, and otherwise the chance that the stock lasts.
func (r *Result) service(s policy.BaseStock) float64 {
	if math.IsNaN(s.FillRate) {
		return s.NoStockout
	}
	return s.Service(spares.Measure.In(r.inputs.Settings).Meaning)
}

func (r *Result) addStocks(c *columns) {
	c.stock = view.Numbers("Stock", view.Count, r.stocks, func(s policy.BaseStock) float64 { return s.Spares })
	c.service = view.Numbers("Service", view.Share, r.stocks, r.service)
	c.backorders = view.Numbers("Backorders", view.Format{Notation: view.ThreeDigits}, r.stocks, func(s policy.BaseStock) float64 {
		return s.Backorders
	})
	c.stock.Decided, c.service.Decided, c.backorders.Decided = r.hasBudget(), r.hasBudget(), r.hasBudget()
	costs := floats.MulTo(make([]float64, len(r.rows)), c.stock.Numbers, c.cost.Numbers)
	c.stockCost = r.formats.Money.Column("Cost of the stock", costs).WithFormulas(times(c.stock, c.cost))
}

func (r *Result) addWarranties(c *columns) {
	perClaim := func(x *row) float64 {
		if x.share == nil {
			return x.cost
		}
		return x.share.PerClaim.Value
	}
	// The two differ under free repair, and where the study has both a spare's cost and a unit cost.
	paid := c.cost
	if field := warranty.PaidAt(r.inputs.Settings); field == warranty.ClaimCost || !slices.Equal(numeric.Map(r.rows, perClaim), paid.Numbers) {
		c.claimCost = r.input(field.Label, field, r.formats.Money, perClaim)
		paid = c.claimCost
	}
	c.warranty = r.band("Warranty cost", r.formats.Money, (*row).warrantyCost)
	for k, column := range c.warranty.Columns() {
		column.WithFormulas(func(i int) *view.Formula {
			payout := r.rows[i].share.Payout
			return view.NewFormula("%s*%s", paid.At(i), view.Constant([]float64{payout.Value, payout.Lower, payout.Upper}[k]))
		})
	}
}

// filled leaves out the columns that are nil, and those of results that have no number.
func filled(all ...*view.Column) []*view.Column {
	return slices.DeleteFunc(all, func(c *view.Column) bool {
		return c == nil || c.Texts == nil && c.Input == nil && !slices.ContainsFunc(c.Numbers, func(x float64) bool { return !math.IsNaN(x) })
	})
}

// tables returns the plan and the inputs for the screen, and then the whole.
func (r *Result) tables(c *columns) []*view.Table {
	whole := slices.Concat([]*view.Column{c.names, c.failed, c.life, c.wear, c.positions, c.leadTime, c.ageInterval, c.cost, c.claimCost,
		c.plannedCost, c.failureCost, c.expected, c.failures}, c.interval.Columns(), c.saving.Columns(),
		c.warranty.Columns(c.saved, c.stock, c.service, c.backorders, c.stockCost), []*view.Column{c.remarks})
	horizon, open := r.formats.Given.Text(r.horizon), r.opener(c)
	interval, intervals := c.interval.Brief(2)
	saving, savings := c.saving.Brief(2)
	cover, covers := c.warranty.Brief(2)
	for i := 0; savings != nil && i < len(r.rows); i++ {
		if c.saving.Lower.Numbers[i] < 0 {
			savings.Texts[i] = "a loss to " + view.Share.Text(view.Roughly(c.saving.Upper.Numbers[i]))
		}
	}
	plan := filled(c.names, c.failed, c.wear, interval, intervals, saving, savings, c.stock, cover, covers, c.life, c.remarks)
	if r.ofReturns() && !r.priced {
		plan = filled(c.names, c.failed, c.wear, cover, covers, c.stock, interval, intervals, saving, savings, c.life, c.remarks)
	}
	return []*view.Table{
		{Title: "Plan", Excerpt: true, Open: open, Columns: plan},
		{Title: "Inputs", Excerpt: true, Long: true, Open: open,
			Columns: filled(c.names, c.cost, c.positions, c.leadTime, c.plannedCost, c.failureCost, c.claimCost, c.ageInterval, c.saved, c.stock,
				c.service)},
		{Title: "All figures", Sheet: Page.Title, Long: true, Open: open, Columns: filled(whole...),
			Remarks: []string{"Expected failures, their cost and the money saved are over " + horizon + ". The warranty cost is per unit, for " +
				r.formats.Given.Text(r.period) + "."}},
	}
}

// opener also fixes the settings whose defaults would differ on the other pages.
func (r *Result) opener(c *columns) func(int, *view.Column) view.Action {
	pages := map[*page.Page][]*view.Column{
		lifemodel.Page: {c.failed, c.life, c.wear},
		replace.Page:   c.saving.Columns(c.interval.Columns(c.expected, c.failures, c.saved)...),
		spares.Page:    {c.stock, c.service, c.backorders, c.stockCost},
		warranty.Page:  c.warranty.Columns(),
	}
	return func(i int, column *view.Column) view.Action {
		x, to := r.rows[i], r.pageFor(r.rows[i])
		for p, own := range pages {
			if slices.Contains(own, column) {
				to = p
			}
		}
		return view.Action{Label: "Open " + prose.Shorten(x.Name), Page: to.Name, Apply: func(s study.Study) study.Study {
			set := &s.Settings
			set.Open(r.by, x.Name)
			set.Spares.Horizon, set.Model.Dist, set.Warranty.Policy = new(r.horizon), r.inputs.Settings.Model.Dist, r.inputs.Settings.Warranty.Policy
			if set.Warranty.Periods == nil {
				set.Warranty.Periods = []float64{r.period}
			}
			return s
		}}
	}
}

// pageFor returns the page with the most to say of a part.
func (r *Result) pageFor(x *row) *page.Page {
	switch {
	case !x.hasLife():
		return lifemodel.Page
	case r.ofReturns():
		return warranty.Page
	case x.acts():
		return replace.Page
	}
	return spares.Page
}
