package replace

import (
	"context"
	"fmt"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

func compare(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	s.Settings.Replace.At = nil
	models, err := engine.UnderEachModel(ctx, e, s, nil, decide)
	if err != nil {
		return nil, err
	}
	own, f := models[0].Result, models[0].Result.Formats
	intervals, rates, _ := optimumColumns(numeric.Map(models, func(u engine.Under[*decision]) policy.Optimum { return u.Result.best }), f)
	regrets := page.OfEach("Extra cost of the choice here", view.Share, models,
		func(d *decision) float64 { return d.replacement.Regret(d.schedule.Schedule, d.costs, d.best, own.best) })
	headline, warning := "Planned replacement pays under none of the models that the data allow.", ""
	if pay := slices.DeleteFunc(slices.Clone(intervals.Numbers), math.IsNaN); len(pay) > 0 {
		headline = fmt.Sprintf("Planned replacement pays under %d of %s, at %s.",
			len(pay), prose.Plural(len(models), "model"), f.Age.Range(slices.Min(pay), slices.Max(pay)))
	}
	worst := 0.1
	for i, u := range models {
		// Kaplan-Meier's optimum sits just before a failure in the data, and flatters itself.
		if regret := regrets.Numbers[i]; regret > worst && !u.Model.ModelFree {
			worst = regret
			warning = fmt.Sprintf("The choice of model matters: if the %s is right, this decision costs %s more than its best.", u.Model.Noun, view.Share.Text(regret))
		}
	}
	if own.beyondData(own.schedule, own.best) {
		headline, warning = headline+" The data cannot tell yet which of them holds that far.", ""
	}
	return page.NewComparison("The best interval", headline, warning, models, intervals, rates,
		page.OfEach("Run to failure", f.CostRate, models, func(d *decision) float64 { return d.runToFailure.Value }), regrets), nil
}
