package parts

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/forecast"
	"relkit/internal/page/pagetest"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

func planOf(t testing.TB, e *engine.Engine, s study.Study) *Result {
	t.Helper()
	r, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	return r
}

func withTable(t testing.TB, s study.Study, table string) study.Study {
	book, err := importers.Decode(t.Context(), []byte(strings.ReplaceAll(table, "|", "\n")), importers.OpenOptions{})
	check.NoError(t, err)
	check.NoError(t, study.PartsTable.File(&s.Settings, book))
	return s
}

// fleetCSV has units of each life under a header, watched for up to 8,000 hours. Under "Failure mode" only the failures have a label.
func fleetCSV(header string, units int, lives ...dist.Weibull) string {
	source, csv := rand.New(rand.NewPCG(7, 8)), &strings.Builder{}
	csv.WriteString(header + ",Hours,Status\n")
	for i := range units * len(lives) {
		label := fmt.Sprint("P", i%len(lives))
		age, watched, status := dist.Random(lives[i%len(lives)], source), 8000*source.Float64(), "F"
		if age > watched {
			age, status = watched, "S"
		}
		if status == "S" && header == "Failure mode" {
			label = ""
		}
		fmt.Fprintf(csv, "%s,%.1f,%s\n", label, age+0.1, status)
	}
	return csv.String()
}

var threeLives = []dist.Weibull{{Shape: 3, Scale: 2500}, {Shape: 0.8, Scale: 5000}, {Shape: 2, Scale: 4000}}

// answer holds what the three pages' JSON says of one part. Null becomes 0.
type answer struct {
	Model struct {
		Dist   string
		Params map[string]float64
	}
	Age, Block struct {
		Interval, Saving float64
		IntervalLower    float64 `json:"interval_lower"`
		SavingUpper      float64 `json:"saving_upper"`
	}
	Stock, Service float64
	Points         []struct {
		Cost      float64
		CostUpper float64 `json:"cost_upper"`
	}
}

func answerOf(t *testing.T, s study.Study, p *page.Page) (a answer) {
	result, _, err := p.Build(t.Context(), engine.New(), s)
	check.NoError(t, err)
	encoded, err := json.Marshal(result.JSON(t.Context()))
	check.NoError(t, err)
	check.NoError(t, json.Unmarshal(encoded, &a))
	return a
}

func orZero(x number) float64 {
	if !numeric.Finite(float64(x)) {
		return 0
	}
	return float64(x)
}

func checkRow(t *testing.T, row partJSON, alone study.Study) {
	same := func(what string, got number, want float64) {
		t.Helper()
		check.Relative(t, row.Name+": "+what, orZero(got), want, 1e-9)
	}
	stock, cover := answerOf(t, alone, spares.Page), answerOf(t, alone, warranty.Page)
	if *row.Dist != cover.Model.Dist {
		t.Errorf("%s is a %s, and alone a %s", row.Name, *row.Dist, cover.Model.Dist)
	}
	for name, value := range cover.Model.Params {
		same(name, row.Params[name], value)
	}
	same("stock", row.Stock, stock.Stock)
	same("warranty cost", row.WarrantyCost, cover.Points[0].Cost)
	// The draws are solved to four digits, and the pages take them to greater ages for their curves.
	check.Relative(t, row.Name+": service", orZero(row.Service), stock.Service, 1e-4)
	check.Relative(t, row.Name+": upper warranty cost", orZero(row.WarrantyCostUpper), cover.Points[0].CostUpper, 1e-3)
	if row.Limit {
		return
	}
	best := answerOf(t, alone, replace.Page)
	if alone.Settings.Replace.Policy != "age" {
		best.Age = best.Block
	}
	same("interval", row.Interval, best.Age.Interval)
	same("saving", row.Saving, best.Age.Saving)
	if best.Age.Interval > 0 {
		same("least interval", row.IntervalLower, best.Age.IntervalLower)
		same("greatest saving", row.SavingUpper, best.Age.SavingUpper)
	}
}

