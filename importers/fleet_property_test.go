package importers_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/numeric"
)

var fleets = flag.Int("fleets", 12, "simulated fleets of each kind that the property test writes")

// column is a header and its cells.
type column struct {
	header string
	cells  []string
}

// writtenFleet is a table with the lives that it stands for.
type writtenFleet struct {
	columns []column
	lives   []life.Observation
}

func (w *writtenFleet) head(headers ...string) {
	w.columns = numeric.Map(headers, func(header string) column { return column{header: header} })
}

func (w *writtenFleet) row(cells ...any) {
	for i, cell := range cells {
		w.columns[i].cells = append(w.columns[i].cells, fmt.Sprint(cell))
	}
}

func (w *writtenFleet) life(age int, failed bool, count int) {
	if failed {
		w.lives = append(w.lives, life.Failed(float64(age), count))
	} else if age > 0 {
		w.lives = append(w.lives, life.Suspended(float64(age), count))
	}
}

func (w *writtenFleet) book() *importers.Book {
	rows := [][]string{numeric.Map(w.columns, func(c column) string { return c.header })}
	for i := range w.columns[0].cells {
		rows = append(rows, numeric.Map(w.columns, func(c column) string { return c.cells[i] }))
	}
	return importers.NewBook(importers.NewSheet("Sheet1", rows))
}

// digest is the same for two lists of the same lives.
func digest(lives []life.Observation) string {
	failures, suspensions, time := 0, 0, 0.0
	for _, o := range lives {
		if o.Kind() == life.Suspension {
			suspensions += o.Count
		} else {
			failures += o.Count
		}
		time += float64(o.Count) * (o.Start + o.Age() - 2*o.Entry) / 2
	}
	return fmt.Sprintf("%d failed, %d suspended, in %.0f", failures, suspensions, math.Round(time))
}

// distractions are columns that have nothing to do with the lives.
var distractions = []struct {
	header string
	cell   func(r *rand.Rand, row int) any
}{
	{"Cost", func(r *rand.Rand, _ int) any { return fmt.Sprintf("%.2f", 50+900*r.ExpFloat64()) }},
	{"Work order", func(r *rand.Rand, row int) any { return 4_000_000 + 7*row + r.IntN(7) }},
	{"Labour hours", func(r *rand.Rand, _ int) any { return float64(1+r.IntN(24)) / 2 }},
	{"Technician", func(r *rand.Rand, _ int) any { return fmt.Sprint("T", 1+r.IntN(5)) }},
	{"Priority", func(r *rand.Rand, _ int) any { return 1 + r.IntN(3) }},
	{"Printed", func(*rand.Rand, int) any { return "2031-05-17" }},
	{"Remark", func(r *rand.Rand, _ int) any { return []string{"", "", "see photo", "night shift"}[r.IntN(4)] }},
}

// disguise adds distractions, puts some headers into no language, and shuffles the columns.
func (w *writtenFleet) disguise(r *rand.Rand, renamed float64) {
	rows := len(w.columns[0].cells)
	for _, i := range r.Perm(len(distractions))[:r.IntN(4)] {
		c := column{header: distractions[i].header}
		for row := range rows {
			c.cells = append(c.cells, fmt.Sprint(distractions[i].cell(r, row)))
		}
		w.columns = append(w.columns, c)
	}
	for i := range w.columns {
		// The periods of a chart are its data.
		if r.Float64() < renamed && !strings.HasPrefix(w.columns[i].header, "20") {
			w.columns[i].header = []string{"Zorq", "Vuxa", "Qwib", "Jhul", "Xepo", "Wugz"}[r.IntN(6)] + string(rune('k'+i)) + "uq"
		}
	}
	r.Shuffle(len(w.columns), func(i, j int) { w.columns[i], w.columns[j] = w.columns[j], w.columns[i] })
}

// openQuestions returns what a reading asks or doubts, with the remedies for its bad cells.
func openQuestions(d *importers.Data, err error) []*importers.Question {
	if bad, ok := errors.AsType[*importers.CellErrors](err); ok {
		return []*importers.Question{bad.Remedies}
	} else if q, ok := errors.AsType[*importers.Question](err); ok {
		return []*importers.Question{q}
	} else if err != nil {
		return nil
	}
	return d.Doubts
}

// leadsTo reports whether some run of choices ends in a reading that passes a test.
func leadsTo(t *testing.T, book *importers.Book, o options, steps int, right func(*importers.Data) bool) bool {
	d, err := importers.Read(t.Context(), book, o)
	if err == nil && right(d) {
		return true
	}
	for _, q := range openQuestions(d, err) {
		for _, c := range q.Choices {
			if steps > 0 && leadsTo(t, book, o.Answer(q, c.Value), steps-1, right) {
				return true
			}
		}
	}
	return false
}

func TestNoFleetIsPlainlyMisread(t *testing.T) {
	for kind, writer := range fleetWriters {
		t.Run(writer.name, func(t *testing.T) {
			t.Parallel()
			for n := range *fleets {
				r := rand.New(rand.NewPCG(uint64(kind), uint64(n)))
				w, renamed := &writtenFleet{}, []float64{0, 0.4, 1}[n%3]
				writer.write(w, r)
				w.disguise(r, renamed)
				w.check(t, n, renamed == 0)
			}
		})
	}
}

// check wants a fleet under headers in a known language to be read rightly, if need be by way of the choices.
func (w *writtenFleet) check(t *testing.T, n int, known bool) {
	book, want := w.book(), digest(w.lives)
	right := func(d *importers.Data) bool { return digest(d.Observations()) == want }
	headers := numeric.Map(w.columns, func(c column) string { return c.header + ": " + c.cells[1] })
	d, err := importers.Read(t.Context(), book, options{})
	switch {
	case err == nil && !right(d) && len(d.Doubts) == 0:
		t.Errorf("fleet %d, with %q, is plainly misread as %s: got %s, want %s", n, headers, d.Summary, digest(d.Observations()), want)
	case known && !leadsTo(t, book, options{}, 2, right):
		t.Errorf("no choice leads to the lives of fleet %d, with %q: %v", n, headers, err)
	}
	for _, q := range openQuestions(d, err) {
		for _, c := range q.Choices {
			next, err := importers.Read(t.Context(), book, options{}.Answer(q, c.Value))
			if following := openQuestions(next, err); err != nil && following == nil {
				t.Errorf("in fleet %d, with %q, the choice %q leads to the error %v", n, headers, q.Flags(c), err)
			} else if slices.ContainsFunc(following, func(again *importers.Question) bool { return again.Text == q.Text }) {
				t.Errorf("in fleet %d, with %q, the choice %q brings back %q", n, headers, q.Flags(c), q.Text)
			}
		}
	}
}

func TestEveryLayoutHasAFleet(t *testing.T) {
	for _, layout := range importers.Layouts() {
		// A snapshot holds no lives, and a sales list is a second table: the command line's fleet has both.
		apart := layout == importers.LayoutSnapshot || layout == importers.LayoutSales
		if !apart && !slices.ContainsFunc(fleetWriters, func(w fleetWriter) bool { return strings.HasPrefix(w.name, string(layout)) }) {
			t.Errorf("no fleet is written as %s", layout)
		}
	}
}
