package validation

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/analysis/simulate"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

const progressivePaperRuns = 10_000

// progressivePaper is the reproduction of Altındağ and Aydoğdu's tables.
type progressivePaper struct {
	tables []printedTable
	// byLikelihood holds the complete lognormal rows as the paper describes them.
	byLikelihood printedTable
}

func reproduceProgressive(ctx context.Context, runs int) (*progressivePaper, error) {
	rows, err := readPrinted("altindag-aydogdu.csv")
	if err != nil {
		return nil, err
	}
	p := &progressivePaper{}
	for _, model := range []struct {
		name           string
		truth          simulate.Truth
		tableM, tableV string
	}{
		{"exponential", simulate.Truth{Family: dist.ExponentialFamily, Parameters: []float64{1}}, "2", ""},
		{"Weibull", simulate.Truth{Family: dist.WeibullFamily, Parameters: []float64{2, 1}}, "3", "4"},
		{"lognormal", simulate.Truth{Family: dist.LognormalFamily, Parameters: []float64{0, 1}}, "5", "6"},
	} {
		m, v := printedTable{title: model.tableM + ", " + model.name + " M"}, printedTable{title: model.tableV + ", " + model.name + " V"}
		simulated := map[string][]simulate.Point{}
		for i, row := range rows {
			switch row.table {
			case model.tableM:
				if simulated[row.label], err = p.simulateRow(ctx, model.truth, row, runs, uint64(i)); err != nil {
					return nil, err
				}
				m.addProgressive(row, simulated[row.label], runs, meanOf)
			case model.tableV:
				v.addProgressive(row, simulated[row.label], runs, func(p simulate.Point) simulate.Accuracy { return p.V })
			}
		}
		p.tables = append(p.tables, m)
		if len(v.cells) > 0 {
			p.tables = append(p.tables, v)
		}
	}
	return p, nil
}

func meanOf(p simulate.Point) simulate.Accuracy { return p.M }

func (t *printedTable) addProgressive(row printedRow, points []simulate.Point, runs int, of func(simulate.Point) simulate.Accuracy) {
	name, ratio := row.label, float64(runs)/progressivePaperRuns
	if !strings.HasPrefix(name, "complete") {
		name = "scheme " + name
	}
	for i, p := range points {
		t.cells = append(t.cells,
			printedCell{fmt.Sprintf("%s, mean at %g", name, p.T), false, row.values[i], of(p).Mean, ratio},
			printedCell{fmt.Sprintf("%s, MSE at %g", name, p.T), true, row.values[len(points)+i], of(p).MSE, ratio})
	}
}

func (p *progressivePaper) simulateRow(ctx context.Context, truth simulate.Truth, row printedRow, runs int,
	seed uint64) ([]simulate.Point, error) {
	scheme, err := simulate.ParseScheme(row.label, 0, 0)
	if number, notNumber := strconv.Atoi(row.label); notNumber == nil {
		scheme = PaperSchemes()[number-1]
	}
	if err != nil {
		return nil, err
	}
	r, err := simulate.Run(ctx, truth, scheme, simulate.Options{Times: []float64{0.5, 1, 2, 3, 5, 10}, Runs: runs, Seed: seed})
	switch {
	case err != nil:
		return nil, err
	case r.Failed > 0:
		return nil, fmt.Errorf("%d runs of the scheme %v gave no estimate: %w", r.Failed, scheme, r.Cause)
	case truth.Family == dist.LognormalFamily && scheme.Units() == scheme.Failures():
		p.byLikelihood.addProgressive(row, r.Points, runs, meanOf)
		return r.Points, withSampleDeviation(ctx, r.Points, scheme.Units(), runs, seed)
	}
	return r.Points, nil
}

// withSampleDeviation simulates the points of a complete standard lognormal test
// anew, estimating sigma with the divisor n − 1.
func withSampleDeviation(ctx context.Context, points []simulate.Point, units, runs int, seed uint64) error {
	estimates := make([][]renewal.Point, runs)
	err := parallel.Each(ctx, runs, nil, func(i int) error {
		source, logs := parallel.Source(seed, i), make([]float64, units)
		for j := range logs {
			logs[j] = source.NormFloat64()
		}
		mu, sigma := stat.MeanStdDev(logs, nil)
		f, err := renewal.Solve(ctx, dist.LognormalFamily.Member([]float64{mu, sigma}), points[len(points)-1].T,
			renewal.Options{Tolerance: band.Tolerance})
		if err != nil {
			return err
		}
		estimates[i] = numeric.Map(points, func(p simulate.Point) renewal.Point { return f.At(p.T) })
		return nil
	})
	if err != nil {
		return err
	}
	redo := func(a *simulate.Accuracy, value func(run []renewal.Point) float64) {
		values := numeric.Map(estimates, value)
		squares := numeric.Map(values, func(x float64) float64 { return (x - a.True) * (x - a.True) })
		a.Mean, a.MSE = runAverage(values), runAverage(squares)
	}
	for j := range points {
		redo(&points[j].M, func(run []renewal.Point) float64 { return run[j].M })
		redo(&points[j].V, func(run []renewal.Point) float64 { return run[j].V })
	}
	return nil
}

func runAverage(values []float64) simulate.Average {
	mean, sd := stat.MeanStdDev(values, nil)
	return simulate.Average{Value: mean, Error: sd / math.Sqrt(float64(len(values)))}
}

func (p *progressivePaper) write(b *strings.Builder) {
	b.WriteString("### Altındağ and Aydoğdu (2021)\n\nThe mean and the mean squared error (MSE) of the fitted M(t) and V(t), for 18 progressive schemes and 3 complete samples at 6 times. The paper has 10,000 runs.\n\n")
	writePrintedTables(b, p.tables)
	worst := p.byLikelihood.worst()
	b.WriteString("- The row labels of Table 2 slip from scheme 12 on. Its rows are compared in the order of the other tables, in which the means follow t·m/(m − 1) for m failures.\n")
	fmt.Fprintf(b, "- The complete samples of Tables 5 and 6 are described as maximum likelihood, but match a standard deviation with the divisor n − 1, and are compared with that. "+
		"Maximum likelihood, which relkit uses, leaves gaps of up to %.1f in Table 5 (%s).\n", worst.gap(), worst)
	b.WriteString("- The paper solves for M and V on a grid, which moves them by up to 0.0002. No allowance is made for that.\n\n")
}

// PaperSchemes returns the 18 progressive schemes of Altındağ and Aydoğdu's
// Table 1, as the units withdrawn at each failure. For 16, 30 and 50 units, and
// for two numbers of failures each, withdrawal is early, spread out and late.
func PaperSchemes() [][]int {
	times := func(removed, failures int) []int { return slices.Repeat([]int{removed}, failures) }
	var schemes [][]int
	for _, size := range []struct {
		failures, withdrawn int
		early               []int
	}{
		{8, 8, []int{3, 3, 2}}, {10, 6, []int{2, 2, 2}},
		{15, 15, []int{5, 5, 5}}, {20, 10, []int{4, 4, 2}},
		{25, 25, []int{9, 8, 8}}, {35, 15, []int{5, 5, 5}},
	} {
		early := slices.Concat(size.early, times(0, size.failures-3))
		late := slices.Clone(early)
		slices.Reverse(late)
		schemes = append(schemes, early, slices.Concat(times(1, size.withdrawn), times(0, size.failures-size.withdrawn)), late)
	}
	return schemes
}