func TestEachRowIsThatPartAlone(t *testing.T) {
	const table = "part,cost,fleet,lead_time (weeks),planned_cost,failure_cost,shape,scale|p1,40,,2,50,400,,|P0,900,12,,1000,9000,,|New,70,5,1,80,700,2,900"
	mine, claims := pagetest.Example(t, "mine"), pagetest.Example(t, "claims").WithoutRanges()
	mine.Settings.Uncertainty.Resamples, claims.Settings.Model.Dist, claims.Settings.Warranty = new(40), "weibull", study.WarrantySettings{}
	var chart strings.Builder
	chart.WriteString("Month,Plant,Shipped,2024-02,2024-03,2024-04\n")
	for plant, n := range []int{4, 9} {
		fmt.Fprintf(&chart, "2024-01,P%[1]d,900,%[2]d,11,17\n2024-02,P%[1]d,900,,%[2]d,12\n2024-03,P%[1]d,900,,,%[2]d\n", plant, n)
	}
	for name, s := range map[string]study.Study{"a log": mine, "claims": claims, "a chart": pagetest.Pasted(t, chart.String()).WithoutRanges(),
		"groups": withTable(t, pagetest.Pasted(t, fleetCSV("Part", 50, threeLives...)), table),
		"modes":  withTable(t, pagetest.Pasted(t, fleetCSV("Failure mode", 50, threeLives...)), table).WithoutRanges(),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := planOf(t, engine.New(), s)
			plan := r.View().Tables[0]
			for i, x := range r.rows[:min(len(r.rows), 12)] {
				checkRow(t, r.partOf(x, r.stocks[i]), plan.Open(i, plan.Columns[0]).Apply(s))
			}
		})
	}
}

// The same again, with nothing but the flags that analysed one part before there was a table.
func TestARowIsWhatItsGroupAndItsShapesGive(t *testing.T) {
	s := pagetest.Pasted(t, fleetCSV("Part", 40, append(threeLives, dist.Weibull{Shape: 2, Scale: 16000},
		dist.Weibull{Shape: 2, Scale: 1e7})...))
	s.Settings.Spares.Horizon, s.Settings.Warranty.Periods = new(3000.0), []float64{1000}
	r := planOf(t, engine.New(), s)
	for i, x := range r.rows {
		row, alone := r.partOf(x, r.stocks[i]), s
		alone.Settings.Model.Group, alone.Settings.Model.ShapeRange = x.Name, numeric.Map(row.ShapeRange, orZero)
		checkRow(t, row, alone)
		if few := row.Failures < fit.EnoughForShape; few != (row.ShapeRange != nil) || few != (i > 2) || row.Limit != (i == 4) {
			t.Errorf("%s has %v failures, the shapes %v and the limit %v", x.Name, row.Failures, row.ShapeRange, row.Limit)
		}
	}
	v := r.View()
	check.Contains(t, strings.Join(v.Notes, " "), `the shape of "P3" and "P4" is borrowed`)
	check.Contains(t, pagetest.Warnings(v), `No failure is counted for "P4"`)
}

func TestMergedSuspensionsHardlyMoveAMode(t *testing.T) {
	s := pagetest.Pasted(t, fleetCSV("Failure mode", 600, slices.Repeat(threeLives, 20)...)).WithoutRanges()
	s.Settings.Model.Dist = "weibull"
	e := engine.New()
	for _, x := range planOf(t, e, s).rows[:3] {
		s.Settings.Model.Mode = x.Name
		m, err := e.Model(t.Context(), s)
		check.NoError(t, err)
		if n := len(x.Population.Sample.Observations()); n > 5000 || x.Population.Sample.Units() != 36_000 {
			t.Errorf("%d observations stand for %d units", n, x.Population.Sample.Units())
		}
		check.Relative(t, "shape", x.model.Parameters[0], m.Parameters[0], 1e-5)
		check.Relative(t, "scale", x.model.Parameters[1], m.Parameters[1], 1e-4)
	}
}

// Parts with the same data get the same draws from one seed. Their errors must still add as independent ones do.
func TestThePartsDrawsAreIndependentInTheTotals(t *testing.T) {
	_, one, _ := strings.Cut(fleetCSV("Part", 200, threeLives[0]), "\n")
	csv := "Part,Hours,Status\n"
	for i := range 9 {
		csv += strings.ReplaceAll(one, "P0", fmt.Sprint("P", i))
	}
	s := pagetest.Pasted(t, csv)
	s.Settings.Model.Dist, s.Settings.Uncertainty.Resamples = "weibull", new(1000)
	r := planOf(t, engine.New(), s)
	each := r.rows[0].warrantyCost()
	check.Relative(t, "total", r.warranty.Value, 9*each.Value, 1e-12)
	check.Relative(t, "width of its range", r.warranty.Upper-r.warranty.Lower, 3*(each.Upper-each.Lower), 0.12)
}

