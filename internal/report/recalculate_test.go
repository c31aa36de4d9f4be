package report

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/forecast"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
)

// trial is a workbook whose costs are changed in a spreadsheet.
type trial struct {
	name    string
	study   study.Study
	changes map[*study.Field]float64
	// cells are further changes, outside the Summary.
	cells       map[area]float64
	fewFormulas bool
	book        *book
	// result is the workbook once LibreOffice has worked out every formula.
	result *excelize.File
}

func trials(t *testing.T) []*trial {
	t.Helper()
	pumps, nevada, stepped := example(t, "pumps"), example(t, "nevada"), example(t, "windshield")
	pumps.Settings.Replace.At, pumps.Settings.Warranty.Periods = []float64{2000, 900}, []float64{1500, 2500}
	nevada.Settings.Forecast.Warranty = new(24.0)
	nevada.Settings.Warranty.Policy, nevada.Settings.Warranty.Discount, nevada.Settings.Replace.Policy = "pro-rata", new(0.08), "age"
	stepped.Settings.Model.Dist = study.KaplanMeier
	cheap := typedIn(3)
	cheap.Settings.Replace.FailureCost, cheap.Settings.Replace.PlannedCost = new(110.0), new(100.0)
	cheap.Settings.Warranty.Policy = "minimal-repair"
	claims := example(t, "claims")
	claims.Settings.Forecast.Since, claims.Settings.Forecast.OpeningBalance, claims.Settings.Warranty.ClaimCost = "2024-12-31", new(9e5),
		new(380.0)
	type costs = map[*study.Field]float64
	all := []*trial{
		{name: "pumps", study: pumps,
			changes: costs{replace.FailureCost: 12345, warranty.UnitCost: 95.5, warranty.Price: 300, spares.SpareCost: 7}},
		{name: "nevada", study: nevada, changes: costs{warranty.ClaimCost: 130, warranty.Price: 999, replace.PlannedCost: 41}},
		{name: "claims", study: claims, changes: costs{warranty.ClaimCost: 415, forecast.OpeningBalance: 1.1e6, replace.FailureCost: 700}},
		{name: "stepped", study: stepped, changes: costs{replace.FailureCost: 55000}},
		{name: "stops-paying", study: typedIn(2), changes: costs{replace.FailureCost: 120}},
		{name: "starts-paying", study: cheap, changes: costs{replace.FailureCost: 2600, warranty.ClaimCost: 0}},
		{name: "another-pays", study: typedIn(2), changes: costs{replace.FailureCost: 250}},
		{name: "never-pays", study: typedIn(0.8), changes: costs{replace.FailureCost: 9000}},
		{name: "awkward", study: awkward(t), changes: costs{warranty.UnitCost: 3}},
	}
	for _, c := range slices.Clone(all) {
		c.book = laidOut(t, c.study, warranty.Page, replace.Page, spares.Page, forecast.Page)
		all = append(all, &trial{name: c.name + "-unchanged", book: c.book})
	}
	return all
}

