package validation

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/policy"
)

// advised is the advice on block replacement from one sample.
type advised struct {
	// given means that there is a verdict. The others are then 1 for a range that holds the truth,
	// and the share by which following it costs more than the true best.
	given                          bool
	interval, runToFailure, regret float64
}

func (d design) advise(ctx context.Context, truth *policy.Replacement, seed uint64, run int) (a advised, err error) {
	u, err := d.leaveUnnamed(ctx, seed, run)
	if err != nil {
		return a, err
	}
	reach := policy.DataReach(u.sample.Oldest())
	if reach.MissesMean(u.model.Life) {
		return a, nil
	}
	r, err := policy.NewReplacement(ctx, u.longRun, policy.ReplacementOptions{})
	if err != nil {
		return a, err
	}
	own, ownErr := r.Optimum(policy.Block, optimumCosts)
	best, bestErr := truth.Best(policy.Block, optimumCosts)
	interval := math.Inf(1)
	if best.Pays {
		interval = best.Interval.Value
	}
	return advised{!own.Pays || own.Interval.Value <= reach.Limit(), holds(own.Interval, interval),
		holds(r.RunToFailure(optimumCosts), truth.RunToFailure(optimumCosts).Value),
		truth.Regret(policy.Block, optimumCosts, best, own)}, errors.Join(ownErr, bestErr)
}

// ChoiceOfInterval is Choice for block replacement, at a cost ratio of 5.
func ChoiceOfInterval(ctx context.Context, samples int, w io.Writer) error {
	fmt.Fprint(w, "| Data | Truth | Verdict given | Best interval | Running to failure | Extra cost |\n|-|-|-:|-:|-:|-|\n")
	for i, d := range intervalDesigns() {
		truth, err := policy.NewReplacement(ctx, policy.Model{Life: d.truth}, policy.ReplacementOptions{})
		if err != nil {
			return err
		}
		all, _, err := band.MapIndex(ctx, samples, nil, func(run int) (advised, error) { return d.advise(ctx, truth, uint64(9500+i), run) })
		if err != nil {
			return err
		}
		given, extra := slices.DeleteFunc(all, func(a advised) bool { return !a.given }), "–"
		if regrets := numeric.Map(given, func(a advised) float64 { return 100 * a.regret }); len(given) >= 20 {
			extra = fmt.Sprintf("%.0f%%, %.0f%%", quantileOf(regrets, 0.5), quantileOf(regrets, 0.95))
		}
		fmt.Fprintf(w, "| %s | %.0f | %s | %s | %s |\n", d.name, 100*float64(len(given))/float64(samples),
			atLeast(numeric.Map(given, func(a advised) float64 { return a.interval })),
			atLeast(numeric.Map(given, func(a advised) float64 { return a.runToFailure })), extra)
	}
	return nil
}
