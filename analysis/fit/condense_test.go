package fit_test

import (
	"math/rand/v2"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func TestThinningKeepsTwelveDigits(t *testing.T) {
	for _, family := range []*dist.Family{dist.WeibullFamily, dist.Weibull3Family, dist.WeibullMixtureFamily} {
		observations := censored(rand.New(rand.NewPCG(4, 4)), family.Member(truths[family]), 120_000, 120)
		model := fitted(t, sampleOf(t, observations...), family)
		check.Relative(t, family.Name, model.LogLikelihood, logLikelihood(model.Life, observations), 1e-12)
	}
}
