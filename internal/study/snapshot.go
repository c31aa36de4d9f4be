package study

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/analysis/snapshot"
	"relkit/importers"
	"relkit/internal/base/numeric"
)

// The values of SnapshotSettings.Kind and Method.
const (
	Forward  = "forward"
	Backward = "backward"
	ordinate = "ordinate"
)

// The fields of the snapshot.
var (
	SnapshotKind = &Field{Flag: "kind", Label: "The times are",
		Help:    "whether the times run from the census to each next failure, or are the ages of the items fitted",
		Choices: []Choice{{Forward, "Times to the next failure"}, {Backward, "Ages at the census"}},
		choice:  func(s *Settings) *string { return &s.Snapshot.Kind }}
	SnapshotMethod = &Field{Flag: "method", Label: "Method",
		Help:    "how life is estimated",
		Choices: []Choice{{"likelihood", "Fit a life model"}, {ordinate, "Ordinate (no model)"}},
		choice:  func(s *Settings) *string { return &s.Snapshot.Method }}
	SnapshotHorizon = &Field{Flag: "horizon", Label: "Horizon", Quantity: Age,
		Help:   "time over which to give the demand (default: about three mean lives)",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Snapshot.Horizon }}
)

func snapshotFields() []*Field { return []*Field{SnapshotKind, SnapshotMethod, SnapshotHorizon} }

var (
	snapshotStage = stage{"snapshot", 8}
	shapeStage    = stage{"snapshot shape", 3}
)

// SnapshotResult is life as estimated from a census. Exactly one of Fit, Ordinate
// and Fleet is set.
type SnapshotResult struct {
	Selection *Selection
	// Reading is how the book was read, which may differ from the study's way.
	Reading     importers.Options
	Ages        bool
	Uncertainty Uncertainty
	Inputs      Inputs
	Horizon     float64
	snapshot.Moments
	// Parts are all the times, or with types those of each of the Fleet's holdings.
	Parts []SnapshotPart

	Fit      *SnapshotFit
	Ordinate *snapshot.Ordinate
	Fleet    *snapshot.Fleet
	// Demand is nil unless the Fleet has a process.
	Demand *snapshot.Demand
}

// SnapshotPart is the shape of one set of recurrence times.
type SnapshotPart struct {
	Histogram []snapshot.Bin
	Rise      snapshot.Rise
	// Shape is that of a Weibull fitted to the times, or NaN if there is none.
	Shape float64
}

// SnapshotFit is the life model of a snapshot without types.
type SnapshotFit struct {
	Basis
	Chosen  Candidate
	B10     fit.Interval
	Moments snapshot.Moments
	// Ranking is nil where the user chose the family.
	Ranking *fit.Ranking
}

// Snapshot reads the study's data as recurrence times, and estimates life from them.
func (e *Engine) Snapshot(ctx context.Context, s Study) (*SnapshotResult, error) {
	err := SnapshotAnalysis.validate(s.Settings)
	if err != nil {
		return nil, err
	}
	if s.Reading, err = e.SnapshotReading(ctx, s); err != nil {
		return nil, err
	}
	r := &SnapshotResult{Reading: s.Reading, Ages: s.Settings.Snapshot.Kind == Backward}
	if r.Selection, err = e.Selection(ctx, s); err != nil {
		return nil, err
	}
	r.Uncertainty = r.Inputs.uncertainty(s.Settings)
	switch {
	case r.Ages && r.Selection.Data.Suspensions > 0:
		return nil, SnapshotKind.errorf("cannot be ages, since some rows have failed and some are running: choose times to the next failure, or keep only the items in service")
	case r.Selection.Data.HasTypes():
		return r, e.snapshotOfTypes(ctx, s, r)
	case s.Settings.Snapshot.Transitions != nil:
		return nil, errors.New("a transition matrix needs types of item, and the data have none: add a column named from, or leave the matrix out")
	case s.Settings.Snapshot.Method == ordinate:
		if r.Ordinate, err = snapshot.NewOrdinate(r.Selection.Sample, r.Uncertainty.Confidence); err != nil {
			return nil, err
		}
		r.Moments = r.Ordinate.Moments
	default:
		if r.Fit, err = e.snapshotFit(ctx, s); err != nil {
			return nil, err
		}
		r.Moments = r.Fit.Moments
	}
	r.readHorizon(s.Settings)
	r.Parts, err = remember(ctx, e, shapeStage, keyOf(r.Selection), func() ([]SnapshotPart, error) {
		return []SnapshotPart{partOf(ctx, r.Selection.Sample)}, nil
	})
	return r, err
}

