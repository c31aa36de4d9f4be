package cli_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"relkit/internal/base/check"
)

const (
	weibullPlan     = "plan --dist weibull --param shape=2 --param scale=1 "
	lognormalPlan   = "plan --dist lognormal --param mu=0 --param sigma=1 --scheme 1x15 --at 1,5 --runs 10000"
	exponentialPlan = "plan --dist exponential --param mean=1 --scheme 0x10 --terms 5 --at 0.2877 --runs 20000 --method "
)

// The values are those of Altındağ and Aydoğdu's Tables 3 and 5, and of Jeong, Kim
// and Na's Table 1.
func TestPlanReferenceValues(t *testing.T) {
	for _, r := range []reference{
		{Run: weibullPlan + "--scheme 3,3,2,0x5 --at 1,5 --runs 10000", Rel: 0.02,
			Expect: map[string]any{"points.0.m_mean": 0.8128, "points.1.m_mean": 5.5939}},
		{Run: weibullPlan + "--scheme 3,3,2,0x5 --at 1,5 --runs 10000", Rel: 0.12,
			Expect: map[string]any{"points.0.m_mse": 0.0637, "points.1.m_mse": 1.3943}},
		{Run: lognormalPlan, Rel: 0.02, Expect: map[string]any{"points.0.m_mean": 0.66, "points.1.m_mean": 3.5664}},
		{Run: lognormalPlan, Rel: 0.12, Expect: map[string]any{"points.0.m_mse": 0.0304, "points.1.m_mse": 1.0181}},
		{Run: exponentialPlan + "frees", Rel: 0.07, Expect: map[string]any{"points.0.m_mse": 0.0346, "points.0.v_mean": nil}},
		{Run: exponentialPlan + "frees-smooth", Rel: 0.07, Expect: map[string]any{"points.0.m_mse": 0.0296}},
		{Run: weibullPlan + "--scheme 1x4 --scheme 'late 9 5' --at 2,1 --runs 50",
			Expect: map[string]any{"points.0.t": 2.0, "schemes.1.scheme": "0,0,1,1,2"}},
		{Run: weibullPlan + "--scheme 3,3,2,0x5 --test-units 20",
			Refuse: []string{"--scheme", "8 failures + 8 withdrawn = 16 units, not the 20"}},
		{Run: weibullPlan + "--scheme 3,3,2 --method frees", Refuse: []string{"every unit to fail", "0x11"}},
		{Run: "plan", Refuse: []string{"no life model"}},
	} {
		r.verify(t)
	}
}

func TestResamplesDoNotChangeAPlan(t *testing.T) {
	command := weibullPlan + "--scheme 1x5 --runs 500"
	usual, _ := numbersOf(t, words(command)...)
	without, stderr := numbersOf(t, words(command+" --resamples 0")...)
	if diff := cmp.Diff(usual, without); usual == nil || diff != "" {
		t.Errorf("with --resamples 0: %s\n%s", stderr, diff)
	}
	check.Contains(t, stderr, "--resamples has no effect")
}
