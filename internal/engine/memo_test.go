package engine

import (
	"context"
	"errors"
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
	m := newMemo()
	ask := func(ctx context.Context, compute func() (int, error)) (int, error) {
		return Remember(ctx, m, 0, compute)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := ask(ctx, func() (int, error) { cancel(); return 1, nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
	func() {
		defer func() { _ = recover() }()
		_, _ = ask(t.Context(), func() (int, error) { panic("broken") })
	}()
	if got, err := ask(t.Context(), func() (int, error) { return 3, nil }); got != 3 || err != nil {
		t.Errorf("got %d, %v, want a fresh result", got, err)
	}
}

func TestStepsWithOneKeyKeepTheirOwnResults(t *testing.T) {
	m := &Memo{keep: 1}
	for turn := range 2 {
		first, _ := Remember(t.Context(), m, 1, func() (int, error) { return 10 + turn, nil })
		second, _ := Remember(t.Context(), m, 1, func() (int, error) { return 20 + turn, nil })
		if first != 10 || second != 20 {
			t.Errorf("turn %d gives %d and %d", turn, first, second)
		}
	}
}
