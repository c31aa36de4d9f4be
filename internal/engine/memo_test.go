package engine

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"testing"
)

func TestWorkIsDoneOnceAndOldWorkForgotten(t *testing.T) {
	m := &Memo{keep: 2}
	var runs atomic.Int32
	ask := func(input int) {
		got, err := Remember(t.Context(), m, input, func() (int, error) {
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
	m, k := newMemo(), 0
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Remember(ctx, m, k, func() (int, error) { cancel(); return 1, nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
	func() {
		defer func() { _ = recover() }()
		_, _ = Remember(t.Context(), m, k, func() (int, error) { panic("broken") })
	}()
	if got, err := Remember(t.Context(), m, k, func() (int, error) { return 3, nil }); got != 3 || err != nil {
		t.Errorf("got %d, %v, want a fresh result", got, err)
	}
}

func TestStepsOfOtherTypesDoNotDisplaceOneAnother(t *testing.T) {
	m := &Memo{keep: 1}
	_, _ = Remember(t.Context(), m, 1, func() (string, error) { return "kept", nil })
	_, _ = Remember(t.Context(), m, 1, func() (float64, error) { return 2, nil })
	_, _ = Remember(t.Context(), m, math.NaN(), func() (string, error) { return "of another key", nil })
	if got, _ := Remember(t.Context(), m, 1, func() (string, error) { return "again", nil }); got != "kept" {
		t.Errorf("got %q", got)
	}
}
