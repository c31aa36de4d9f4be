package validation

import (
	"cmp"
	"context"
	"embed"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"relkit/analysis/simulate"
)

//go:embed testdata/altindag-aydogdu.csv testdata/jeong-kim-na.csv
var printedTables embed.FS

// Papers simulates every cell of Altındağ and Aydoğdu's Tables 2 to 6 and of Jeong,
// Kim and Na's Tables 1 and 2 with a number of runs, and writes a summary in
// Markdown. It returns an error, after the summary, if a table is not reproduced.
func Papers(ctx context.Context, runs int, w io.Writer) error {
	progressive, err := reproduceProgressive(ctx, runs)
	if err != nil {
		return err
	}
	frees, err := reproduceFrees(ctx, runs)
	if err != nil {
		return err
	}
	var b strings.Builder
	fmt.Fprintf(&b, "Each row of each table was simulated %d times. A gap is the difference from the printed value, in standard errors of that difference: "+
		"they combine the paper's Monte Carlo error, relkit's, and the printed rounding. Chance alone puts about 0.3%% of the gaps beyond 3, "+
		"in clusters, since the cells of a row share their samples.\n\n", runs)
	progressive.write(&b)
	frees.write(&b)
	if _, err := io.WriteString(w, b.String()); err != nil {
		return err
	}
	for _, t := range slices.Concat(progressive.tables, frees.tables) {
		if worst := t.worst(); worst.gap() > unexplainedGap {
			return fmt.Errorf("the table of %s is not reproduced: %s", t.title, worst)
		}
	}
	return nil
}

// unexplainedGap is a gap that chance does not give among 1,400 cells, even in
// mean squared errors, which are skewed.
const unexplainedGap = 4.5

// printedCell is a printed figure beside its reproduction.
type printedCell struct {
	place   string
	isMSE   bool
	printed float64
	ours    simulate.Average
	// runRatio is the number of our runs over the paper's.
	runRatio float64
}

// gap returns the difference in standard errors. The papers print four decimals.
func (c printedCell) gap() float64 {
	const rounding = 1e-8 / 12
	gap := math.Abs(c.ours.Value-c.printed) / math.Sqrt(c.ours.Error*c.ours.Error*(1+c.runRatio)+rounding)
	if math.IsNaN(gap) {
		return math.Inf(1)
	}
	return gap
}

func (c printedCell) String() string {
	return fmt.Sprintf("%s: %.4f, printed %.4f", c.place, c.ours.Value, c.printed)
}

type printedTable struct {
	title string
	cells []printedCell
}

func (t printedTable) worst() printedCell {
	return slices.MaxFunc(t.cells, func(a, b printedCell) int { return cmp.Compare(a.gap(), b.gap()) })
}

func writePrintedTables(b *strings.Builder, tables []printedTable) {
	b.WriteString("| Table | Cells | Gaps beyond 3 | Median difference in MSE | Largest gap | Where |\n|-|-|-|-|-|-|\n")
	for _, t := range tables {
		var differences []float64
		beyond := 0
		for _, c := range t.cells {
			if c.gap() > 3 {
				beyond++
			}
			if c.isMSE {
				differences = append(differences, math.Abs(c.ours.Value/c.printed-1))
			}
		}
		slices.Sort(differences)
		fmt.Fprintf(b, "| %s | %d | %d | %.1f%% | %.1f | %s |\n", t.title, len(t.cells), beyond, 100*differences[len(differences)/2],
			t.worst().gap(), t.worst())
	}
	b.WriteString("\n")
}

// printedRow is a line of a paper's table. A blank value is NaN.
type printedRow struct {
	table, label string
	values       []float64
}

func readPrinted(name string) ([]printedRow, error) {
	f, err := printedTables.Open("testdata/" + name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	reader := csv.NewReader(f)
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	var rows []printedRow
	for _, record := range records[1:] {
		row := printedRow{table: record[0], label: record[1]}
		for _, text := range record[2:] {
			value := math.NaN()
			if text != "" {
				if value, err = strconv.ParseFloat(text, 64); err != nil {
					return nil, err
				}
			}
			row.values = append(row.values, value)
		}
		rows = append(rows, row)
	}
	return rows, nil
}
