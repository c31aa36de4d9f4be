package warranty

import (
	"context"

	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/policy"
)

// Share is the page's answer for one part among many.
type Share struct {
	// Payout and Drawn are for one unit, and Outcomes for all of them, in multiples of the cost of a claim.
	Payout   policy.Range
	Drawn    policy.Drawn
	Outcomes *policy.Outcomes
	// PerClaim is that cost, and the field that holds it.
	PerClaim    study.Input
	FailedDraws int
}

// ForPart costs the first of the periods. Each part needs a random stream of its own.
func ForPart(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws, stream int) (*Share, error) {
	q, err := readQuote(ctx, m)
	if err != nil {
		return nil, err
	}
	q.periods, q.grid = q.periods[:1], q.periods[:1]
	if err := q.evaluate(ctx, e); err != nil {
		return nil, err
	}
	options := policy.OutcomeOptions{Period: q.periods[0], Units: q.units, Seed: q.Uncertainty.Seed, Stream: stream}
	share, err := engine.Remember(ctx, q.Memo, engine.Key(q.warranty, options), func() (Share, error) {
		outcomes, err := policy.NewOutcomes(ctx, q.PolicyModel(), q.terms, options)
		if err != nil {
			return Share{}, err
		}
		drawn, err := q.warranty.Drawn(ctx, options.Period)
		return Share{Payout: q.warranty.At(options.Period).Payout, Drawn: drawn, Outcomes: outcomes, FailedDraws: q.FailedDraws}, err
	})
	share.PerClaim = study.Input{Field: q.perClaim.Field, Value: q.perClaim.Each, Default: q.Inputs.IsDefault(q.perClaim.Field)}
	return &share, err
}

// PaidAt returns the cost at which the chosen policy pays a claim.
func PaidAt(s study.Settings) *study.Field { return Policy.In(s).Meaning.pays }