// Lives that lie mostly beyond the data share the error of their family's tail.
func TestExtrapolatedLivesErrTogether(t *testing.T) {
	_, one, _ := strings.Cut(fleetCSV("Part", 200, dist.Weibull{Shape: 1.5, Scale: 16000}), "\n")
	s := pagetest.Pasted(t, "Part,Hours,Status\n"+one+strings.ReplaceAll(one, "P0", "P1"))
	s.Settings.Model.Dist, s.Settings.Uncertainty.Resamples = "weibull", new(400)
	r := planOf(t, engine.New(), s)
	each := policy.Total([]policy.Drawn{r.drawnFailures(r.rows[0])}, 0.95)
	check.Relative(t, "width of the range", r.failures.Upper-r.failures.Lower, 2*(each.Upper-each.Lower), 1e-9)
}

func TestAPartThatCannotBeAnalysedLeavesTheOthers(t *testing.T) {
	s := withTable(t, pagetest.Pasted(t, fleetCSV("Part", 50, threeLives...)).WithoutRanges(),
		"part,cost,lead_time,dist,shape,scale|P0,10,300,,,|Half,10,300,weibull,2,|Endless,10,300,loglogistic,0.9,100")
	s.Settings.Parts.Budget = new(55.0)
	r := planOf(t, engine.New(), s)
	v := r.View()
	pagetest.CheckWellFormed(t, v)
	check.Contains(t, strings.Join(r.remarksOn(r.rows[1]), " "), "Not analysed", "give scale too")
	check.Contains(t, strings.Join(r.remarksOn(r.rows[2]), " "), "No stock: the mean life is infinite")
	check.Contains(t, pagetest.Warnings(v), `could not be given for "Half" and "Endless"`, `No cost is given for "P1" and "P2"`)
	if r.stocks[0].Spares != 5 || r.stock.Cost != 50 || !math.IsNaN(r.stocks[3].Spares) {
		t.Errorf("the stocks %v cost %g", r.stocks, r.stock.Cost)
	}
}

func TestATypedLifeIsInTheUnitThatItNames(t *testing.T) {
	const table = "part,fleet,lead time (days),dist,scale (years),shape,mu (weeks),sigma|A,50,10,exponential,2,,,|B,50,10,weibull,9000 h,2,,|" +
		"C,50,10,lognormal,,,3,0.5"
	meanDays := []float64{730, 375 * math.Gamma(1.5), 7 * math.Exp(3.125)}
	for name, s := range map[string]study.Study{"no unit": {}, "a unit": {Reading: importers.Options{Unit: "week"}},
		"data in hours": pagetest.Pasted(t, fleetCSV("Part", 30, threeLives...))} {
		s = withTable(t, s, table).WithoutRanges()
		r := planOf(t, engine.New(), s)
		plan := r.View().Tables[0]
		for i, mean := range meanDays {
			check.Relative(t, name+": orders outstanding", r.rows[i].stocking.Reorder.Holding(0).Backorders, 50*10/mean, 1e-3)
			checkRow(t, r.partOf(r.rows[i], r.stocks[i]), plan.Open(i, plan.Columns[0]).Apply(s))
		}
	}
}

func TestThePlanSaysWhatItLeavesOut(t *testing.T) {
	fleet := pagetest.Pasted(t, fleetCSV("Part", 30, threeLives...))
	started, unmodelled := withTable(t, fleet, "part,cost,lead_time|P0,5,300"), withTable(t, fleet, "part,failure_cost|P0,900")
	started.Settings.Spares.Start, unmodelled.Settings.Model.Dist = "new", "kaplan-meier"
	unmodelled.Book = pagetest.Pasted(t, fleetCSV("Part", 30, threeLives...)+"P0,9000,S\n").Book
	for want, s := range map[string]study.Study{
		`The failures of "P1" in the data are not used`:        withTable(t, fleet, "part,mtbf|P1,50000"),
		`the stock of "P0" is that of a steady state`:          started,
		"among 1 of the 3 parts":                               started,
		"looks worthwhile for P0":                              unmodelled,
		"No part is named for 1 failure and 2 suspensions":     pagetest.Pasted(t, fleetCSV("Part", 30, threeLives...)+",50,F\n,60,S\n,70,S\n"),
		"only the units that have not failed, which are under": pagetest.Pasted(t, fleetCSV("Failure mode", 50, threeLives[0], threeLives[0])),
	} {
		v := pagetest.View(t, engine.New(), s.WithoutRanges(), Page)
		check.Contains(t, v.Headline+pagetest.Warnings(v), want)
	}
}

