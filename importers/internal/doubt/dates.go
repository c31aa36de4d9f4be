package doubt

import (
	"cmp"
	"slices"
	"time"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// The checks of the dates between which units were observed.

// otherDate finds an unused date within the lives: the first of several that describe one event is the failure.
func (r *Reading) otherDate() *finding {
	began, ended := r.One(role.InServiceDate), r.guessed(role.FailureDate, role.EndDate)
	if began == nil || ended == nil || began.Numeric() {
		return nil
	}
	within := r.unused(r.Columns, func(c *table.Column) bool {
		return c.Dates > 0 && !words.Says(c.Name, words.Paperwork) &&
			r.Days(c).Minus(r.Days(began)).Share(table.Positive) > 0.8 && r.Days(ended).Minus(r.Days(c)).Share(table.Positive) > 0.5
	})
	if within == nil {
		return r.unusedRemoval(began, ended)
	}
	return &finding{text: "Lives run from " + began.Label() + " to " + ended.Label() + ", and " + table.Labels(within) +
		" lies between them. Is that right?",
		keep: "yes", needsRival: true, rivals: slices.Concat(r.each(within, role.FailureDate, "a unit fails on %s"),
			r.each(within, role.InServiceDate, "a life starts on %s"))}
}

// unusedRemoval finds a later date that only units without a failure have.
func (r *Reading) unusedRemoval(began, failed *table.Column) *finding {
	removals := r.unused(r.Columns, func(c *table.Column) bool {
		return c.Calendar() && r.Days(c).Minus(r.Days(failed)).Known() == 0 && r.Days(c).Minus(r.Days(began)).Share(table.Positive) > 0.9
	})
	if removals == nil || r.Has(role.EndDate) {
		return nil
	}
	return &finding{text: "Some units without a failure have a date under " + removals[0].Label() +
		", which was not used. Did they leave service then?",
		keep: "no, they ran on", rivals: r.each(removals, role.EndDate, "yes, on %s"), needsRival: true}
}

// lateEnd finds survivors that are credited with service long after the failures stop.
func (r *Reading) lateEnd() *finding {
	failed, clock := cmp.Or(r.All(role.FailureDate, role.EventDate)...),
		r.All(role.InServiceDate, role.FailureDate, role.EventDate, role.EndDate)
	byDates := failed != nil && detect.IsDate(failed) && !r.Has(role.Time)
	if !byDates || r.Options.AsOf != "" || r.Suspensions == 0 {
		return nil
	}
	failures := r.Days(failed).Sorted()
	if len(failures) < 5 {
		return nil
	}
	// One mistyped year must not pass for the last failure.
	last, start := failures[len(failures)-1], failures[0]
	if before := failures[len(failures)-2]; last-before > max(before-start, 365) {
		last = before
	}
	latest := slices.MaxFunc(clock, func(a, b *table.Column) int { return cmp.Compare(r.Days(a).Max(), r.Days(b).Max()) })
	if !(r.Days(latest).Max()-last > max(last-start, 365)) || r.Fixed(latest) {
		return nil
	}
	day := dateOf(last)
	f := &finding{asks: r.Is(latest, role.EndDate) && words.Says(latest.Name, words.Paperwork),
		keep: "yes, they ran that long without failing",
		text: "The failures stop on " + day + ", and " + latest.Label() + " has units running until " + dateOf(r.Days(latest).Max()) +
			". Were they observed that long?",
		rivals: []schema.Choice{schema.Propose("no, only until "+day, schema.Setting{Flag: "as-of", Value: day})}}
	if r.Is(latest, role.EndDate) {
		f.rivals = append([]schema.Choice{r.ignoring(latest, "no, leave "+latest.Label()+" out")}, f.rivals...)
	}
	return f
}

// lateStart finds assets that were in service long before the log has any event.
func (r *Reading) lateStart() *finding {
	if r.Failures < 5 || r.Options.FromFirstEvent || r.Has(role.Entry, role.AssetFailures) {
		return nil
	}
	f := &finding{keep: "yes, none failed earlier",
		rivals: []schema.Choice{schema.Propose("no, start each asset at its first event", schema.Setting{Flag: schema.FromFirstEvent})}}
	if meter := r.One(role.Time); meter != nil {
		return r.lateMeter(meter, f)
	}
	began, days := r.guessed(role.InServiceDate), r.Days(r.One(role.EventDate)).Sorted()
	if began == nil || len(days) == 0 || !(days[0]-r.Days(began).Median() > max((days[len(days)-1]-days[0])/2, 365)) {
		return nil
	}
	f.text = "Most assets were in service long before the first event, on " + dateOf(days[0]) + ". Does the log hold all their failures since " + began.Label() + "?"
	return f
}

// lateMeter completes that finding for first readings that lie far above the steps that follow.
func (r *Reading) lateMeter(meter *table.Column, f *finding) *finding {
	if c := r.CodeColumn(); c != nil && c.Said(words.Installed, words.Entered) > 0 || r.Partial {
		return nil
	}
	readings := r.Numbers(meter)
	course, firsts := r.Follow(r.One(role.Asset), readings), table.Series{}
	for i, before := range course {
		if before < 0 {
			firsts = append(firsts, readings[i])
		}
	}
	if !(firsts.Median() > 8*slices.DeleteFunc(course.Steps(readings), table.Zero).Median()) {
		return nil
	}
	f.text = "The first " + meter.Label() + " of most assets is far higher than the steps after it. Does the log hold all their failures since it stood at 0?"
	return f
}

// evenDates finds rows that come by the calendar, as readings and routine jobs do and failures do not.
func (r *Reading) evenDates() *finding {
	date := r.One(role.EventDate)
	if date == nil || r.CodeColumn() != nil || len(r.Options.Codes) > 0 {
		return nil
	}
	gaps := r.Gaps(r.One(role.Asset), date)
	if !r.Evenly(r.One(role.Asset), r.Days(date)) && (gaps.Known() < 5 || !gaps.Regular()) {
		return nil
	}
	flags := r.unused(r.Columns, func(c *table.Column) bool {
		return r.holdsCodes(c, cell.MostCodes)
	})
	return &finding{text: "The rows come at even intervals of " + date.Label() + ", as readings or routine jobs do, and nothing marks the failures. Which rows are failures?",
		asks: true, keep: "all of them", rivals: r.each(flags, role.Event, "%s tells")}
}

func dateOf(day float64) string {
	return value.Moment(int64(day * value.DaySeconds)).Format(time.DateOnly)
}
