package life_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"relkit/analysis/life"
	"relkit/internal/base/check"
)

func TestSampleIsSortedAndLosesNoUnit(t *testing.T) {
	ages := rapid.OneOf(rapid.Float64Range(1e-9, 1e12), rapid.SampledFrom([]float64{1, 2, 2.5}))
	observation := rapid.Custom(func(t *rapid.T) life.Observation {
		age, count := ages.Draw(t, "age"), rapid.IntRange(1, 3).Draw(t, "count")
		return rapid.SampledFrom([]life.Observation{life.Failed(age, count), life.Suspended(age, count),
			life.FailedBetween(0, age, count), life.FailedBetween(age, 2*age, count)}).Draw(t, "kind")
	})
	for seed := range 200 {
		rows := rapid.SliceOfN(observation, 1, 400).Example(seed)
		sample, err := life.NewSample(rows)
		check.NoError(t, err)
		want := map[life.Observation]int{}
		for _, o := range rows {
			want[life.Observation{Start: o.Start, End: o.End}] += o.Count
		}
		got := sample.Observations()
		if len(got) != len(want) || !slices.IsSortedFunc(got, func(a, b life.Observation) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
		}) {
			t.Fatalf("seed %d: %d observations of %d, or out of order", seed, len(got), len(want))
		}
		for _, o := range got {
			if count := want[life.Observation{Start: o.Start, End: o.End}]; o.Count != count {
				t.Fatalf("seed %d: %v should have the count %d", seed, o, count)
			}
		}
	}
}

func TestImpossibleObservationsAreRefused(t *testing.T) {
	for want, o := range map[string]life.Observation{
		"negative":         life.Failed(-1, 1),
		"not a finite":     life.Suspended(math.NaN(), 1),
		"before it starts": life.FailedBetween(5, 3, 1),
		"age 0":            life.Failed(0, 1),
		"entry age":        {Start: 2, End: 2, Entry: 3, Count: 1},
		"number of units":  life.Failed(1, -2),
	} {
		_, err := life.NewSample([]life.Observation{life.Failed(1, 1), o})
		check.Error(t, err, "observation 2", want)
	}
	if _, err := life.NewSample([]life.Observation{life.Suspended(0, 4)}); !errors.Is(err, life.ErrEmpty) {
		t.Errorf("got %v, want ErrEmpty", err)
	}
}

func ExampleSample_Scheme() {
	sample, _ := life.NewProgressive([]float64{19, 78, 96}, []int{2, 0, 5})
	removed, _ := sample.Scheme()
	fmt.Println(sample.Failures(), "failures of", sample.Units(), "units; removed", removed)
	// Output: 3 failures of 10 units; removed [2 0 5]
}

func TestLargeSampleIsSorted(t *testing.T) {
	source, rows := rand.New(rand.NewPCG(1, 1)), make([]life.Observation, 200_000)
	for i := range rows {
		age := math.Ceil(1e5*source.ExpFloat64()) / 100
		rows[i] = []life.Observation{life.Failed(age, 1), life.Suspended(age, 1), life.FailedBetween(0, age, 1)}[i%3]
	}
	sample, err := life.NewSample(rows)
	check.NoError(t, err)
	units, got := 0, sample.Observations()
	for i, o := range got {
		units += o.Count
		if i > 0 && cmp.Or(cmp.Compare(got[i-1].Start, o.Start), cmp.Compare(got[i-1].End, o.End)) >= 0 {
			t.Fatalf("%v follows %v", o, got[i-1])
		}
	}
	if units != len(rows) || sample.Units() != len(rows) {
		t.Errorf("%d and %d units of %d", units, sample.Units(), len(rows))
	}
}
