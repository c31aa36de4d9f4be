package life

import (
	"fmt"
	"math"
	"time"
)

// Calendar gives dates to consecutive periods.
type Calendar struct {
	// Unit is the length of a period: Day, Week, Month, Quarter or Year, or
	// empty if it is unknown.
	Unit Unit
	// Origin is the first day of period 0. If it is zero, periods have only
	// their numbers.
	Origin time.Time
	// Yearless says that the year of Origin is arbitrary, as when a chart
	// names only its months.
	Yearless bool
}

// Dated reports whether the periods have dates. Start and Period need that.
func (c Calendar) Dated() bool {
	return !c.Origin.IsZero() && (c.Unit == Day || c.Unit == Week || c.Unit.Months() > 0)
}

// Start returns the first day of a period.
func (c Calendar) Start(period int) time.Time {
	switch c.Unit {
	case Day:
		return c.Origin.AddDate(0, 0, period)
	case Week:
		return c.Origin.AddDate(0, 0, 7*period)
	}
	return time.Date(c.Origin.Year(), c.Origin.Month()+time.Month(period*c.Unit.Months()), 1, 0, 0, 0, 0, time.UTC)
}

// Period returns the period in which a date lies.
func (c Calendar) Period(date time.Time) int {
	passed := float64(date.Unix()-c.Origin.Unix()) / (24 * 3600)
	if months := c.Unit.Months(); months > 0 {
		passed = float64(12*(date.Year()-c.Origin.Year())+int(date.Month()-c.Origin.Month())) / float64(months)
	} else if c.Unit == Week {
		passed /= 7
	}
	return int(math.Floor(passed))
}

// Name names a past or future period: "Aug 2025", "October", "Q3 2025" or "Period 19".
func (c Calendar) Name(period int) string {
	if !c.Dated() {
		return fmt.Sprintf("Period %d", period)
	}
	switch start := c.Start(period); c.Unit {
	case Day:
		return c.format(start, "2 Jan", "2 Jan 2006")
	case Week:
		return "Week of " + c.format(start, "2 Jan", "2 Jan 2006")
	case Month:
		return c.format(start, "January", "Jan 2006")
	case Quarter:
		return fmt.Sprintf("Q%d%s", (start.Month()+2)/3, c.format(start, "", " 2006"))
	default:
		return start.Format("2006")
	}
}

func (c Calendar) format(t time.Time, yearless, full string) string {
	if c.Yearless {
		return t.Format(yearless)
	}
	return t.Format(full)
}
