// Package inspect is the page that shows how a file is read. It alone sees the importer's Data.
package inspect

import (
	"context"
	"strings"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "inspect", Title: "Data", Section: page.Data, Help: "Show how a file is read",
	Example: "relkit inspect --example pumps", Icon: "M3.5 5H20.5V19H3.5ZM3.5 10H20.5M3.5 14.5H20.5M10 5V19",
	NeedsData: true, Applies: page.HasData, ModelFree: page.Always[study.Settings], ListsSubsets: page.Always[*importers.Data],
	Idle:    map[*study.Field]func(page.Run) string{study.Confidence: noRanges, study.Resamples: noRanges, study.Seed: noRanges},
	Compute: page.Computes(compute),
}

var noRanges = page.Because(page.NoRanges)

// Result is the data as read, with their counts under the chosen group and mode.
type Result struct {
	records               *engine.Records
	data                  *importers.Data
	failures, suspensions int
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	records, err := e.Records(ctx, s)
	if err != nil {
		return nil, err
	}
	r := &Result{records: records, failures: records.Failures, suspensions: records.Suspensions}
	// Only a mode needs a sample, for which every unit must have an age.
	if s.Settings.Model.Mode != "" {
		p, err := e.Population(ctx, s)
		if err != nil {
			return nil, err
		}
		r.failures, r.suspensions = p.Counts()
	}
	r.data, err = e.Data(ctx, s)
	return r, err
}

// View implements page.Result.
func (r *Result) View() *view.View {
	v, data := r.records.Remarks(), r.data
	v.Headline = data.Summary
	v.Figures = []view.Figure{view.Count.Figure("Failures", float64(r.failures)), view.Count.Figure("Suspensions", float64(r.suspensions)),
		{Label: "Layout", Value: data.Layout.Label()}}
	if data.Unit != "" {
		v.Figures = append(v.Figures, view.Finding("Unit of age", string(data.Unit)))
	}
	if data.RecordedUntil > 0 {
		v.Figures = append(v.Figures, view.AgeFormat(data.Unit).Figure("Recorded until", data.RecordedUntil))
	}
	v.Tables = []*view.Table{Table(data), {Title: "Columns", Columns: []*view.Column{
		view.Texts("Column", data.Columns, func(c importers.Column) string { return importers.ColumnLetter(c.Index) }),
		view.Texts("Header", data.Columns, func(c importers.Column) string { return c.Name }),
		view.Texts("Read as", data.Columns, func(c importers.Column) string { return c.Role.Label() }),
	}}}
	for _, story := range data.Stories {
		place, fate, _ := strings.Cut(story, ": ")
		v.Details = append(v.Details, view.Finding(place, fate))
	}
	if codes := codesOf(data); codes.Codes != nil {
		v.Tables = append(v.Tables, codeTable(codes, data))
	}
	if timeline := Timeline(data); timeline != nil {
		v.Charts = []*view.Chart{timeline}
	}
	v.Method = []string{"Each row becomes a failure at an exact age, a failure within an interval, or a suspension: a unit last seen running. " +
		"Suspensions count in every fit, since they show how long units can last."}
	return v
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	data := r.data
	type column struct {
		Column string         `json:"column"`
		Name   string         `json:"name"`
		Role   importers.Role `json:"role"`
	}
	type code struct {
		Value   string            `json:"value"`
		Meaning importers.Meaning `json:"meaning"`
		Rows    int               `json:"rows"`
	}
	return struct {
		Layout      importers.Layout `json:"layout"`
		Sheet       string           `json:"sheet"`
		HeaderRow   int              `json:"header_row"`
		Unit        *string          `json:"unit"`
		Failures    int              `json:"failures"`
		Suspensions int              `json:"suspensions"`
		Columns     []column         `json:"columns"`
		Modes       []string         `json:"modes"`
		Groups      []string         `json:"groups"`
		Stories     []string         `json:"stories"`
		Codes       []code           `json:"codes"`
	}{data.Layout, data.Sheet, data.HeaderRow, page.Optional(string(data.Unit)), r.failures, r.suspensions,
		numeric.Map(data.Columns, func(c importers.Column) column { return column{importers.ColumnLetter(c.Index), c.Name, c.Role} }),
		append([]string{}, data.Modes...), append([]string{}, data.Groups...), append([]string{}, data.Stories...),
		numeric.Map(codesOf(data).Codes, func(c importers.CountedCode) code { return code{c.Value, c.Meaning, c.Rows} })}
}
