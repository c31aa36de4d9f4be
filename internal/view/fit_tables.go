package view

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/study"
)

// estimateRow is one quantity of a fit.
type estimateRow struct {
	name string
	fit.Interval
}

func estimateTable(title, heading string, rows []estimateRow, confidence float64) *Table {
	t := &Table{Title: title, Columns: []*Column{
		texts(heading, rows, func(r estimateRow) string { return r.name }),
		numbers("Estimate", precise, rows, func(r estimateRow) float64 { return r.Estimate }),
	}}
	if slices.ContainsFunc(rows, func(r estimateRow) bool { return !math.IsNaN(r.Lower) }) {
		t.Columns = append(t.Columns,
			numbers("Lower "+share.Text(confidence), plain, rows, func(r estimateRow) float64 { return r.Lower }),
			numbers("Upper "+share.Text(confidence), plain, rows, func(r estimateRow) float64 { return r.Upper }))
	}
	return t
}

func parameterTable(r *study.FitResult, f formats) *Table {
	var rows []estimateRow
	for i, p := range r.Family.Parameters {
		name := withUnit(parameterLabel(p), f.parameter(p))
		if r.Origin == study.Fitted && r.Fit.IsFixed(i) {
			name += ", fixed"
		}
		rows = append(rows, estimateRow{name, r.Chosen.Parameters[i]})
	}
	t := estimateTable("Parameters", "Parameter", rows, r.Uncertainty.Confidence)
	if r.Origin == study.Fitted {
		t.Columns = append(t.Columns, column("Standard error", plain, r.Chosen.StandardErrors))
	}
	return t
}

func lifeTable(r *study.FitResult, f formats) *Table {
	var rows []estimateRow
	for i, failed := range study.BLifeShares {
		rows = append(rows, estimateRow{withUnit(fmt.Sprintf("B%.0f life", 100*failed), f.age), r.BLives[i]})
	}
	rows = append(rows, estimateRow{withUnit("Mean life", f.age), r.Mean})
	for i, age := range r.At {
		rows = append(rows, estimateRow{"Reliability at " + f.given().Text(age), r.Reliability[i]})
	}
	return estimateTable("Life and reliability", "Quantity", rows, r.Uncertainty.Confidence)
}

func compareFits(ctx context.Context, e *study.Engine, s study.Study) (*Comparison, error) {
	r, err := e.Fit(ctx, s)
	if err != nil {
		return nil, err
	}
	candidates, err := e.Candidates(ctx, s)
	if err != nil {
		return nil, err
	}
	ranking, err := e.Ranking(ctx, s)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, m := range ranking.Plausible() {
		names = append(names, inProse(m.Family.Title))
	}
	c := &Comparison{Table: rankingTable(candidates, ranking, formatsOf(r.Unit, "")), Headline: "The data allow the " + listOf(names) + "."}
	switch len(names) {
	case 0:
		c.Headline = "No family has an estimate for these data."
	case 1:
		c.Headline = "The data allow only the " + names[0] + "."
	}
	return c, nil
}

func rankingTable(candidates []study.Candidate, ranking *fit.Ranking, f formats) *Table {
	of := func(title string, format Format, value func(*fit.Model) float64) *Column {
		return numbers(title, format, candidates, func(c study.Candidate) float64 { return ofFit(c.Model, value) })
	}
	criterion := Format{Notation: Hundredths}
	return &Table{Title: "All families", Columns: []*Column{
		texts("Family", candidates, func(c study.Candidate) string { return c.Family.Title }),
		texts("Verdict", candidates, func(c study.Candidate) string { return verdict(c, ranking) }),
		of("BIC", criterion, (*fit.Model).BIC),
		of("AICc", criterion, (*fit.Model).AICc),
		of("Log-likelihood", criterion, func(m *fit.Model) float64 { return m.LogLikelihood }),
		numbers("Largest gap", share, candidates, func(c study.Candidate) float64 { return c.Gap }),
		of("B10", f.age, b10),
		texts("Parameters", candidates, func(c study.Candidate) string { return parametersOrCause(c.Model, c.Err, f) }),
	}}
}

func ofFit(m *fit.Model, value func(*fit.Model) float64) float64 {
	if m == nil {
		return math.NaN()
	}
	return value(m)
}

func b10(m *fit.Model) float64 { return dist.Quantile(m.Life, 0.1) }

