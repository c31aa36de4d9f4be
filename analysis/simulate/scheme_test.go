package simulate

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/base/parallel"
)

func TestParseScheme(t *testing.T) {
	for text, want := range map[string]string{
		"3,3,2,0x5":        "3,3,2,0x5",
		" (3, 3, 2, 0×5) ": "3,3,2,0x5",
		"3 3 2 0 * 5":      "3,3,2,0x5",
		"16: 3,3,2,0X5":    "3,3,2,0x5",
		"early 16 8":       "3,3,2,0x5",
		"Late, 8 of 16":    "0x5,2,3,3",
		"even 16/8":        "1x8",
		"even 6 4":         "1,0,1,0",
		"type-II 16 8":     "0x7,8",
		"type 2: 16, 8":    "0x7,8",
		"complete 12":      "0x12",
		"complete":         "0x30",
		"late":             "0x17,3,3,4",
		"early 5 2":        "2,1",
	} {
		s, err := ParseScheme(text, 30, 20)
		if err != nil || s.String() != want {
			t.Errorf("%q gives %v, %v; want %s", text, s, err, want)
		}
	}
}

func TestBadSchemesAreRefusedWithTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		"20: 3,3,2,0x5":           "8 failures + 8 withdrawn = 16 units, not the 20 on test: withdraw 4 more",
		"10: 3,3,2,0x5":           "take 6 off",
		"early 10 12":             "10 − 12 = -2",
		"complete 10 8":           "10 units − 8 failures = 2",
		"early 10":                "such as early 10 5",
		"early 10 0":              "at least one failure",
		"early ten 5":             "such as early 16 8",
		"3,-1,0":                  "-1 units cannot be withdrawn",
		"3,1.5":                   `"1.5" is not a whole number`,
		"0x0":                     `"0x0"`,
		"":                        "write the units withdrawn",
		"0x999999999999":          "more than the 10000 units",
		"9223372036854775807,1,1": "more than the 10000 units",
		"complete 20000":          "from 1 to 10000 units",
	} {
		_, err := ParseScheme(text, 30, 20)
		check.Error(t, err, cause)
	}
}

func TestSchemesKeepTheirSizeThroughTextAndResizing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := Scheme(rapid.SliceOfN(rapid.IntRange(0, 4), 1, 30).Draw(t, "scheme"))
		read, err := ParseScheme(s.String(), 0, 0)
		if err != nil || !slices.Equal(read, s) {
			t.Fatalf("%v reads back as %v, %v", s, read, err)
		}
		units := rapid.IntRange(1, 500).Draw(t, "units")
		resized := s.resized(units)
		if resized.Validate() != nil || resized.Units() != units || !slices.Equal(s.resized(s.Units()), s) {
			t.Fatalf("%v resized to %d units is %v", s, units, resized)
		}
	})
}

// The shortcut through exponential spacings must match a test run unit by unit.
func TestSampleMatchesWithdrawingRealUnits(t *testing.T) {
	const runs = 20_000
	l, scheme := dist.Weibull{Shape: 2, Scale: 1}, Scheme{3, 0, 2, 1}
	var quick, slow [4]float64
	for i := range runs {
		source := parallel.Source(1, i)
		sample, err := scheme.Sample(l, source)
		check.NoError(t, err)
		ages := []float64{}
		for _, o := range sample.Observations() {
			ages = append(ages, o.Start)
		}
		running := make([]float64, scheme.Units())
		for j := range running {
			running[j] = dist.Random(l, source)
		}
		for j, age := range slices.Compact(ages) {
			first := slices.Min(running)
			quick[j], slow[j] = quick[j]+age, slow[j]+first
			// The units are in random order, so the first few are a random choice.
			running = slices.DeleteFunc(running, func(x float64) bool { return x == first })[scheme[j]:]
		}
	}
	for j := range quick {
		check.Relative(t, "mean age at a failure", quick[j], slow[j], 0.02)
	}
}

func TestSampleReportsATestThatNeverEnds(t *testing.T) {
	l, err := dist.LimitedWeibullFamily.New(0.01, 2, 1)
	check.NoError(t, err)
	if _, err := make(Scheme, 20).Sample(l, parallel.Source(1, 0)); !errors.Is(err, ErrNeverEnds) {
		t.Errorf("got %v", err)
	}
}
