package view

import (
	"context"
	"fmt"

	"relkit/importers"
	"relkit/internal/study"
)

// page is how one analysis is titled, built and compared across models.
type page struct {
	title   string
	build   func(context.Context, *study.Engine, study.Study) (*View, error)
	compare func(context.Context, *study.Engine, study.Study) (*Comparison, error)
}

func pageOf(a study.Analysis) page {
	switch a {
	case study.InspectAnalysis:
		return page{"Data", inspectView, nil}
	case study.FitAnalysis:
		return page{"Life model", fitView, compareFits}
	case study.SurvivalAnalysis:
		return page{"Survival", survivalView, nil}
	case study.RenewalAnalysis:
		return page{"Renewals", renewalView, compareRenewals}
	case study.HistoryAnalysis:
		return page{"History", historyView, nil}
	case study.WarrantyAnalysis:
		return page{"Warranty", warrantyView, compareWarranties}
	case study.ReplaceAnalysis:
		return page{"Replacement", replaceView, compareReplacements}
	case study.SparesAnalysis:
		return page{"Spares", sparesView, compareSpares}
	case study.ForecastAnalysis:
		return page{"Forecast", forecastView, compareForecasts}
	case study.SnapshotAnalysis:
		return page{"Snapshot", snapshotView, compareSnapshots}
	case study.PlanAnalysis:
		return page{"Test plan", planView, nil}
	}
	return page{}
}

// Title returns the name of an analysis for people.
func Title(a study.Analysis) string { return pageOf(a).title }

// Build computes an analysis, and words it.
func Build(ctx context.Context, e *study.Engine, s study.Study, a study.Analysis) (*View, error) {
	p := pageOf(a)
	if p.build == nil {
		return nil, &study.NeedError{Need: fmt.Sprintf("there is no analysis %q", a)}
	}
	v, err := p.build(ctx, e, s)
	if err != nil {
		return nil, err
	}
	v.Analysis, v.Title = a, p.title
	if a != study.FitAnalysis && a != study.RenewalAnalysis {
		// The decision stands even if its rivals cannot be computed.
		if c, err := Compare(ctx, e, s, a); err == nil && c != nil && c.Warning != "" {
			v.Warnings = append(v.Warnings, c.Warning)
		}
	}
	return v, ctx.Err()
}

// Compare returns an analysis under every model that the data do not reject, or
// nil if the analysis has no such comparison.
func Compare(ctx context.Context, e *study.Engine, s study.Study, a study.Analysis) (*Comparison, error) {
	p := pageOf(a)
	switch {
	case p.compare == nil:
		return nil, nil
	case s.Book == nil:
		return &Comparison{Headline: "Other models need data to be fitted to. This one was typed in.", Table: &Table{}}, nil
	}
	return p.compare(ctx, e, s)
}

// Summary is a study in a line.
type Summary struct {
	Data, Model string
	// Models lists the life models to choose from.
	Models []study.Choice
}

// Describe sums up the data and the life model. Where the data can be read but no
// model results, the Model says so and there is no error.
func Describe(ctx context.Context, e *study.Engine, s study.Study) (Summary, error) {
	summary := Summary{Data: "No data", Model: "No life model", Models: e.ModelChoices(ctx, s)}
	if s.Book != nil {
		u, err := e.Selection(ctx, s)
		if err != nil {
			return summary, err
		}
		summary.Data = counts(u.Sample.Failures(), u.Sample.Suspensions(), u.Data.Layout)
		if until := u.Data.RecordedUntil; until > 0 {
			summary.Data += ", recorded until " + AgeFormat(u.Data.Unit).Text(until)
		}
	}
	if m, err := e.Model(ctx, s); err == nil {
		summary.Model = describeModel(m)
	}
	return summary, ctx.Err()
}

func counts(failures, suspensions int, layout importers.Layout) string {
	text := whole.Text(float64(failures)) + " failed"
	if layout == importers.LayoutSnapshot {
		text = plural(failures, "time")
	}
	if suspensions > 0 {
		text += ", " + whole.Text(float64(suspensions)) + " running"
	}
	return text
}

// describeModel returns, for instance, "Weibull β 2.6, η 2,940 h".
func describeModel(m *study.Model) string {
	if m.Family == nil || len(m.Parameters) > 2 {
		return m.Title
	}
	return m.Title + " " + parameterList(m.Family, m.Parameters, formatsOf(m.Unit, ""))
}
