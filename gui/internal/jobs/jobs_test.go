package jobs

import (
	"context"
	"errors"
	"slices"
	"testing"

	"relkit/internal/base/check"
)

func newRunner() (*Runner, chan func()) {
	queue := make(chan func(), 8)
	return &Runner{Deliver: func(f func()) { queue <- f }, OnPanic: errors.New}, queue
}

func TestStaleResultNeverArrives(t *testing.T) {
	r, queue := newRunner()
	var lane Lane
	var shown []string
	show := func(result string, _ error) { shown = append(shown, result) }

	// One job has finished but is not yet delivered; one ends only when cancelled.
	Go(r.Start(&lane), func(context.Context) (string, error) { return "finished", nil }, show)
	undelivered := <-queue
	Go(r.Start(&lane), func(ctx context.Context) (string, error) {
		<-ctx.Done()
		return "slow", nil
	}, show)
	Go(r.Start(&lane), func(context.Context) (string, error) { return "newest", nil }, show)
	(<-queue)()
	(<-queue)()
	undelivered()
	if !slices.Equal(shown, []string{"newest"}) || !r.Idle() {
		t.Errorf("shown %q, idle %v", shown, r.Idle())
	}
}

func TestPanicBecomesAnError(t *testing.T) {
	r, queue := newRunner()
	var got error
	Go(r.Start(&Lane{}), func(context.Context) (int, error) { panic("out of range") }, func(_ int, err error) { got = err })
	(<-queue)()
	check.Error(t, got, "out of range", "jobs_test.go")
}
