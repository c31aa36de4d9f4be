package engine

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"relkit/analysis/fit"
)

// Memo keeps the latest results of each step of the work. A step is one place in the
// code that calls Remember.
type Memo struct {
	keep  int
	mu    sync.Mutex
	steps map[place][]*entry
}

type place struct {
	file string
	line int
}

func newMemo() *Memo { return &Memo{keep: keptOfStep} }

// Pair is a key of two parts.
type Pair[A, B comparable] struct {
	first  A
	second B
}

// Key returns a pair, of which the first is usually the result that a step builds on.
func Key[A, B comparable](first A, second B) Pair[A, B] { return Pair[A, B]{first, second} }

// List stands for a slice in a key.
type List string

// ListOf returns the same List for equal slices.
func ListOf[T float64 | int | fit.Fixed](items []T) List { return List(fmt.Sprint(items)) }

type entry struct {
	key   any
	ready chan struct{}
	// abandoned means that the computation was cancelled or panicked.
	abandoned bool
	value     any
	err       error
}

// claim returns the entry for a key, and whether the caller must fill it in.
func (m *Memo) claim(step place, key any) (e *entry, fresh bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.steps == nil {
		m.steps = map[place][]*entry{}
	}
	entries := m.steps[step]
	if i := slices.IndexFunc(entries, func(e *entry) bool { return e.key == key }); i >= 0 {
		e = entries[i]
		entries = slices.Delete(entries, i, i+1)
	} else {
		e, fresh = &entry{key: key, ready: make(chan struct{}), abandoned: true}, true
	}
	entries = append(entries, e)
	m.steps[step] = slices.Delete(entries, 0, max(len(entries)-m.keep, 0))
	return e, fresh
}

func (m *Memo) release(step place, e *entry) {
	if e.abandoned {
		m.mu.Lock()
		m.steps[step] = slices.DeleteFunc(m.steps[step], func(other *entry) bool { return other == e })
		m.mu.Unlock()
	}
	close(e.ready)
}

// Remember returns a step's result for a key, computing it only if no one has. The key
// must hold every input of the step that can differ within the Memo.
// Callers that ask meanwhile wait, and take over if the first gives up.
func Remember[K comparable, T any](ctx context.Context, m *Memo, key K, compute func() (T, error)) (none T, _ error) {
	var step place
	_, step.file, step.line, _ = runtime.Caller(1)
	fill := func(e *entry) {
		defer m.release(step, e)
		e.value, e.err = compute()
		e.abandoned = ctx.Err() != nil
	}
	for ctx.Err() == nil {
		e, fresh := m.claim(step, key)
		if fresh {
			fill(e)
		}
		select {
		case <-e.ready:
			if !e.abandoned {
				value, _ := e.value.(T)
				return value, e.err
			}
		case <-ctx.Done():
		}
	}
	return none, ctx.Err()
}