// recalculate enters each trial's costs, removes every stored value, and has
// LibreOffice fill them in again.
func recalculate(t *testing.T, all []*trial) {
	t.Helper()
	folder := t.TempDir()
	args := []string{"-env:UserInstallation=file://" + filepath.ToSlash(filepath.Join(folder, "profile")),
		"--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(folder, "out")}
	for _, c := range all {
		content := bytesOf(t, c.book)
		checkPackage(t, content)
		f := open(t, content)
		for _, cost := range c.book.costs {
			if value, changed := c.changes[cost.Field]; changed {
				check.NoError(t, f.SetCellValue(summaryName, cost.cell.plain(), value))
			}
		}
		for at, value := range c.cells {
			check.NoError(t, f.SetCellValue(at.sheet.name, at.plain(), value))
		}
		check.NoError(t, f.UpdateLinkedValue())
		args = append(args, filepath.Join(folder, c.name+".xlsx"))
		check.NoError(t, f.SaveAs(args[len(args)-1]))
	}
	if output, err := exec.CommandContext(t.Context(), "soffice", args...).CombinedOutput(); err != nil {
		t.Fatalf("LibreOffice failed: %v: %s", err, output)
	}
	for _, c := range all {
		content, err := os.ReadFile(filepath.Join(folder, "out", c.name+".xlsx"))
		check.NoError(t, err)
		c.result = open(t, content)
	}
}

func (c *trial) text(t *testing.T, at area) string {
	t.Helper()
	value, err := c.result.GetCellValue(at.sheet.name, at.plain(), excelize.Options{RawCellValue: true})
	check.NoError(t, err)
	return value
}

// number returns NaN for a text.
func (c *trial) number(t *testing.T, at area) float64 {
	t.Helper()
	if v, err := strconv.ParseFloat(c.text(t, at), 64); err == nil {
		return v
	}
	return math.NaN()
}

func TestFormulasInLibreOffice(t *testing.T) {
	if _, err := exec.LookPath("soffice"); testing.Short() || err != nil && os.Getenv("CI") == "" {
		t.Skip("this needs LibreOffice's soffice, which make test installs, and no -short")
	}
	all := trials(t)
	recalculate(t, all)
	for _, c := range all {
		t.Run(c.name, func(t *testing.T) {
			if c.changes == nil {
				c.checkStoredValues(t)
			} else {
				c.checkAgainstRelkit(t)
			}
		})
	}
}

func (c *trial) checkStoredValues(t *testing.T) {
	formulas := 0
	for _, s := range c.book.sheets {
		for row, cells := range s.rows {
			for column, stored := range cells {
				if stored.formula == nil {
					continue
				}
				formulas++
				at := area{s, row, column, 1, 1}
				if stored.numeric {
					check.Absolute(t, at.from(nil), c.number(t, at), stored.number, 1e-10*math.Abs(stored.number)+1e-14)
				} else if got := c.text(t, at); got != stored.text {
					t.Errorf("%s works out to %q, but stores %q", at.from(nil), got, stored.text)
				}
			}
		}
	}
	if formulas < 50 || formulas < 500 && !c.fewFormulas {
		t.Errorf("there are only %d formulas", formulas)
	}
}

func (c *trial) checkAgainstRelkit(t *testing.T) {
	s, e := c.study, engine.New()
	for _, cost := range c.book.costs {
		value, changed := c.changes[cost.Field]
		if !changed {
			value = cost.Value
		}
		check.NoError(t, cost.Field.SetNumbers(&s.Settings, value))
	}
	memo := words(t, c.result, summaryName)
	check.Contains(t, memo, changedNotice, "Changed from")
	for _, p := range c.book.pages {
		want, err := p.page.View(t.Context(), e, s)
		check.NoError(t, err)
		headline := c.text(t, p.headline)
		check.Contains(t, memo, headline)
		if shown := words(t, c.result, p.Title) + memo; strings.Contains(shown, "\n#") {
			t.Errorf("%s shows an error value", p.Title)
		}
		if p.page == replace.Page {
			c.checkReplacement(t, p, want)
			continue
		}
		if cents := strings.NewReplacer(".00", "", "0 ",
			" "); cents.Replace(cents.Replace(headline)) != cents.Replace(cents.Replace(want.Headline)) {
			t.Errorf("the sheet says %q, and relkit %q", headline, want.Headline)
		}
		for i, f := range want.Figures {
			check.Relative(t, f.Label, c.number(t, p.figures[i]), f.Number.Value, 1e-10)
		}
		for i, table := range want.Tables {
			for j, column := range table.Columns {
				for row, value := range column.Numbers {
					if numeric.Finite(value) {
						check.Relative(t, column.Title, c.number(t, p.places[p.Tables[i].Columns[j]].at(row)), value, 1e-10)
					}
				}
			}
		}
	}
}

// checkReplacement allows for the workbook's intervals being about 3% apart. Near
// the optimum that moves the rate far less, except at the steps of Kaplan-Meier.
func (c *trial) checkReplacement(t *testing.T, p *pageSheet, want *view.View) {
	headline, interval := c.text(t, p.headline), want.Figures[0]
	switch {
	case strings.Contains(want.Headline, "cannot tell"):
		check.Contains(t, headline, want.Headline)
	case interval.Value == "None":
		// The words are the same, though a spreadsheet rounds a little differently.
		numbers := regexp.MustCompile(`[\d,.]*\d`)
		check.Contains(t, numbers.ReplaceAllString(headline, "#"), "does not pay", numbers.ReplaceAllString(want.Headline, "#"))
		check.Contains(t, c.text(t, p.figures[0]), "None")
	default:
		check.Contains(t, headline, "Replace ")
	}
	if interval.Value != "None" {
		check.Relative(t, "the best interval", c.number(t, p.figures[0]), interval.Number.Value, 0.03)
	}
	if tolerance := 5e-4; interval.Value == "None" || p.Figures[0].Value != "None" {
		if c.name == "stepped" {
			tolerance = 0.02
		}
		check.Relative(t, "the cost rate", c.number(t, p.figures[1]), want.Money.Value, tolerance)
	}
	intervals, rates := want.Tables[0].Columns[0].Numbers, want.Tables[0].Columns[1].Numbers
	for row, at := range p.Tables[0].Columns[0].Numbers {
		if i := slices.Index(intervals, at); i >= 0 {
			check.Relative(t, "a tabulated rate", c.number(t, p.places[p.Tables[0].Columns[1]].at(row)), rates[i], 1e-10)
		}
	}
	if limits := p.Tables[0].Columns[2]; limits.Simulated {
		if !slices.Contains(p.sheet.rules, rule{p.places[limits], p.changed, struckOut}) {
			t.Error("the simulated range does not flag itself")
		}
		check.Contains(t, words(t, c.result, p.Title), "simulated", changedNotice, outOfDate)
	}
}
