package validation

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/simulate"
)

const (
	freesPaperRuns  = 1000
	freesPaperTerms = 5
)

// freesPaper is the reproduction of Jeong, Kim and Na's tables.
type freesPaper struct {
	tables []printedTable
	// smoothWins and linearWins count the rows in which each has the lowest MSE.
	rows, smoothWins, linearWins int
}

func reproduceFrees(ctx context.Context, runs int) (*freesPaper, error) {
	rows, err := readPrinted("jeong-kim-na.csv")
	if err != nil {
		return nil, err
	}
	p := &freesPaper{tables: []printedTable{{title: "1, exponential"}, {title: "2, Erlang"}}}
	// Each sample size has a row for each quartile.
	for block := range slices.Chunk(rows, 3) {
		table, truth := &p.tables[0], simulate.Truth{Family: dist.ExponentialFamily, Parameters: []float64{1}}
		if block[0].table == "2" {
			table, truth = &p.tables[1], simulate.Truth{Family: dist.GammaFamily, Parameters: []float64{2, 1}}
		}
		if err := p.simulateBlock(ctx, table, truth, block, runs); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *freesPaper) simulateBlock(ctx context.Context, table *printedTable, truth simulate.Truth, block []printedRow, runs int) error {
	units, err := strconv.Atoi(block[0].label)
	if err != nil {
		return err
	}
	o := simulate.Options{Terms: freesPaperTerms, Runs: runs, Seed: uint64(p.rows)}
	for _, row := range block {
		o.Times = append(o.Times, row.values[0])
	}
	byRow, ratio := make([][]float64, len(block)), float64(runs)/freesPaperRuns
	for form, name := range []string{"Frees", "linear", "smooth"} {
		o.Estimator = simulate.Frees + simulate.Estimator(form)
		r, err := simulate.Run(ctx, truth, make(simulate.Scheme, units), o)
		if err != nil {
			return err
		}
		for i, row := range block {
			m, place := r.Points[i].M, fmt.Sprintf("n = %d, %s", units, name)
			if bias := row.values[1+2*form]; !math.IsNaN(bias) {
				size := simulate.Average{Value: math.Abs(m.Bias()), Error: m.Mean.Error}
				table.cells = append(table.cells, printedCell{fmt.Sprintf("%s, bias at %g", place, o.Times[i]), false, bias, size, ratio})
			}
			table.cells = append(table.cells, printedCell{fmt.Sprintf("%s, MSE at %g", place, o.Times[i]), true, row.values[2+2*form], m.MSE, ratio})
			byRow[i] = append(byRow[i], m.MSE.Value)
		}
	}
	for _, mse := range byRow {
		p.rows++
		switch slices.Index(mse, slices.Min(mse)) {
		case 1:
			p.linearWins++
		case 2:
			p.smoothWins++
		}
	}
	return nil
}

func (p *freesPaper) write(b *strings.Builder) {
	b.WriteString("### Jeong, Kim and Na (1997)\n\nThe bias and the MSE of Frees's estimator and its linear and smooth forms, with 5 terms, for 10, 20 and 30 units at the quartiles of life. The paper has 1,000 runs.\n\n")
	writePrintedTables(b, p.tables)
	b.WriteString("- The biases are compared by size, since they are printed without signs. Two that cannot be read are left out.\n")
	b.WriteString("- With 1,000 runs, a printed MSE has a Monte Carlo error of 5% to 10%, which is why these differ more than the other paper's.\n")
	fmt.Fprintf(b, "- The paper finds the lowest MSE with the smooth form in all %d rows. Here the smooth form has it in %d, and the linear in %d.\n", p.rows, p.smoothWins, p.linearWins)
}
