package parts

import (
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

func borrows(x *row) bool { return x.hasLife() && x.model.Borrowed != nil }

// estimated reports a part whose life is fitted to its failures.
func estimated(x *row) bool { return x.hasLife() && !x.limit() && !x.model.Given }

// remarksOn says, in short sentences, what sets a row apart.
func (r *Result) remarksOn(x *row) (remarks []string) {
	if !x.hasLife() {
		return []string{prose.Sentence("not analysed: " + x.err.Error())}
	}
	for _, remark := range []struct {
		applies bool
		text    string
	}{
		{x.limit(), "No failures: the stock and the cost are upper limits."},
		{x.model.Given, "Its life is typed in."},
		{borrows(x), "Borrows its shape from the other parts."},
		{x.model.Trending(), "Its log shows a trend."},
		{x.advice != nil && x.advice.BeyondData && !x.limit() && x.wear != wearsNot, "The data cannot tell yet whether planning pays."},
		{x.pays() && !x.acts(), "Planning may pay, but the data leave it open."},
		{r.hasBudget() && x.stocking != nil && !r.competes(x), "Left out of the budget."},
	} {
		if remark.applies {
			remarks = append(remarks, remark.text)
		}
	}
	if x.doubtful() {
		remarks = append(remarks, "A "+view.Share.Text(view.Roughly(1-x.advice.Best.ChancePays))+" chance that planning does not pay.")
	}
	for _, problem := range x.problems {
		remarks = append(remarks, prose.Sentence(problem))
	}
	return remarks
}

// concerning makes a sentence about the parts that pass a test, and nothing if none does.
func (r *Result) concerning(test func(*row) bool, text string) []string {
	names := r.where(test)
	switch {
	case names == nil:
		return nil
	case len(names) == len(r.rows) && strings.HasPrefix(text, "No "):
		return []string{strings.Replace(text, "%s", "any part", 1)}
	case len(names) == len(r.rows):
		return []string{strings.Replace(text, "%s", "every part", 1)}
	}
	return []string{strings.Replace(text, "%s", prose.ListSome(prose.Quoted(names)), 1)}
}

func (r *Result) addRemarks(v *view.View) {
	v.Warnings = slices.Concat(v.Warnings, r.warnOfCosts(), r.warnOfLives(), r.warnOfPositions())
	v.Notes = slices.Concat(v.Notes,
		r.concerning(borrows, "With few failures or none, the shape of %s is borrowed from the other parts"+r.lent()+"."),
		r.concerning(r.unplanned,
			"No planned replacement of %s is allowed for in the stock. If you replace a part at an age, enter that age among its inputs."),
		r.concerning(func(x *row) bool {
			return r.unit == life.Hour && x.own.LeadTimeUnit != "" && x.own.LeadTimeUnit != life.Hour
		},
			"The lead time of %s was turned into hours of running, at 24 a day. Give it in hours if the machines stand still at times."))
	if shared := spares.Fleet.Numbers(r.inputs.Settings); shared != nil {
		v.Notes = append(v.Notes, r.concerning(func(x *row) bool { return x.own.Fleet == nil },
			"The positions of %s are the study's fleet size, "+prose.Whole(shared[0])+" for each. Enter their own among the inputs.")...)
	}
	if r.stale != nil {
		v.Notef("The table's inputs for %s are not used, since the data as they are read have no such part.", prose.ListSome(prose.Quoted(r.stale)))
	}
	if unread := r.inputs.Settings.Parts.Unread; unread != nil {
		v.Warnf("The table of parts has columns that were not read: %s. Those that it can have are cost, fleet, lead_time, planned_cost, "+
			"failure_cost, claim_cost, age_interval, dist, shape and scale.", prose.ListSome(prose.Quoted(unread)))
	}
	if r.slack > 0 {
		v.Notef("The search for the best use of the budget was cut short. No other stock within it has over %s fewer backorders.",
			view.Share.Text(view.Roughly(r.slack/r.stock.Backorders)))
	}
	if warranty.PaidAt(r.inputs.Settings) == warranty.Price {
		v.Notef("A rebate is a share of the whole unit's price, so there is no warranty cost by part. Choose another policy to have one.")
	}
	if r.where(r.unplanned) != nil && replace.Schedule.In(r.inputs.Settings).Meaning.Schedule == policy.Age {
		v.Offer("Stock for the best intervals", r.adoptIntervals)
	}
	r.addDataRemarks(v)
}

// unplanned reports a part that is worth replacing on schedule, and whose stock does not allow for that.
func (r *Result) unplanned(x *row) bool {
	return x.acts() && !x.doubtful() && x.priced() && x.ageInterval == 0
}

func (r *Result) adoptIntervals(s *study.Study) {
	for _, x := range r.rows {
		if r.unplanned(x) {
			_ = spares.AgeInterval.SetOfPart(&s.Settings, x.Name, numeric.Significant(x.advice.Best.Interval.Value, 2)) // It is above 0.
		}
	}
}

func (r *Result) lent() string {
	if i := slices.IndexFunc(r.rows, borrows); i >= 0 {
		shapes := r.rows[i].model.Borrowed
		return ", as a range of " + view.Plain.Range(shapes.Lower, shapes.Upper)
	}
	return ""
}

func (r *Result) warnOfCosts() []string {
	switch {
	case r.ofReturns() && !r.priced && !r.hasBudget():
		return r.concerning(lacksClaimCost, "No cost of a claim is given for %s, so a placeholder stands in: enter your own in the table of parts.")
	case !r.priced && r.where((*row).costed) == nil:
		return []string{"The costs are placeholders, with a failure at five times a planned replacement: enter your own in the table of parts (--parts)."}
	}
	return slices.Concat(r.warnOfReplacementCosts(), r.warnOfSpareCosts())
}

func lacksClaimCost(x *row) bool { return x.share != nil && x.share.PerClaim.Default }

func (r *Result) warnOfReplacementCosts() []string {
	unpriced := "No failure cost is given for %s, so the interval rests on a placeholder"
	if r.priced {
		unpriced += ", and is left out of the sums"
	}
	return slices.Concat(r.concerning(func(x *row) bool { return !x.priced() && (r.priced || x.acts()) }, unpriced+"."),
		r.concerning(func(x *row) bool { return x.priced() && x.acts() && x.inputs.IsDefault(replace.PlannedCost) },
			"No planned cost is given for %s, so a fifth of the failure cost stands in as a placeholder."))
}

func (r *Result) warnOfSpareCosts() []string {
	uncosted := "No cost is given for %s, so a placeholder stands in for it in the sums."
	if r.hasBudget() {
		uncosted = "No cost is given for %s, which is therefore left out of the budget."
	}
	return slices.Concat(r.concerning(func(x *row) bool { return !x.costed() }, uncosted),
		r.concerning(func(x *row) bool { return x.costed() && lacksClaimCost(x) && r.asksWarranty() },
			"No cost of a claim is given for %s, so a placeholder stands in for it in the warranty."),
		r.concerning(func(x *row) bool { return r.hasBudget() && x.costed() && x.stocking != nil && !r.competes(x) },
			"The budget leaves out %s, for want of a lead time, of a cost above 0, or of a demand that can be counted one by one."))
}

func lacksFleet(x *row) bool {
	return x.inputs.IsDefault(spares.Fleet) && (x.Population == nil || len(x.Population.InService()) == 0)
}

func (r *Result) warnOfPositions() []string {
	// Every unit has every mode's part, and a failed unit may well have been repaired.
	mostlyFailed := func(x *row) bool {
		counted := x.inputs.IsDefault(spares.Fleet) && !lacksFleet(x)
		return r.by == study.Mode && counted && x.Population.Histories == nil && 2*x.positions < x.Population.Sample.Units()
	}
	s := r.inputs.Settings
	return slices.Concat(
		r.concerning(lacksFleet, "No unit in service is on record for %s, so the positions are a guess: enter them among the inputs (fleet)."),
		r.concerning(mostlyFailed, "The positions of %s count only the units that have not failed, which are under half. "+
			"If the others run again, enter the size of the fleet among the inputs (fleet)."),
		r.concerning(func(x *row) bool { return x.leadTime > 0 && spares.AsksOfHorizon(s) },
			"With a lead time, the stock of %s is that of a steady state: the start and the block interval do not apply to it."))
}

func overridden(x *row) bool {
	failures, _ := x.counts()
	return x.hasLife() && x.model.Given && failures > 0
}

func outlasts(x *row, age float64) bool {
	return estimated(x) && x.model.DataReach() > 0 && age > x.model.DataReach()
}

func (r *Result) warnOfLives() []string {
	incomplete := func(x *row) bool { return !x.hasLife() || x.problems != nil }
	rough := func(x *row) bool {
		return estimated(x) && x.model.Posterior == nil && x.Population.Sample.Failures() < engine.FewForFit
	}
	restsOnMean := func(x *row) bool { return estimated(x) && x.meanUnseen && (x.priced() || x.leadTime > 0) }
	farHorizon := func(x *row) bool {
		return x.stocking != nil && x.leadTime == 0 && !r.ofReturns() && outlasts(x, r.horizon/1.5)
	}
	const unseen = ", and no range allows for a kind of failure that has not begun."
	return slices.Concat(
		r.concerning(incomplete, "Some figures could not be given for %s, and are missing from the totals. The remarks in the table say why."),
		r.concerning((*row).limit, "No failure is counted for %s, so the stock and the warranty cost are upper limits. The totals count only the stock."),
		r.concerning(overridden, "The failures of %s in the data are not used, since a life is typed in. Remove that life to have them fitted."),
		r.concerning(rough, "The figures of %s rest on under five failures, and are rough."),
		r.concerning(restsOnMean, "Most of the mean life of %s lies beyond the data, so the cost of failures and the stock are the model's guess."),
		r.concerning(farHorizon, "The horizon goes far beyond the oldest age of %s"+unseen),
		r.concerning(func(x *row) bool { return r.asksWarranty() && outlasts(x, r.period/1.1) }, "The warranty outlasts the data of %s"+unseen),
		r.concerning(func(x *row) bool { return x.hasLife() && x.model.Trending() },
			"The times between failures of %s show a trend, and this plan takes each replacement to be as good as the last. See the part's history."))
}

func (r *Result) addDataRemarks(v *view.View) {
	failed := 0
	for _, x := range r.rows {
		failed = max(failed, x.failedDraws())
	}
	page.WarnOfFailedDraws(v, failed, r.uncertainty)
	if r.split == nil {
		return
	}
	if failures, suspensions := r.split.Unnamed(); failures+suspensions > 0 {
		v.Warnf("No part is named for %s and %s, which this plan leaves out.", prose.Plural(failures, "failure"),
			prose.Plural(suspensions, "suspension"))
	}
	if r.noun() == "group" && len(r.data.Modes) > 1 && !study.Split.IsSet(r.inputs.Settings) {
		v.Notef("The rows are the groups. The data also have failure modes, which can be taken for the parts instead (--split mode).")
	}
	if n := r.data.UnlistedParts; n > 0 {
		v.Warnf("In %s, an asset has no row for a part, and is taken not to have it. If it does have it, that part's life comes out too short, "+
			"and its positions too few (--every-part).", prose.Plural(n, "case"))
		v.Offer("Every asset has every part", func(s *study.Study) { s.Reading.EveryPart = true })
	}
	if r.ofReturns() {
		v.Notef("The reserve is for units yet to be sold. The Forecast page has what is owed on those in the data.")
	}
	if r.paysListedCosts {
		v.Notef("No policy is chosen, so each claim is a repair at the mean cost of that part's claims in the list.")
	}
	if r.by == study.Mode && r.data.Ledger == nil {
		v.Notef("Each failure mode is taken for a part that every unit has, and that is replaced by itself. The other modes count as suspensions.")
	}
	if len(r.split.Parts) > engine.MostThorough {
		v.Notef("With over %d parts, each chooses only among the families that have probability paper, and gets fewer draws unless you set their number. "+
			"Opened alone, a part may get a family that fits closer, and finer ranges.", engine.MostThorough)
	}
}

func (x *row) failedDraws() (failed int) {
	if x.advice != nil {
		failed = x.advice.FailedDraws
	}
	if x.stocking != nil {
		failed = max(failed, x.stocking.FailedDraws)
	}
	if x.share != nil {
		failed = max(failed, x.share.FailedDraws)
	}
	return failed
}