func verdict(c study.Candidate, ranking *fit.Ranking) string {
	switch {
	case c.Model == nil:
		return "No estimate"
	case c.Model == ranking.Recommended:
		return "Recommended"
	case c.Model.AtBound():
		return "Same as Weibull"
	case slices.Contains(ranking.Plausible(), c.Model):
		return "Plausible"
	case ranking.Rejects(c.Model):
		return "Rejected"
	case c.Model.BIC() <= ranking.Best().BIC():
		return "Too few failures"
	}
	return "Needlessly complex"
}

func parametersOrCause(m *fit.Model, err error, f formats) string {
	var none *fit.NoEstimateError
	switch {
	case errors.As(err, &none):
		return sentence(none.Cause)
	case m == nil:
		return sentence(err.Error())
	}
	return parameterList(m.Family, m.Parameters, f)
}

func parameterList(family *dist.Family, values []float64, f formats) string {
	parts := make([]string, len(values))
	for i, p := range family.Parameters {
		parts[i] = p.Symbol + " " + f.parameter(p).Text(values[i])
	}
	return strings.Join(parts, ", ")
}

// addParts adds the fits of each failure mode and of each group.
func (v *View) addParts(r *study.FitResult, f formats) {
	if len(r.Modes) > 0 {
		v.Tables = append(v.Tables, partsTable("Failure modes", "Mode", r.Modes, f))
		v.Charts = appendChart(v.Charts, partsChart("Modes", "Each failure mode alone", r.Modes, r.Ages, f))
		if r.Origin != study.ByModes {
			v.Actions = append(v.Actions, Action{"Combine the modes' own fits", func(s study.Study) study.Study {
				s.Settings.Model.Dist, s.Settings.Model.Fixed = study.CompetingRisks, nil
				return s
			}})
		}
		if r.Selection.Sample.HasIntervals() {
			v.Notes = append(v.Notes, "For each mode, a failure by another mode within an interval is a suspension at its middle.")
		}
	}
	if u := r.Selection; u != nil && len(u.Data.Modes) > study.MostModes && u.Mode < 0 {
		v.Notes = append(v.Notes, fmt.Sprintf("The %s are too many to fit each alone, which is done for up to %d.", plural(len(u.Data.Modes), "failure mode"), study.MostModes))
	}
	if u := r.Selection; u != nil && len(u.Data.Groups) > study.MostGroups {
		v.Warnings = append(v.Warnings, fmt.Sprintf("The %s of --by are pooled, since at most %s can be compared. Choose one with --group.",
			plural(len(u.Data.Groups), "group"), whole.Text(study.MostGroups)))
	}
	if len(r.Groups) == 0 {
		return
	}
	v.Tables = append(v.Tables, partsTable("Groups", "Group", r.Groups, f))
	v.Charts = appendChart(v.Charts, partsChart("Groups", "Each group alone", r.Groups, r.Ages, f))
	outcome := Figure{Label: "Do the groups differ?", Value: "Cannot tell: not every group has an estimate"}
	switch test := r.GroupTest; {
	case test.Freedom > 0 && test.P < 0.05:
		outcome.Value = "Yes (likelihood ratio, " + chance(test.P) + ")"
		v.Warnings = append(v.Warnings, "The groups have different lives ("+chance(test.P)+"), and this model pools them. Analyse each group alone.")
	case test.Freedom > 0:
		outcome.Value = "No sign of it (likelihood ratio, " + chance(test.P) + ")"
	}
	v.Details = append(v.Details, outcome)
}

func partsTable(title, heading string, parts []study.Part, f formats) *Table {
	return &Table{Title: title, Columns: []*Column{
		texts(heading, parts, func(p study.Part) string { return p.Name }),
		numbers("Failures", whole, parts, func(p study.Part) float64 { return float64(p.Failures()) }),
		numbers("Suspensions", whole, parts, func(p study.Part) float64 { return float64(p.Sample.Suspensions()) }),
		numbers("B10", f.age, parts, func(p study.Part) float64 { return ofFit(p.Fit, b10) }),
		numbers("Mean life", f.age, parts, func(p study.Part) float64 {
			return ofFit(p.Fit, func(m *fit.Model) float64 { return dist.Mean(m.Life) })
		}),
		texts("Model", parts, func(p study.Part) string {
			if p.Fit == nil {
				return parametersOrCause(nil, p.Err, f)
			}
			return p.Fit.Family.Title + " " + parameterList(p.Fit.Family, p.Fit.Parameters, f)
		}),
	}}
}
