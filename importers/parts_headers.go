package importers

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// partColumn is a column of a PartsTable, under the first of its headers.
type partColumn string

// partHeaders lists what each column may be called, with the likeliest first.
var partHeaders = []string{
	"part, part name, name, part number, part no, component, item, group, failure mode, mode",
	"cost, spare cost, unit cost, part cost, price, unit price, cost of a spare",
	"claim cost, cost per claim",
	"planned cost, cost planned, preventive cost, pm cost",
	"failure cost, cost failure, cost of failure, cost of a failure, corrective cost",
	"fleet, fleet size, positions, installed, installed base, population",
	"lead time, leadtime, repair time, turnaround, turnaround time",
	"age interval, replaced at age",
	"dist, distribution",
	"shape", "scale", "mean, mtbf, mean life", "mu", "sigma",
}

var remark = regexp.MustCompile(`[(\[].*`)

// partColumnOf also returns the place of the header among those of its column.
func partColumnOf(c *table.Column) (_ partColumn, rank int) {
	name := strings.Fields(words.Fold(remark.ReplaceAllString(c.Name, "")))
	// A unit or a currency may follow, as in lead_time_days.
	if n := len(name); n > 1 && (words.Unit(name[n-1]) != "" || slices.Contains([]string{"usd", "eur", "gbp"}, name[n-1])) {
		name = slices.DeleteFunc(name[:n-1], func(word string) bool { return word == "in" })
	}
	for _, line := range partHeaders {
		headers := strings.Split(line, ", ")
		if rank := slices.Index(headers, strings.Join(name, " ")); rank >= 0 {
			return partColumn(headers[0]), rank
		}
	}
	return "", 0
}

// findColumns returns an error if two columns hold one input. Of several that name the part, the likeliest serves.
func (r *partsReader) findColumns() (twice error) {
	for _, c := range slices.SortedStableFunc(slices.Values(r.Columns), func(a, b *table.Column) int {
		_, first := partColumnOf(a)
		_, second := partColumnOf(b)
		return first - second
	}) {
		switch column, _ := partColumnOf(c); {
		case column == "" || column == "part" && r.columns[column] != nil:
			if c.Filled > 0 {
				r.parts.Unread = append(r.parts.Unread, c.Title())
			}
		case r.columns[column] != nil:
			twice = fmt.Errorf("%s and %s both give the %s: rename or remove one", r.columns[column].Label(), c.Label(), column)
		default:
			r.columns[column] = c
		}
	}
	return twice
}

// scaled finds thousands and millions in a header, as in "Cost ($000)" and "Cost (k€)".
var scaled = regexp.MustCompile(`(?i)000|thousand|million|\b[kmt] ?(?:\p{Sc}|usd|eur|gbp)|(?:\p{Sc}|usd|eur|gbp) ?[km]\b`)

// readCurrency refuses sums that cannot be added as they stand.
func (r *partsReader) readCurrency() error {
	var symbols []string
	for _, column := range []partColumn{"cost", "claim cost", "planned cost", "failure cost", "fleet"} {
		c := r.columns[column]
		switch {
		case c == nil:
		case scaled.MatchString(c.Name + " " + c.Hint):
			return fmt.Errorf("%s is in thousands or millions: write its numbers in full, under a plain header", c.Label())
		case column == "fleet":
		case r.amounts[column].Symbols != nil:
			symbols = append(symbols, r.amounts[column].Symbols...)
		default:
			symbols = append(symbols, value.CurrencyIn(c.Name+" "+c.Hint)...)
		}
	}
	signs := strings.NewReplacer("USD", "$", "US$", "$", "EUR", "€", "GBP", "£")
	symbols = slices.Compact(slices.Sorted(slices.Values(numeric.Map(symbols, signs.Replace))))
	switch {
	case len(symbols) > 1:
		return fmt.Errorf("the table's costs are in %s: give them all in one currency", prose.List(symbols))
	case len(symbols) == 1 && utf8.RuneCountInString(symbols[0]) <= 4:
		r.parts.Currency = symbols[0]
	}
	return nil
}
