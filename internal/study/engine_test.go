package study

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"

	"relkit/internal/base/check"
)

var testStage = stage{"test", 2}

func TestWorkIsDoneOnceAndOldWorkForgotten(t *testing.T) {
	e := NewEngine()
	var runs atomic.Int32
	ask := func(input int) {
		got, err := remember(t.Context(), e, testStage, keyOf(nil, input), func() (int, error) {
			runs.Add(1)
			return input, nil
		})
		if err != nil || got != input {
			t.Errorf("got %d, %v for %d", got, err, input)
		}
	}
	var callers sync.WaitGroup
	for range 20 {
		callers.Go(func() { ask(1) })
	}
	callers.Wait()
	for _, input := range []int{2, 1, 3, 1, 2} {
		ask(input)
	}
	if runs.Load() != 4 {
		t.Errorf("%d computations, want those of 1, 2, 3 and 2 again", runs.Load())
	}
}

func TestCancelledOrPanickedWorkIsNotKept(t *testing.T) {
	e, k := NewEngine(), keyOf(nil)
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := remember(ctx, e, testStage, k, func() (int, error) { cancel(); return 1, nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
	func() {
		defer func() { _ = recover() }()
		_, _ = remember(t.Context(), e, testStage, k, func() (int, error) { panic("broken") })
	}()
	if got, err := remember(t.Context(), e, testStage, k, func() (int, error) { return 3, nil }); got != 3 || err != nil {
		t.Errorf("got %d, %v, want a fresh result", got, err)
	}
}

func TestAChangedCostRepeatsNoSlowWork(t *testing.T) {
	s, err := OpenExample(t.Context(), "pumps")
	check.NoError(t, err)
	s.Settings.Uncertainty.Resamples = new(200)
	e := NewEngine()
	before, err := e.Replace(t.Context(), s)
	check.NoError(t, err)
	warranty, err := e.Warranty(t.Context(), s)
	check.NoError(t, err)

	s.Settings.Replace.FailureCost, s.Settings.Warranty.UnitCost = new(9000.0), new(1.0)
	e = e.WithProgress(func(float64) { t.Error("draws were evaluated again") })
	after, err := e.Replace(t.Context(), s)
	check.NoError(t, err)
	repriced, err := e.Warranty(t.Context(), s)
	check.NoError(t, err)
	if after.Replacement != before.Replacement || repriced.Warranty != warranty.Warranty {
		t.Error("the curves were computed again")
	}
	if after.Best.Interval.Value >= before.Best.Interval.Value || repriced.PerClaim != 1 {
		t.Error("the results ignore the new costs")
	}
}
