package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/analysis/snapshot"
	"relkit/importers"
	"relkit/policy"
)

var (
	unitsStage     = stage{"units", 3}
	estimateStage  = stage{"estimate", 3}
	positionsStage = stage{"positions", 3}
)

// Selection is the part of the data that a study analyses.
type Selection struct {
	Data   *importers.Data
	Sample *life.Sample
	// Group is the one that the Data hold, or empty for all.
	Group string
	// Mode indexes those of the Data, or is −1 for all.
	Mode int

	// running returns the units that are still running, by ascending age.
	running func() []policy.Cohort
}

// Recurrent reports that the ages are recurrence times, not lives.
func (u *Selection) Recurrent() bool { return u.Data.Layout == importers.LayoutSnapshot }

// Selection returns the units of the chosen group, with failures of other modes
// than the chosen one as suspensions.
func (e *Engine) Selection(ctx context.Context, s Study) (*Selection, error) {
	data, err := e.Data(ctx, s)
	if err != nil {
		return nil, err
	}
	model := s.Settings.Model
	return remember(ctx, e, unitsStage, keyOf(data, model.Mode), func() (*Selection, error) {
		u := &Selection{Data: data, Group: GroupOf(s, data)}
		u.running = sync.OnceValue(u.listRunning)
		if u.Mode, err = findMode(data.Modes, model.Mode); err != nil {
			return nil, err
		}
		u.Sample, err = u.sampleOf(u.Mode)
		return u, err
	})
}

// GroupOf returns the chosen group as the data spell it, or nothing.
func GroupOf(s Study, data *importers.Data) string {
	if s.Settings.Model.Group != "" && len(data.Groups) > 0 {
		return data.Groups[0]
	}
	return s.Settings.Model.Group
}

// Counts returns the numbers of failures and suspensions in the data, under the
// chosen group and mode. Unlike Selection, it needs no unit to have an age.
func (e *Engine) Counts(ctx context.Context, s Study) (failures, suspensions int, err error) {
	data, err := e.Data(ctx, s)
	if err != nil {
		return 0, 0, err
	}
	if s.Settings.Model.Mode == "" {
		return data.Failures, data.Suspensions, nil
	}
	u, err := e.Selection(ctx, s)
	if err != nil {
		return 0, 0, err
	}
	return u.Sample.Failures(), u.Sample.Suspensions(), nil
}

func findMode(labels []string, label string) (int, error) {
	tidy := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	i := slices.IndexFunc(labels, func(l string) bool { return strings.EqualFold(tidy(l), tidy(label)) })
	switch {
	case label == "":
		return -1, nil
	case len(labels) == 0:
		return 0, fmt.Errorf("the data have no failure mode column, so %q cannot be chosen: name the column that holds it", label)
	case i < 0:
		return 0, fmt.Errorf("the data have no failure mode %q: use one of %s", label, strings.Join(labels[:min(len(labels), 20)], ", "))
	}
	return i, nil
}

// sampleOf returns all units, with failures of other modes than one as suspensions.
func (u *Selection) sampleOf(mode int) (*life.Sample, error) {
	if u.Recurrent() {
		return snapshot.NewSample(u.Data.Recurrences)
	}
	return life.Collect(len(u.Data.Records), func(i int) life.Observation { return u.underMode(&u.Data.Records[i], mode) })
}

// underMode takes −1 for all modes, and an index one past the last for failures with none.
func (u *Selection) underMode(r *importers.Record, mode int) life.Observation {
	o := r.Observation
	counts := mode < 0 || int(r.Mode) == mode || r.Mode < 0 && mode == len(u.Data.Modes)
	if !counts && o.Kind() != life.Suspension {
		// Within an interval, the other mode struck halfway on average.
		o.Start, o.End = (max(o.Start, o.Entry)+o.End)/2, math.Inf(1)
	}
	return o
}

// lives returns the selection, if it holds lives that can be estimated without a model.
func (e *Engine) lives(ctx context.Context, s Study, purpose string) (*Selection, error) {
	if s.Book == nil {
		return nil, needData(purpose)
	}
	u, err := e.Selection(ctx, s)
	if err == nil && u.Recurrent() {
		return nil, &NeedError{Need: purpose + " needs the ages at which units failed, and a snapshot has none: use a fitted life model", Example: "pumps"}
	}
	return u, err
}

// estimate returns the Kaplan-Meier estimate, or Turnbull's for interval data.
func (e *Engine) estimate(ctx context.Context, u *Selection) (*empirical.Curve, error) {
	return remember(ctx, e, estimateStage, keyOf(u), func() (*empirical.Curve, error) { return empirical.Estimate(u.Sample) })
}

// plottedPoints is the most that a probability plot shows of one sample.
const plottedPoints = 250

func (e *Engine) positions(ctx context.Context, u *Selection, rule empirical.RankRule) ([]empirical.Position, error) {
	return remember(ctx, e, positionsStage, keyOf(u, rule), func() ([]empirical.Position, error) {
		return empirical.PlottingPositions(u.Sample, rule, plottedPoints), nil
	})
}
