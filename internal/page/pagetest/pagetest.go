// Package pagetest holds what the tests of the pages share.
package pagetest

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Example returns a built-in one.
func Example(t testing.TB, name string) study.Study {
	s, err := study.OpenExample(t.Context(), name)
	check.NoError(t, err)
	return s
}

// Pasted returns a study of some cells, with few draws.
func Pasted(t *testing.T, csv string) study.Study {
	s, err := study.Decode(t.Context(), "pasted.csv", []byte(csv), nil)
	check.NoError(t, err)
	s.Settings.Uncertainty.Resamples = new(200)
	return s
}

// Shipments has ten lots of 1,000, and the returns that a function gives each cell.
func Shipments(t *testing.T, returns func(lot, age int) int) study.Study {
	csv := "Lot,Shipped,2,3,4,5,6,7,8,9,10,11\n"
	for lot := 1; lot <= 10; lot++ {
		csv += fmt.Sprint(lot, ",1000", strings.Repeat(",", lot-1))
		for age := 1; lot+age <= 11; age++ {
			csv += fmt.Sprint(",", returns(lot, age))
		}
		csv += "\n"
	}
	s := Pasted(t, csv)
	s.Settings.Model.Dist = "weibull"
	return s
}

// View builds a page that must work.
func View(t testing.TB, e *engine.Engine, s study.Study, p *page.Page) *view.View {
	t.Helper()
	v, err := p.View(t.Context(), e, s)
	check.NoError(t, err)
	return v
}

// Warnings returns them as one text.
func Warnings(v *view.View) string { return strings.Join(v.Warnings, "\n") }

// CheckWellFormed fails for a view with a ragged table, a raw number in its words, or no answer.
func CheckWellFormed(t *testing.T, v *view.View) {
	said := slices.Concat([]string{v.Headline}, v.Notes, v.Warnings, v.Method)
	for _, f := range slices.Concat(v.Figures, v.Details) {
		said = append(said, f.Label, f.Value, f.Range)
	}
	for _, table := range v.Tables {
		for _, c := range table.Columns {
			if n := max(len(c.Numbers), len(c.Texts)); n != table.Rows() {
				t.Errorf("%s of %s has %d rows of %d", c.Title, table.Title, n, table.Rows())
			}
		}
	}
	for _, text := range said {
		if strings.Contains(text, "NaN") || strings.Contains(text, "%!") || strings.Contains(text, "e+") || strings.Contains(text, "+Inf") {
			t.Errorf("%s says %q", v.Title, text)
		}
	}
	if strings.Contains(v.Headline, view.Missing) || !strings.HasSuffix(v.Headline, ".") || len(v.Charts) == 0 || len(v.Tables) == 0 {
		t.Errorf("%s has %d charts, %d tables and the headline %q", v.Title, len(v.Charts), len(v.Tables), v.Headline)
	}
}

// AgeingLog has assets at two sites whose k-th failure comes at about 1000·√k hours.
func AgeingLog(t *testing.T) study.Study {
	csv := "Asset,Hours,Event,Site\n"
	for asset, site := range []string{"north", "north", "south", "south", "south"} {
		for k := range 9 {
			csv += fmt.Sprintf("A%d,%.0f,failure,%s\n", asset, 1000*math.Sqrt(float64(k)+0.3+0.1*float64(asset)), site)
		}
		csv += fmt.Sprintf("A%d,3000,end,%s\n", asset, site)
	}
	return Pasted(t, csv)
}

// Lists returns a study of a claims list and its sales list, with a warranty of 36 months and few draws.
func Lists(t testing.TB, claims, sales string) study.Study {
	s, err := study.Decode(t.Context(), "claims.csv", []byte(claims), nil)
	check.NoError(t, err)
	book, err := importers.Decode(t.Context(), []byte(sales), importers.OpenOptions{})
	check.NoError(t, err)
	s.Book = s.Book.WithSheet(book.Sheets()[0].WithName("Sales"))
	s.Settings.Forecast.Warranty, s.Settings.Uncertainty.Resamples = new(36.0), new(200)
	return s
}
