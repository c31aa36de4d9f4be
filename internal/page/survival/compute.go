package survival

import (
	"context"
	"math"

	"relkit/analysis/empirical"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// Result is a model-free estimate of the share failed.
type Result struct {
	population *engine.Population
	curve      *empirical.Curve
	confidence float64
	// at lists the ages asked for, or else those of the curve's steps.
	at     []float64
	asked  bool
	inputs study.Inputs
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	p, err := e.Lives(ctx, s, "an estimate without a model")
	if err != nil {
		return nil, err
	}
	r := &Result{population: p, inputs: study.Inputs{Settings: s.Settings}}
	if s.Settings.Survival.Method == "" {
		r.curve, err = p.Estimate(ctx)
	} else {
		r.curve, err = Method.In(s.Settings).Meaning.estimate(p.Sample, TableOptions(s.Settings))
	}
	if err != nil {
		return nil, err
	}
	r.confidence, r.at = r.inputs.Number(study.Confidence), r.inputs.Numbers(At)
	r.asked = len(r.at) > 0
	if !r.asked {
		for _, step := range r.curve.Steps() {
			r.at = append(r.at, step.Age)
		}
	}
	return r, nil
}

// failed returns the share failed by an age, or NaN beyond the data.
func (r *Result) failed(age float64) policy.Range {
	p := r.curve.At(age, r.confidence)
	if !p.Known {
		return view.Only(math.NaN())
	}
	return policy.Range{Value: p.F, Lower: p.Lower, Upper: p.Upper}
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type point struct {
		T     page.Number `json:"t"`
		F     page.Number `json:"f"`
		Lower page.Number `json:"lower"`
		Upper page.Number `json:"upper"`
	}
	return struct {
		Method string  `json:"method"`
		Points []point `json:"points"`
	}{string(r.curve.Method()), numeric.Map(r.at, func(t float64) point {
		failed := page.RangeOf(r.failed(t))
		return point{page.Number(t), failed.Value, failed.Lower, failed.Upper}
	})}
}