func partOf(ctx context.Context, sample *life.Sample) SnapshotPart {
	part := SnapshotPart{snapshot.Histogram(sample), snapshot.FindRise(sample), math.NaN()}
	if m, err := fit.Fit(ctx, sample, dist.WeibullFamily, fit.Options{Recurrence: true}); err == nil {
		part.Shape = m.Parameters[0]
	}
	return part
}

func (r *SnapshotResult) readHorizon(s Settings) {
	r.Horizon = r.Inputs.number(s, SnapshotHorizon, numeric.Round(3*r.Mean().Estimate))
}

// SnapshotReading returns the options that read the book as recurrence times,
// unless it plainly holds lives. A kind that the user chose overrules a status.
func (e *Engine) SnapshotReading(ctx context.Context, s Study) (importers.Options, error) {
	const wanted = "a snapshot needs the ages of the items now in service, or the times from a census to each next failure"
	if s.Book == nil {
		return s.Reading, &NeedError{Need: wanted + ": open a file, or paste cells", Example: "depot-ages"}
	}
	kind := s.Settings.Snapshot.Kind
	data, err := e.Data(ctx, s)
	if err == nil && data.Layout != importers.LayoutSnapshot {
		oneAge := data.Layout == importers.LayoutTimes || data.Layout == importers.LayoutTimeStatus
		switch {
		case !oneAge && data.Failures > 0:
			return s.Reading, &NeedError{Need: wanted + ", and these data are lives", Example: "depot-ages"}
		case kind == "" && data.Failures > 0 && data.Suspensions > 0:
			return s.Reading, &NeedError{Example: "depot-ages",
				Need: wanted + ". These data look like lives: if they are times from a census, choose the snapshot layout for them"}
		}
	}
	if err != nil || data.Layout != importers.LayoutSnapshot {
		s.Reading.Snapshot = true
		if data, err = e.Data(ctx, s); err != nil {
			return s.Reading, err
		}
	}
	if data.Failures == 0 && data.Suspensions > 0 {
		// A list of items in service may well say that each is running.
		if kind != Backward {
			return s.Reading, SnapshotKind.errorf("must be backward (ages at the census) for these data, since no time in them has ended")
		}
		s.Reading.Status = "none"
	}
	return s.Reading, nil
}

func (e *Engine) snapshotFit(ctx context.Context, s Study) (*SnapshotFit, error) {
	b, err := e.basis(ctx, s, SnapshotAnalysis)
	if err != nil {
		return nil, err
	}
	if math.IsInf(dist.Mean(b.Life), 1) {
		return nil, errors.New("the mean life of this model is infinite, so no fleet of it is in steady state: choose another life model")
	}
	bounds := s.Settings.BoundOptions()
	return remember(ctx, e, snapshotStage, b.key(bounds), func() (*SnapshotFit, error) {
		f := &SnapshotFit{Basis: b, Chosen: NewCandidate(fit.Candidate{Family: b.Family, Model: b.Fit}, bounds, nil),
			B10: b.Fit.QuantileBounds(0.1, bounds), Moments: snapshot.MomentsOf(b.Life, b.Draws.Lives, b.Uncertainty.Confidence)}
		// The same bounds as on the life model's own page.
		if b.Origin == Fitted {
			f.Moments.Raw[0] = b.Fit.MeanBounds(bounds)
		}
		if b.Recommended {
			f.Ranking, err = e.Ranking(ctx, s)
		}
		return f, err
	})
}

// Positions returns the size of the census.
func (r *SnapshotResult) Positions() int {
	return r.Selection.Data.Failures + r.Selection.Data.Suspensions
}

// SteadyDemand returns the replacements of all types at one position over the
// horizon, which in steady state is the horizon over the mean life.
func (r *SnapshotResult) SteadyDemand() fit.Interval {
	mean := r.Mean()
	return fit.Interval{Estimate: r.Horizon / mean.Estimate, Lower: r.Horizon / mean.Upper, Upper: r.Horizon / mean.Lower}
}
