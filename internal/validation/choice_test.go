package validation

import (
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

// A small run does catch a reserve from one family picked by BIC, which suffices about 55% of the time.
func TestTheDefaultReserveHoldsAtAFairPrice(t *testing.T) {
	scores, refused, err := inField(weibull15, 40).coverChoice(t.Context(), 30, 1)
	check.NoError(t, err)
	suffices := runAverage(numeric.Map(scores, func(s choiceScore) float64 { return s.pooled.suffices }))
	price := quantileOf(numeric.Map(scores, func(s choiceScore) float64 { return s.pooled.price }), 0.5)
	if suffices.Value < 0.85 || price > 2.1 || refused > 0 {
		t.Errorf("it suffices %.2f of the time, at %.2f times the need, with %d samples refused", suffices.Value, price, refused)
	}
}