func TestRefusals(t *testing.T) {
	fleet := pagetest.Pasted(t, fleetCSV("Part", 30, threeLives...)).WithoutRanges()
	budgeted, inKilometres := fleet, withTable(t, fleet, "part,lead time (days)|P0,3")
	budgeted.Settings.Parts.Budget, inKilometres.Reading.Unit = new(100.0), "km"
	for want, s := range map[string]study.Study{
		`names "P7" in row 3, column B, but the data have no such part`: withTable(t, fleet, "cost,part|5,P0|6,P7"),
		"needs parts that have a cost and a lead time":                  budgeted,
		"in days, but the ages are in km":                               inKilometres,
		"in days, but the ages have no unit":                            withTable(t, study.Study{}, "part,lead_time,mean|pump,3 days,500"),
		"needs data with a column of parts":                             pagetest.Example(t, "gamma"),
		"there are no data":                                             withTable(t, study.Study{}, "part,cost|pump,5"),
	} {
		_, err := Page.View(t.Context(), engine.New(), s)
		check.Error(t, err, want)
	}
}

func TestADecisionSaysThatItPools(t *testing.T) {
	differing, alike := pagetest.Pasted(t, fleetCSV("Part", 60, threeLives...)),
		pagetest.Pasted(t, fleetCSV("Part", 60, threeLives[0], threeLives[0]))
	one, e := differing, engine.New()
	one.Settings.Model.Group = "P1"
	for _, p := range []*page.Page{warranty.Page, replace.Page, spares.Page, forecast.Page} {
		for pools, studies := range map[bool][]study.Study{true: {differing}, false: {alike, one}} {
			for _, s := range studies {
				v := pagetest.View(t, e, s.WithoutRanges(), p)
				offered := slices.ContainsFunc(v.Actions, func(a view.Action) bool { return a.Page == Page.Name })
				if offered != pools || strings.Contains(pagetest.Warnings(v), "The 3 parts have different lives") != pools {
					t.Errorf("%s offers the parts: %v, and warns %q", p.Name, offered, v.Warnings)
				}
			}
		}
	}
	claims := pagetest.Example(t, "claims").WithoutRanges()
	check.Contains(t, pagetest.Warnings(pagetest.View(t, e, claims, warranty.Page)), "one life and one cost for them all")
	if said := pagetest.Warnings(pagetest.View(t, e, claims, forecast.Page)); strings.Contains(said, "Parts page") {
		t.Errorf("the forecast fits each part, but warns %q", said)
	}
}

func TestAnOpenPartKeepsItsCostsToItself(t *testing.T) {
	s := pagetest.Example(t, "mine").WithoutRanges()
	before := s.Settings
	s.Settings.Open(study.Group, "engine")
	check.NoError(t, replace.FailureCost.SetNumbers(&s.Settings, 5e6))
	r := planOf(t, engine.New(), s)
	if r.rows[1].costs.Failure != 5e6 || r.rows[0].costs.Failure != 120_000 || *before.Parts.Table[1].FailureCost != 900_000 {
		t.Errorf("the costs are %v and %v, and were %v", r.rows[0].costs, r.rows[1].costs, *before.Parts.Table[1].FailureCost)
	}
	s.Settings.ClosePart()
	if replace.FailureCost.IsSet(s.Settings) {
		t.Error("the part's cost has become the study's")
	}
}

// BenchmarkManyParts has 200 parts in 100,000 rows, and one budget.
func BenchmarkManyParts(b *testing.B) {
	source, lives, table := rand.New(rand.NewPCG(1, 2)), make([]dist.Weibull, 200), "part,cost,fleet,lead_time,planned_cost,failure_cost"
	for i := range lives {
		cost := 150 * math.Exp(1.3*source.NormFloat64())
		lives[i] = dist.Weibull{Shape: math.Exp(0.5 + 0.45*source.NormFloat64()), Scale: math.Exp(8 + 0.8*source.NormFloat64())}
		table += fmt.Sprintf("|P%d,%.2f,%d,%d,%.0f,%.0f", i, cost, 5+source.IntN(115), 100+source.IntN(600), 1.5*cost+1,
			cost*(3+9*source.Float64())+3)
	}
	s, err := study.Decode(b.Context(), "fleet.csv", []byte(fleetCSV("Part", 500, lives...)), nil)
	check.NoError(b, err)
	s = withTable(b, s, table)
	s.Settings.Parts.Budget = new(900_000.0)
	var e *engine.Engine
	for _, c := range []struct {
		name  string
		study study.Study
	}{{"estimates", s.WithoutRanges()}, {"ranges", s}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				e = engine.New()
				pagetest.View(b, e, c.study, Page)
			}
		})
	}
	b.Run("changed cost", func(b *testing.B) {
		for cost := 100.0; b.Loop(); cost++ {
			check.NoError(b, spares.SpareCost.SetOfPart(&s.Settings, "P7", cost))
			check.NoError(b, replace.FailureCost.SetOfPart(&s.Settings, "P7", 9*cost))
			pagetest.View(b, e, s, Page)
		}
	})
}
