package engine

import (
	"fmt"

	"relkit/analysis/fit"
	"relkit/internal/base/prose"
	"relkit/internal/view"
)

// FewForFit is the number of failures below which a range is too rough to rely on.
const FewForFit = 5

const giveShapeRange = "If you know the shape from earlier products, give its range (--shape-range)."

// warnOfFew reports whether it warned.
func warnOfFew(v *view.View, p *Population) bool {
	failures := p.Sample.Failures()
	if failures < FewForFit {
		v.Warnf("With only %s, the result depends on the assumed model, and its range is rough. %s",
			prose.Plural(failures, "failure"), giveShapeRange)
	}
	return failures < FewForFit
}

func noteRegression(v *view.View, method fit.Method) {
	if method != fit.MaximumLikelihood {
		v.Notef("The estimate is by rank regression. Its ranges come from the likelihood, and so centre on the maximum-likelihood fit.")
	}
}

func explainEstimation(method fit.Method) string {
	if method != fit.MaximumLikelihood {
		return "Parameters come from a least-squares line through the median ranks, adjusted for suspensions by Johnson's rule."
	}
	return "Parameters are estimated by maximum likelihood, in which every suspension, interval and late entry counts for what it shows."
}

// explainDraws takes the sentences that say how the draws were made.
func explainDraws(draws fit.Draws, how string) string {
	if len(draws.Lives) == 0 {
		return "Ranges are turned off, so the results leave out estimation error."
	}
	return fmt.Sprintf("Ranges come from %s, each an equally plausible life model given the data. %s", prose.Plural(len(draws.Lives), "draw"), how)
}
