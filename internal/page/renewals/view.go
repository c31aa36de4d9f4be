package renewals

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/renewal"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

func meanRenewals(p point) policy.Range {
	return policy.Range{Value: p.M, Lower: p.Lower, Upper: p.Upper}
}

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := Page.NewView(r.ModelWithDraws), r.Formats
	p, confidence := r.focus, r.Uncertainty.Confidence
	v.Slide(At, max(3*r.Typical, p.T))
	v.Headline = fmt.Sprintf("Over %s, one position has on average %s failures%s.",
		f.Given.Text(p.T), view.Plain.Text(p.M), view.Plain.RangeAside(meanRenewals(p), confidence))
	v.Figures = []view.Figure{view.Plain.Ranged("Mean renewals M", meanRenewals(p))}
	if !math.IsNaN(p.V) {
		v.Figures = append(v.Figures, view.Plain.Figure("Variance V", p.V), view.Plain.Figure("Standard deviation", math.Sqrt(p.V)))
	}
	if !math.IsNaN(p.Rate) {
		v.Figures = append(v.Figures, f.Rate.Figure("Renewal rate", p.Rate))
	}
	r.addFindings(v, f)
	if start := r.estimator.Start; start.Steady {
		page.SayReach(v, r.ModelWithDraws, math.Inf(1))
	} else {
		page.SayReach(v, r.ModelWithDraws, start.Age+p.T)
	}

	mean := view.Band("M", view.Plain, confidence, r.points, meanRenewals)
	mean.Value.Format = view.Detailed
	v.Tables = []*view.Table{{Title: "Renewal function", Columns: slices.Concat(
		[]*view.Column{view.Numbers("Time", f.Given, r.points, func(p point) float64 { return p.T })}, mean.Columns(),
		[]*view.Column{view.Numbers("V", view.Detailed, r.points, func(p point) float64 { return p.V }),
			view.Numbers("Numerical error of M", view.Plain, r.points, func(p point) float64 { return view.Roughly(p.Error) })})}}
	r.addCharts(v, f)
	v.Method = []string{"M(t) is the expected number of failures at one position by time t, when each failed item is replaced at once by a new one. " +
		"V(t) is the variance of that number.", account(r.estimator.Method)}
	if !r.ModelFree || r.Ranged() {
		v.Method = append(v.Method, r.ExplainRanges())
	}
	return v
}

func (r *Result) addFindings(v *view.View, f view.Formats) {
	p := r.focus
	if len(r.count.Probability) > 0 {
		none := 0.0
		if r.count.Least == 0 {
			none = r.count.Probability[0]
		}
		v.Details = append(v.Details, view.Share.Figure("Chance of no failure", none))
	}
	if r.withoutModel != nil && p.T <= r.withoutModel.Horizon() {
		v.Details = append(v.Details, view.Plain.Figure("M without a model", r.withoutModel.At(p.T).M))
	}
	if r.line != nil {
		v.Details = append(v.Details, f.Rate.Figure("Long-run rate", r.line.Slope), f.Age.Figure("Asymptote usable from", r.line.UsableFrom))
	}
	worst := slices.MaxFunc(r.points, func(a, b point) int { return cmp.Compare(relativeError(a), relativeError(b)) })
	allowed := 1e-3
	if r.estimator.Method == renewal.MethodAuto && !r.ModelFree {
		allowed = 1e-6
	}
	if relativeError(worst) > allowed {
		v.Warnf("At %s this method may be off by %s in M.", f.Given.Text(worst.T), view.Plain.Text(view.Roughly(worst.Error)))
	}
}

func relativeError(p point) float64 { return p.Error / max(p.M, 1e-6) }

