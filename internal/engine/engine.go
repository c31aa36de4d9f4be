// Package engine gives every page what it starts from: the Population that a study
// analyses, its life Model from some Source, and that model's draws. It remembers
// recent work, so that a changed input redoes only what depends on it.
package engine

import (
	"context"
	"errors"
)

// Engine is safe for concurrent use. Its results are shared, and must not be modified.
type Engine struct {
	// Progress, if not nil, receives the share done of each long step.
	Progress func(done float64)
	// readings holds a Memo for each recent way of reading a book, and typed the
	// work on models without data.
	readings, typed *Memo
	// typedParts holds a Memo for each part without data.
	typedParts *Memo
}

// These two numbers bound the memory. All work on a reading is forgotten with it.
const (
	keptReadings = 4
	keptOfStep   = 32
)

// New returns an engine that remembers nothing yet.
func New() *Engine {
	return &Engine{readings: &Memo{keep: keptReadings}, typed: newMemo(), typedParts: &Memo{keep: MostGroups}}
}

// WithProgress returns the same engine, reporting to a function.
func (e *Engine) WithProgress(progress func(done float64)) *Engine {
	return &Engine{progress, e.readings, e.typed, e.typedParts}
}

// IsCancelled reports an error that must stop the work, rather than be shown.
func IsCancelled(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
