// Package parallel spreads independent pieces of work over the cores.
package parallel

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work(i) for every i in [0, n) and returns the error of the lowest
// i that failed, or the context's. progress, if not nil, receives the share
// done, from one goroutine at a time. A panic in work is raised again in the
// caller, where it can be recovered.
func Each(ctx context.Context, n int, progress func(done float64), work func(i int) error) error {
	var (
		next, finished atomic.Int64
		stop           atomic.Bool
		workers        sync.WaitGroup
		mu             sync.Mutex
		failure        error
		failedAt       = n
		panicked       any
	)
	stride := int64(max(n/100, 1))
	worker := func() {
		defer func() {
			if r := recover(); r != nil {
				stop.Store(true)
				mu.Lock()
				defer mu.Unlock()
				panicked = r
			}
		}()
		for !stop.Load() && ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			err := work(i)
			done := finished.Add(1)
			if err == nil && (progress == nil || done%stride != 0) {
				continue
			}
			mu.Lock()
			if err == nil {
				progress(float64(finished.Load()) / float64(n))
			} else if i < failedAt {
				failure, failedAt = err, i
				stop.Store(true)
			}
			mu.Unlock()
		}
	}
	for range min(runtime.GOMAXPROCS(0), n) {
		workers.Go(worker)
	}
	workers.Wait()
	if panicked != nil {
		panic(panicked)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return failure
}

// Part returns the progress callback of the part of the work between two shares of the whole.
func Part(progress func(float64), from, to float64) func(float64) {
	if progress == nil {
		return nil
	}
	return func(done float64) { progress(from + done*(to-from)) }
}

// Source returns the random stream of piece i. Giving each piece its own
// makes results independent of the number of cores.
func Source(seed uint64, i int) *rand.Rand {
	return rand.New(rand.NewPCG(scramble(seed), scramble(uint64(i)^scramble(^seed))))
}

// scramble is the SplitMix64 finaliser, which sends neighbouring seeds far apart.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
