package page

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/view"
)

// material is the share by which another model must differ from the chosen one for
// the difference to be warned of.
const material = 0.25

// NoComparison says why there is none.
func NoComparison(why string) *view.Comparison {
	return &view.Comparison{Headline: why, Table: &view.Table{}}
}

// OfEach makes a column from the result under each model.
func OfEach[T any](title string, f view.Format, models []engine.Under[T], value func(T) float64) *view.Column {
	return view.Numbers(title, f, models, func(u engine.Under[T]) float64 { return value(u.Result) })
}

// NewComparison tabulates some columns by model. The headline and the warning, which may
// be empty, say how the models differ.
func NewComparison[T any](title, headline, warning string, models []engine.Under[T], columns ...*view.Column) *view.Comparison {
	names := view.Texts("Life model", models, func(u engine.Under[T]) string {
		switch {
		case u.Rejected:
			return u.Model.Title + " (in use, rejected by the data)"
		case u.Chosen:
			return u.Model.Title + " (in use)"
		case u.Model.Fitted() && math.IsInf(dist.Mean(u.Model.Life), 1):
			return u.Model.Title + " (infinite mean life)"
		}
		return u.Model.Title
	})
	if len(models) == 1 {
		headline = "The data allow no other model here."
	}
	if own := models[0]; own.Rejected {
		warning = strings.TrimSpace("The data reject the " + own.Model.Noun + ": other families fit far better. " + warning)
	}
	return &view.Comparison{Headline: headline, Warning: warning,
		Table: &view.Table{Title: title + " under each model", Columns: append([]*view.Column{names}, columns...)}}
}

// CompareValues words how far the first column moves from model to model. slack is a
// difference too small to matter.
func CompareValues[T any](what string, slack float64, models []engine.Under[T], columns ...*view.Column) *view.Comparison {
	values, f := columns[0].Numbers, columns[0].Format
	own, low, high, farthest := values[0], slices.Min(values), slices.Max(values), 0
	for i, value := range values {
		// A family that the result's own ranges allow for needs no warning.
		allowedFor := models[0].Pooled && !models[i].Model.ModelFree
		if !allowedFor && math.Abs(value-own) > math.Abs(values[farthest]-own) {
			farthest = i
		}
	}
	headline, warning := fmt.Sprintf("The models that the data allow put the %s at %s.", what, f.Range(low, high)), ""
	if f.Text(low) == f.Text(high) {
		headline = fmt.Sprintf("Every model that the data allow puts the %s at %s.", what, f.Text(own))
	}
	if other := values[farthest]; math.Abs(other-own) > max(material*own, slack) {
		warning = fmt.Sprintf("The choice of model matters: the %s is %s under the %s, against %s here.",
			what, f.Text(other), models[farthest].Model.Noun, f.Text(own))
	}
	return NewComparison(prose.Capital(what), headline, warning, models, columns...)
}
