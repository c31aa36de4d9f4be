package validation

import (
	"testing"

	"relkit/internal/base/check"
)

func TestAClaimsTrialRunsTheDefaultPath(t *testing.T) {
	d := claimsScenarios()[2].design(claimsTruths()[1])
	o, err := claimsTrial(t.Context(), d, 1)
	check.NoError(t, err)
	check.Absolute(t, "the cost to come", o.expected, o.realised, o.upper-o.lower)
	s := summariseClaims([]claimsOutcome{{110, 90, 130, 121, 100}, {70, 60, 80, 77, 100}})
	check.Relative(t, "error", s.error, -0.1, 1e-12)
	check.Relative(t, "margin", s.margin, 0.1, 1e-12)
	check.Relative(t, "shares that held", s.inRange+s.sufficed, 1, 0)
}
