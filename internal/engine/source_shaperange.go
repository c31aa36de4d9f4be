package engine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/study"
	"relkit/internal/view"
)

// experienced is a Weibull whose shape lies in a range known from earlier products.
type experienced struct {
	shapes    fit.ShapeRange
	posterior *fit.Posterior
	// parameters have the median shape. Their scale is the likeliest, or with no failures the least that the data allow.
	parameters []float64
	// model is nil with no failures, and free unless the data alone fix a shape.
	model, free *fit.Model
	confidence  float64
	// borrowed says that the range is that of the other parts.
	borrowed bool
}

// checkShapeRange refuses what a range for the shape cannot go with.
func (r request) checkShapeRange() error {
	refuse := study.ShapeRange.Errorf
	switch {
	case r.name != "" && r.name != dist.WeibullFamily.Name:
		return refuse("is a range for the Weibull's shape, so it cannot go with the %s model: drop one of the two", r.name)
	case len(r.options.Fixed) > 0:
		return refuse("cannot go with a fixed parameter: drop one of the two")
	case r.options.Method != fit.MaximumLikelihood:
		return refuse("needs maximum likelihood, not rank regression")
	case r.population == nil:
		return refuse("needs data to fix the scale: open a file, or type in both parameters")
	case r.options.Recurrence:
		return refuse("needs lives, and a snapshot has none: fix the shape at one value instead")
	}
	return nil
}

func newExperienced(ctx context.Context, r request) (_ Source, err error) {
	if err := r.checkShapeRange(); err != nil {
		return nil, err
	}
	x, sample := experienced{shapes: *r.shapes, confidence: r.confidence, borrowed: r.borrowed}, r.population.Sample
	x.posterior, err = fit.NewPosterior(ctx, sample, x.shapes)
	if errors.Is(err, fit.ErrNoSurvival) {
		err = study.ShapeRange.Errorf("cannot help here, because %v: add units inspected earlier, or still running", err)
	}
	if err != nil {
		return nil, err
	}
	best := x.posterior.Life(r.confidence)
	x.parameters = []float64{best.Shape, best.Scale}
	if sample.Failures() == 0 {
		return x, nil
	}
	atMedian := fit.Options{Fixed: []fit.Fixed{{Name: "shape", Value: best.Shape}}}
	if x.model, err = fit.Fit(ctx, sample, dist.WeibullFamily, atMedian); err != nil {
		return nil, err
	}
	x.free, _ = fit.Fit(ctx, sample, dist.WeibullFamily, fit.Options{})
	return x, nil
}

func (x experienced) known() string { return view.Plain.Range(x.shapes.Lower, x.shapes.Upper) }

func (x experienced) Describe() Description {
	d := describeMember(dist.WeibullFamily, x.parameters)
	d.Fit, d.Posterior, d.Estimated, d.Worst = x.model, x.posterior, true, x.model == nil
	d.Introduction = fmt.Sprintf("The life model is a Weibull, from the data and a shape known to be %s.", x.known())
	if x.borrowed {
		d.Borrowed = &x.shapes
		d.Introduction = fmt.Sprintf("With so few failures, the life model is a Weibull that borrows a shape of %s from the other parts.", x.known())
	}
	if d.Worst {
		d.Introduction = fmt.Sprintf("No unit has failed, so with a Weibull shape of %s there are only lower limits to life.", x.known())
	}
	return d
}

func (x experienced) Draws(ctx context.Context, o fit.DrawOptions) (fit.Draws, error) {
	return x.posterior.Draws(ctx, o)
}

// Bounds gives the lower limit as the value too, if no unit has failed.
func (x experienced) Bounds(q Quantity, _ fit.Draws, o fit.BoundOptions) fit.Interval {
	bounds := fit.Interval{Estimate: q.of(dist.WeibullFamily.Member(x.parameters))}
	if q.age == 0 {
		bounds.Lower, bounds.Upper = x.posterior.Limits(q.of, o.Confidence)
	} else {
		least, most := x.posterior.Limits(func(l dist.Life) float64 { return l.CumulativeHazard(q.age) }, o.Confidence)
		bounds.Lower, bounds.Upper = math.Exp(-most), math.Exp(-least)
	}
	if x.model == nil {
		bounds.Estimate = bounds.Lower
	}
	return bounds.Widened()
}

func (x experienced) Caution(v *view.View, _ study.Uncertainty) {
	if x.model == nil {
		v.Warnf("No unit has failed, so lives are lower limits, and costs and demand upper limits, at %s confidence. "+
			"A curve or a cost is for a shape of %s, and its range allows for the other shapes.",
			view.Share.Text(x.confidence), view.Plain.Text(view.Roughly(x.parameters[0])))
	}
	v.Notef("The ranges assume a Weibull life, with a shape that is 95%% sure to be %s.", x.known())
	if x.borrowed {
		v.Notef("This part has under %d failures, so it borrows that range from the other parts.", fit.EnoughForShape)
		return
	}
	if x.free == nil {
		return
	}
	if own := x.free.ParameterBounds(0, fit.BoundOptions{}); own.Lower > x.shapes.Upper || own.Upper < x.shapes.Lower {
		v.Warnf("The data alone put the shape at %s, outside the %s that you gave. This product may fail in another way than the earlier ones: "+
			"check the range, or drop it.", view.Plain.Range(own.Lower, own.Upper), x.known())
		v.Offer("Drop the range of the shape", func(s *study.Study) { s.Settings.Model.ShapeRange = nil })
	}
}

func (experienced) ExplainBounds(fit.BoundOptions) string {
	return "The range of the shape is a lognormal prior, which the likelihood of the data updates. The estimate has the median shape, " +
		"and the likeliest scale for it. Bounds are quantiles of that posterior."
}

func (experienced) ExplainRanges(draws fit.Draws) string {
	return explainDraws(draws, "They are Weibull lives, drawn in proportion to the likelihood and to what is known of the shape.")
}
