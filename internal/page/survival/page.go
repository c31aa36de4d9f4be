// Package survival is the page that estimates the share failed without a model.
package survival

import (
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/internal/page"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "survival", Title: "Survival", Section: page.Life, Help: "Estimate the share failed without a model",
	Example:   "relkit survival --example device --at 50,55,60",
	NeedsData: true, Applies: page.HasData, Supporting: true, ModelFree: page.Always[study.Settings],
	Fields: study.WithRanges(Method.Field, At, Breaks, Withdrawals.Field), Pickers: []*study.Field{study.Group, study.Mode},
	OnlyIf:  map[*study.Field]func(study.Settings) bool{Breaks: isTable, Withdrawals.Field: isTable},
	Idle:    map[*study.Field]func(page.Run) string{study.Resamples: page.Because(page.NoDraws), study.Seed: page.Because(page.NoDraws)},
	Compute: page.Computes(compute),
}

func isTable(s study.Settings) bool {
	return Method.Chosen(s).Value == string(empirical.LifeTableMethod)
}

// method is an estimator, with the account of it.
type method struct {
	estimate func(*life.Sample, empirical.TableOptions) (*empirical.Curve, error)
	account  string
}

func tableless(estimate func(*life.Sample) (*empirical.Curve, error), account string) method {
	return method{func(sample *life.Sample, _ empirical.TableOptions) (*empirical.Curve, error) { return estimate(sample) }, account}
}

// The page's settings.
var (
	At = &study.Field{Flag: "at", Label: "Age", Quantity: study.Age, Valid: study.NonNegative,
		Help: "ages at which to give the share failed (default: every step)",
		List: func(s *study.Settings) *[]float64 { return &s.Survival.At }}
	Method = study.OneOf(&study.Field{Flag: "method", Label: "Estimator", Automatic: true,
		Help: "estimator; interval data default to turnbull",
		Text: func(s *study.Settings) *string { return &s.Survival.Method }},
		study.Means(string(empirical.KaplanMeierMethod), "Kaplan-Meier", tableless(empirical.KaplanMeier,
			"Kaplan-Meier multiplies, at each failure, the share of the units at risk that survived it. At a tie, failures come before suspensions. Its variance is Greenwood's.")),
		study.Means(string(empirical.NelsonAalenMethod), "Nelson-Aalen", tableless(empirical.NelsonAalen,
			"Nelson-Aalen adds up, at each failure, one over the number of units then at risk. The share failed is 1 − exp(−sum).")),
		study.Means(string(empirical.TurnbullMethod), "Turnbull", tableless(empirical.Turnbull,
			"Turnbull's estimate is the distribution under which the observed intervals are most likely. Where the data place failures only within an interval, it is drawn as a slope.")),
		study.Means(string(empirical.LifeTableMethod), "Life table", method{empirical.LifeTable,
			"The life table divides each interval's failures by the units at risk in it. A unit withdrawn within the interval counts for half of it, none or all."}))
	Breaks = &study.Field{Flag: "breaks", Label: "Interval edges", Quantity: study.Age, Valid: study.NonNegative,
		Needs: "the life-table method",
		Help:  "edges of the life table's intervals (default: round ages)",
		List:  func(s *study.Settings) *[]float64 { return &s.Survival.Breaks }}
	Withdrawals = study.OneOf(&study.Field{Flag: "withdrawals", Label: "Withdrawals fall", Needs: "the life-table method",
		Help: "where in a life table's interval the suspensions fall",
		Text: func(s *study.Settings) *string { return &s.Survival.Withdrawals }},
		study.Means("middle", "In the middle", empirical.AtMiddle), study.Means("start", "At the start", empirical.AtStart),
		study.Means("end", "At the end", empirical.AtEnd))
)

// TableOptions returns the study's life table.
func TableOptions(s study.Settings) empirical.TableOptions {
	return empirical.TableOptions{Breaks: s.Survival.Breaks, Withdrawals: Withdrawals.In(s).Meaning}
}

func methodOf(curve *empirical.Curve) study.Option[method] {
	return Method.Named(string(curve.Method()))
}

// Title returns the name of a curve's estimator.
func Title(curve *empirical.Curve) string { return methodOf(curve).Label }
