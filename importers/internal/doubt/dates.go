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
		return nil
	}
	return &finding{text: "Lives run from " + began.Label() + " to " + ended.Label() + ", and " + table.Labels(within) +
		" lies between them. Is that right?",
		keep: "yes", needsRival: true, rivals: slices.Concat(r.each(within, role.FailureDate, "a unit fails on %s"),
			r.each(within, role.InServiceDate, "a life starts on %s"))}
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
	began := r.guessed(role.InServiceDate)
	if began == nil || r.Failures < 5 {
		return nil
	}
	days := r.Days(r.One(role.EventDate)).Sorted()
	if len(days) == 0 || !(days[0]-r.Days(began).Median() > max((days[len(days)-1]-days[0])/2, 365)) {
		return nil
	}
	return &finding{text: "Most assets were in service long before the first event, on " + dateOf(days[0]) + ". Does the log hold all their failures since " + began.Label() + "?",
		keep: "yes, none failed earlier", rivals: []schema.Choice{r.ignoring(began, "no, start each asset at its first event")}}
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
