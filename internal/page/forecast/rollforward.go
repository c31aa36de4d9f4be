package forecast

import (
	"cmp"
	"context"
	"errors"
	"time"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// rollForward is in multiples of the claimCost.
type rollForward struct {
	policy.RollForward
	// since and until are the last days of the two dates.
	since, until time.Time
}

// clock returns the calendar of the data's finest periods, and the last of them.
func (p *prospect) clock() (life.Calendar, int) {
	if p.claims != nil {
		return p.claims.ledger().Calendar, p.claims.ledger().AsOf
	}
	return p.shipments.Calendar, p.shipments.LastPeriod()
}

func lastDay(calendar life.Calendar, tick int) time.Time {
	return calendar.Start(tick+1).AddDate(0, 0, -1)
}

func (r *Result) rollForward(ctx context.Context, e *engine.Engine) error {
	date, err := Since.Date(r.Inputs.Settings)
	if err != nil || date.IsZero() {
		return err
	}
	if !r.hasDates() {
		return Since.Errorf("needs returns with dates, from sales and claims lists or a chart: leave it unset for these data")
	}
	calendar, now := r.clock()
	then := calendar.Period(date.AddDate(0, 0, 1)) - 1
	switch {
	case !r.hasReserve():
		return Since.Errorf("needs a liability to roll forward: set the warranty, and choose a fitted life model")
	case then >= now:
		return Since.Errorf("must be before the end of the data, %s", lastDay(calendar, now).Format(time.DateOnly))
	}
	opening := r.openingOfChart
	if r.claims != nil {
		opening = r.openingOfClaims
	}
	r.roll = &rollForward{since: lastDay(calendar, then), until: lastDay(calendar, now)}
	r.roll.RollForward, err = opening(ctx, e, then)
	r.roll.Closing = r.costs.Outstanding.Mean
	r.Inputs.Optional(OpeningBalance)
	if err != nil && !engine.IsCancelled(err) {
		return Since.Errorf("is too early: nothing could have been estimated then, because %v", err)
	}
	return err
}

func (p *prospect) hasDates() bool {
	return p.shipments != nil && p.shipments.Calendar.Dated() && !p.shipments.Calendar.Yearless
}

func (r *Result) openingOfClaims(ctx context.Context, e *engine.Engine, then int) (roll policy.RollForward, err error) {
	m, err := r.WithoutDraws(ctx, e)
	if err == nil {
		m, err = e.Earlier(ctx, m, then)
	}
	if err != nil {
		return roll, err
	}
	options, l := r.claims.options, r.claims.ledger()
	options.Periods, options.Future = 1, nil
	earlier, err := forecastClaims(ctx, e, m, options)
	if err != nil {
		return roll, err
	}
	roll = policy.RollForward{Opening: earlier.Cost.Outstanding.Mean, NewUnits: l.Shipped(l.AsOf) - l.Shipped(then),
		CostPerUnit: earlier.CostPerUnit(), Reported: r.claims.spent(r.claims.cause.Reported(then, l.AsOf))}
	return roll, usable(roll)
}

func usable(roll policy.RollForward) error {
	if !numeric.Finite(roll.Opening + roll.CostPerUnit) {
		return errors.New("the life was not known to the end of the warranty")
	}
	return nil
}

func (r *Result) openingOfChart(ctx context.Context, _ *engine.Engine, then int) (policy.RollForward, error) {
	chart, set := r.Population.Shipments, r.Inputs.Settings
	key := engine.Key(engine.Key(r.asRead.Model, then),
		engine.Key(r.warranty, engine.Key(set.Forecast.FirstFailuresOnly, set.Forecast.RepeatsInChart)))
	return engine.Remember(ctx, r.Memo, key, func() (roll policy.RollForward, err error) {
		test, err := policy.NewBacktest(chart, chart.LastPeriod()-then)
		if err != nil {
			return roll, errors.New("the chart starts later")
		}
		model, err := refitEarlier(ctx, r.asRead, test)
		if err != nil {
			return roll, err
		}
		roll, err = test.RollForward(ctx, model.Life,
			policy.FleetOptions{Warranty: r.warranty, FirstFailuresOnly: set.Forecast.FirstFailuresOnly})
		return roll, cmp.Or(err, usable(roll))
	})
}

// rollLines are the sums of a roll-forward, of which the first four add up to the last.
type rollLines struct{ opening, added, reported, change, closing view.Number }

func (r *Result) rollLines() rollLines {
	roll, price := r.roll, r.claimCost
	lines := rollLines{price.Times(roll.Opening), price.Times(roll.Added()), price.Times(-roll.Reported), price.Times(roll.Change()),
		price.Times(roll.Closing)}
	if typed := OpeningBalance.Numbers(r.Inputs.Settings); typed != nil {
		lines.opening = r.Formats.Price(OpeningBalance, typed[0]).Times(1)
		rest := price.Times(roll.Opening + roll.Change())
		lines.change = r.Formats.Money.Number(rest.Value-typed[0],
			view.NewFormula("%s-%s", cmp.Or(rest.Formula, view.NewFormula("%s", view.Constant(rest.Value))), lines.opening.Formula))
	}
	return lines
}

func (r *Result) addRollForward(v *view.View) {
	if r.roll == nil {
		r.offerRollForward(v)
		return
	}
	const day = "2 Jan 2006"
	roll, lines := r.roll, r.rollLines()
	names := &view.Column{Title: "Line", Texts: []string{"Liability on " + roll.since.Format(day),
		"Added for " + prose.Plural(roll.NewUnits, "new unit"), "Claims reported", "Change in estimate", "Liability on " + roll.until.Format(day),
		"Margin", r.reserveLabel()}}
	reserve, _ := r.reserves()
	sums := []view.Number{lines.opening, lines.added, lines.reported, lines.change, lines.closing, r.margin(), reserve}
	amounts := view.Numbers("Amount", r.Formats.Money, sums, func(n view.Number) float64 { return n.Value })
	amounts.WithFormulas(func(row int) *view.Formula { return sums[row].Formula })
	amounts.Formulas[4], amounts.Formulas[6] = sumOf(amounts, 0, 3), sumOf(amounts, 4, 5)
	opening := "The opening liability is the one that would have been expected on that date, from only the claims reported by then."
	if OpeningBalance.IsSet(r.Inputs.Settings) {
		opening = "The opening liability is the balance that was typed in."
	}
	remarks := []string{opening + " New units are added at the cost per unit expected then. The change in estimate is the remainder, " +
		"and should average 0. Claims count when they are reported, and goodwill is no part of any line."}
	v.Tables = append(v.Tables, &view.Table{Title: "From " + roll.since.Format(day) + " to " + roll.until.Format(day), Sheet: "Roll-forward",
		Remarks: remarks, Columns: []*view.Column{names, amounts}})
	v.Method, v.Details = append(v.Method, remarks...), append(v.Details, lines.change.Figure("Change in estimate"))
	v.Charts = append(v.Charts, &view.Chart{Name: "Roll-forward", Title: "The liability, rolled forward from " + roll.since.Format(day),
		X:      view.Axis{Label: "Line", Categories: []string{"Opening", "New units", "Claims", "Change", "Closing", "Margin", "Reserve"}},
		Y:      view.Axis{Label: "Amount", Format: r.Formats.Money},
		Series: []view.Series{{Name: "Amount", Style: view.Bars, X: positionsFrom(0, len(sums)), Y: amounts}}})
}

// offerRollForward offers the last end of a quarter that is over a month ago.
func (r *Result) offerRollForward(v *view.View) {
	const fewestPeriods = 6
	if r.claims == nil || !r.hasDates() || !r.hasReserve() || len(r.residuals.Periods) < fewestPeriods {
		return
	}
	calendar, now := r.clock()
	quarters := life.Calendar{Unit: life.Quarter, Origin: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
	date := quarters.Start(quarters.Period(calendar.Start(now+1).AddDate(0, -1, -1))).AddDate(0, 0, -1)
	v.Offer("Roll forward from "+date.Format("2 Jan 2006"), func(s *study.Study) { s.Settings.Forecast.Since = date.Format(time.DateOnly) })
}
