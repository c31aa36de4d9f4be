package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/importers"
	"relkit/internal/base/numeric"
)

var (
	logStage     = stage{"log", 3}
	historyStage = stage{"history", 4}
)

// HistoryAt is the field of the fleet history.
var HistoryAt = &Field{Flag: "at", Label: "Asset age", Quantity: Age,
	Help:  "ages at which to give the mean number of failures per asset (default: round ages)",
	valid: nonNegative(),
	list:  func(s *Settings) *[]float64 { return &s.History.At }}

// Log is what an event log shows without a life model.
type Log struct {
	// Histories are those of the chosen group. It is empty for other data.
	Histories []life.History
	// Trend is nil if there are too few repeated failures to test.
	Trend *empirical.TrendTest
}

// trendLevel is the significance level of the trend test.
const trendLevel = 0.05

// Trending reports that the fleet is ageing or improving.
func (l Log) Trending() bool { return l.Trend != nil && l.Trend.P < trendLevel }

func isZeroAges(err error) bool {
	var question *importers.Question
	return errors.As(err, &question) && question.Option == "zero-ages"
}

// log returns the histories of data that have been read, if only in part.
func (e *Engine) log(ctx context.Context, data *importers.Data) (Log, error) {
	if len(data.Histories) == 0 {
		return Log{}, nil
	}
	return remember(ctx, e, logStage, keyOf(data), func() (Log, error) {
		trend, err := empirical.Trend(data.Histories)
		if errors.Is(err, empirical.ErrTooFewEvents) {
			return Log{Histories: data.Histories}, nil
		}
		return Log{data.Histories, &trend}, err
	})
}

// HistoryPoint is the mean number of failures per asset by an age.
type HistoryPoint struct {
	T float64
	// MCF, Lower and Upper are NaN beyond the oldest asset.
	MCF, Lower, Upper float64
	// Renewal is the life model's M(t), and PowerLaw the process's mean. Each is
	// NaN where there is none.
	Renewal, PowerLaw float64
}

// HistoryResult is the record of a fleet of repairable assets.
type HistoryResult struct {
	Log
	Data        *importers.Data
	Inputs      Inputs
	Uncertainty Uncertainty
	// Model is nil if there is no fitted curve, and NoModel then says why.
	Model   *Model
	NoModel error
	// Repairs is nil if the power law has no estimate.
	Repairs *Repairs
	// Points are at the ages asked for or at round ones, and Curve at enough to draw.
	// Focus is the first asked for, or else the age that half the assets reached.
	Points, Curve []HistoryPoint
	Focus         HistoryPoint
	// Oldest is the age of the oldest asset.
	Oldest float64
}

// The reasons of its own for which a history has no fitted curve.
var (
	errSimultaneous = errors.New("failures at the same moment give lives of age 0, which no life model allows: choose how to treat zero ages to get it")
	errOneMode      = errors.New("the history counts failures of every mode, and the life model only one")
)

// History returns the mean cumulative function of an event log, and its trend.
func (e *Engine) History(ctx context.Context, s Study) (*HistoryResult, error) {
	need := &NeedError{Example: "valve-seats", Need: "a history needs an event log: one row for each event, with the asset and a date or meter reading"}
	if s.Book == nil {
		return nil, need
	}
	if err := HistoryAnalysis.validate(s.Settings); err != nil {
		return nil, err
	}
	data, unread := e.Data(ctx, s)
	if unread != nil && !isZeroAges(unread) {
		return nil, unread
	}
	if len(data.Histories) == 0 {
		return nil, need
	}
	return remember(ctx, e, historyStage, keyOf(data, s.Settings.Model, s.Settings.History.At, s.Settings.Uncertainty), func() (r *HistoryResult, err error) {
		r = &HistoryResult{Data: data}
		r.Uncertainty = r.Inputs.uncertainty(s.Settings)
		if r.Log, err = e.log(ctx, data); err != nil {
			return nil, err
		}
		switch {
		case unread != nil:
			r.NoModel = errSimultaneous
		case s.Settings.Model.Mode != "":
			r.NoModel = errOneMode
		default:
			// A model that the user named must work; one left to relkit need not.
			if r.Model, r.NoModel = e.Model(ctx, s); r.NoModel != nil && s.Settings.Model.Dist != "" {
				return nil, r.NoModel
			}
		}
		if r.Repairs, err = e.powerLaw(ctx, r.Log, r.Uncertainty); isCancelled(err) {
			return nil, err
		}
		return r, r.tabulate(ctx, s.Settings)
	})
}

// mostHistorySteps is the number of steps beyond which a history is drawn on a grid.
const mostHistorySteps = 1000

func (r *HistoryResult) tabulate(ctx context.Context, s Settings) error {
	cumulative, err := empirical.MeanCumulative(r.Histories)
	if err != nil {
		return err
	}
	if r.Oldest = cumulative.KnownUntil(); r.Oldest == 0 {
		return errors.New("no asset was observed beyond age 0: add the failures, or the end of observation")
	}
	ends := make([]float64, len(r.Histories))
	for i, h := range r.Histories {
		ends[i] = h.End
	}
	slices.Sort(ends)
	within := func(ages []float64) []float64 {
		return slices.DeleteFunc(ages, func(t float64) bool { return t > r.Oldest })
	}
	asked, focus := s.History.At, min(numeric.Significant(max(ends[len(ends)/2], r.Oldest/100), 2), r.Oldest)
	if focus = r.Inputs.number(s, HistoryAt, focus); len(asked) == 0 {
		asked = within(numeric.RoundSteps(r.Oldest, 10))
	}
	grid := within(numeric.RoundSteps(r.Oldest, 100))
	if steps := cumulative.Steps(); len(steps) <= mostHistorySteps {
		for _, step := range steps {
			grid = append(grid, step.Age)
		}
	} else {
		grid = within(numeric.RoundSteps(r.Oldest, mostHistorySteps))
	}
	var fitted renewal.Function
	if r.Model != nil {
		if fitted, r.NoModel = renewal.Solve(ctx, r.Model.Life, min(max(r.Oldest, slices.Max(asked)), dist.KnownUntil(r.Model.Life)), renewal.Options{}); r.NoModel != nil {
			r.Model = nil
		}
	}
	at := func(t float64) HistoryPoint {
		nan := math.NaN()
		p := HistoryPoint{t, nan, nan, nan, nan, nan}
		if c := cumulative.At(t, r.Uncertainty.Confidence); c.Known {
			p.MCF, p.Lower, p.Upper = c.Mean, c.Lower, c.Upper
		}
		if r.Model != nil {
			p.Renewal = fitted.At(t).M
		}
		if r.Repairs != nil {
			p.PowerLaw = r.Repairs.Life.CumulativeHazard(t)
		}
		return p
	}
	for _, t := range asked {
		r.Points = append(r.Points, at(t))
	}
	for _, t := range numeric.Union(grid, []float64{0, r.Oldest}) {
		r.Curve = append(r.Curve, at(t))
	}
	r.Focus = at(focus)
	return ctx.Err()
}