func (r *Result) addCharts(v *view.View, f view.Formats) {
	of := func(title string, format view.Format, value func(point) float64) *view.Column {
		return view.Numbers(title, format, r.curve, value)
	}
	times, focus := of("Time", f.Age, func(p point) float64 { return p.T }), r.focus
	chart := func(name, title string, y view.Axis, at float64, series ...view.Series) *view.Chart {
		return &view.Chart{Name: name, Title: title, X: view.Axis{Label: "Time", Format: f.Age}, Y: y, Series: series,
			ExtrapolatedFrom: r.ExtrapolatedFrom(), Marks: []view.Mark{view.MarkAt(y.Format.Text(at)+" at "+f.Given.Text(focus.T), focus.T, at)}}
	}
	mean := view.Band("M", view.Plain, r.Uncertainty.Confidence, r.curve, meanRenewals)
	main := chart("M(t)", "Expected renewals at one position", view.Axis{Label: "Renewals", Max: mean.Ceiling()}, focus.M,
		mean.Series("M(t)", times))
	other := func(name string, style view.Style, colour int, fn renewal.Function) {
		main.Series = append(main.Series, view.Series{Name: name, Style: style, Colour: colour, X: times,
			Y: of(name, view.Plain, func(p point) float64 { return fn.At(p.T).M })})
	}
	if r.withoutModel != nil {
		other("Without a model", view.Line, 1, r.withoutModel)
	}
	if r.line != nil && r.estimator.Method != renewal.MethodAsymptotic {
		other("Asymptote", view.Dashed, view.Muted, r.line)
	}
	v.Charts = []*view.Chart{main}
	curves := mean.Columns(times)
	if !math.IsNaN(focus.V) {
		variance := of("V", view.Plain, func(p point) float64 { return p.V })
		spread := view.Series{Name: "M(t)", X: times, Y: mean.Value, BandName: "± 1 standard deviation of N(t)",
			Lower: of("M − SD", view.Plain, func(p point) float64 { return max(p.M-math.Sqrt(p.V), 0) }),
			Upper: of("M + SD", view.Plain, func(p point) float64 { return p.M + math.Sqrt(p.V) })}
		if mean.Lower == nil {
			main.Series[0], main.Y.Max = spread, 0
		} else {
			v.Charts = append(v.Charts, chart("Spread", "How one position's count varies", view.Axis{Label: "Renewals"}, focus.M, spread))
		}
		v.Charts = append(v.Charts, chart("V(t)", "Variance of the number of renewals", view.Axis{Label: "Variance"}, focus.V,
			view.Series{Name: "V(t)", X: times, Y: variance}))
		curves = append(curves, variance)
	}
	if !math.IsNaN(focus.Rate) {
		rate := of("Renewal rate", f.Rate, func(p point) float64 { return p.Rate })
		v.Charts = append(v.Charts, chart("Rate", "Failures per "+f.Per+" at one position",
			view.Axis{Label: "Renewal rate", Format: f.Rate, Max: 1.1 * view.LargestFinite(rate.Numbers)}, focus.Rate,
			view.Series{Name: "Renewal rate", X: times, Y: rate}))
		curves = append(curves, rate)
	}
	v.Tables = append(v.Tables, &view.Table{Title: "Curves", Long: true, Columns: curves})
	addCount(v, r.count, "Renewals by "+f.Given.Text(focus.T))
}

func addCount(v *view.View, count renewal.Count, title string) {
	k, chances := view.Count.Column("Renewals", nil), view.Share.Column("Chance", nil)
	for i, p := range count.Probability {
		if p >= 1e-4 {
			k.Numbers, chances.Numbers = append(k.Numbers, float64(count.Least+i)), append(chances.Numbers, p)
		}
	}
	if len(k.Numbers) > 0 {
		v.Charts = append(v.Charts, &view.Chart{Name: "Count", Title: title, X: view.Axis{Label: "Renewals", Format: view.Count},
			Y:      view.Axis{Label: "Chance", Format: view.Share},
			Series: []view.Series{{Name: "Chance", Style: view.Bars, X: k, Y: chances}}})
		v.Tables = append(v.Tables, &view.Table{Title: title, Long: true, Columns: []*view.Column{k, chances}})
	}
}

func account(method renewal.Method) string {
	switch method {
	case renewal.MethodRS:
		return "Xie's Riemann-Stieltjes recursion solves the renewal equation on an even grid. Its error comes from a second grid. The default method is faster and more accurate."
	case renewal.MethodAsymptotic:
		return "The asymptote is the straight line that M approaches after a few lives. Its error is its real distance from M, and its range is that of M itself."
	case renewal.MethodKaplanMeier:
		return "The renewal equation is solved for the Kaplan-Meier estimate, on the lattice of the data's own decimals. It assumes no model, and ends where the data do."
	case renewal.MethodLifeTable:
		return "The renewal equation is solved for the life table's estimate, which is linear within intervals. Ranges come from resampling the data."
	case renewal.MethodEmpirical:
		return "The estimate of Grübel and Pitts is the renewal function of the observed lives, drawn with replacement. Ranges come from resampling the data."
	case renewal.MethodAuto:
		return "The renewal equation is solved for the life model to about nine digits, with no step to choose. The table gives the numerical error of each value."
	}
	return "Frees's estimator adds up, for each k, the share of all sets of k observed lives whose sum is within t. Its linear and smooth forms join those steps up. Ranges come from resampling the data."
}

func compare(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	s.Settings.Renewal.Method = ""
	own, err := compute(ctx, e, s.WithoutRanges())
	if err != nil {
		return nil, err
	}
	s.Settings.Renewal.At = []float64{own.focus.T}
	models, err := engine.UnderEachModel(ctx, e, s, nil, compute)
	if err != nil {
		return nil, err
	}
	return page.CompareValues("expected number of renewals by "+own.Formats.Given.Text(own.focus.T), 0, models,
		page.OfEach("M", view.Plain, models, func(r *Result) float64 { return r.focus.M }),
		page.OfEach("V", view.Plain, models, func(r *Result) float64 { return r.focus.V })), nil
}
