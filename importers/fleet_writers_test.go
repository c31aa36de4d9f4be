package importers_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"relkit/analysis/life"
)

type fleetWriter struct {
	name  string
	write func(*writtenFleet, *rand.Rand)
}

// lifeInDays is Weibull, with shape 2 and scale 400.
func lifeInDays(r *rand.Rand) int { return 2 + int(400*math.Sqrt(r.ExpFloat64())) }

func day(n int) string { return time.Date(2020, 1, 1+n, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) }

func either(failed bool, yes, no any) any {
	if failed {
		return yes
	}
	return no
}

// units returns a writer of a row for each unit, which has reached an age and failed there or not.
func units(row func(w *writtenFleet, r *rand.Rand, serial string, age int, failed bool), headers ...string) func(*writtenFleet,
	*rand.Rand) {
	return func(w *writtenFleet, r *rand.Rand) {
		w.head(headers...)
		for i := range 30 + r.IntN(30) {
			age, observed := lifeInDays(r), 150+r.IntN(500)
			row(w, r, fmt.Sprint("SN-", 100+3*i), min(age, observed), age < observed)
		}
	}
}

const lastDay = 1500

// jobs returns a writer of the failures of some assets up to the last day, on which each fails once more. In a log
// without installations, the first failure only starts the clock.
func jobs(installed bool, row func(w *writtenFleet, r *rand.Rand, asset string, at int), headers ...string) func(*writtenFleet,
	*rand.Rand) {
	return func(w *writtenFleet, r *rand.Rand) {
		w.head(headers...)
		for i := range 6 + r.IntN(6) {
			for at, counts := 0, installed; at < lastDay; counts = true {
				next := min(at+lifeInDays(r), lastDay)
				row(w, r, fmt.Sprint("P-", 101+i), next)
				if counts {
					w.life(next-at, true, 1)
				}
				at = next
			}
		}
	}
}

// test returns a writer of the readouts of one test, in which some of the units left fail in each period.
func test(row func(w *writtenFleet, age, before, failed int, last bool), headers ...string) func(*writtenFleet, *rand.Rand) {
	return func(w *writtenFleet, r *rand.Rand) {
		w.head(headers...)
		left, periods := 200+r.IntN(200), 6+r.IntN(4)
		for k := 1; k <= periods; k++ {
			failed := 2 + r.IntN(3*k)
			row(w, 50*k, left, failed, k == periods)
			left -= failed
		}
	}
}

var fleetWriters = []fleetWriter{
	{"times", units(func(w *writtenFleet, _ *rand.Rand, serial string, age int, failed bool) {
		w.row(serial, fmt.Sprint(age, either(failed, "", "+")))
		w.life(age, failed, 1)
	}, "Serial", "Days")},
	{"time-status", units(func(w *writtenFleet, _ *rand.Rand, serial string, age int, failed bool) {
		w.row(serial, age, either(failed, "Failed", "Running"))
		w.life(age, failed, 1)
	}, "Serial", "Days", "Status")},
	{"time-status with flags and counts", units(func(w *writtenFleet, r *rand.Rand, _ string, age int, failed bool) {
		n := 1 + r.IntN(2)*r.IntN(12)
		w.row(age, either(failed, 1, 0), n)
		w.life(age, failed, n)
	}, "Days", "Failed", "Quantity")},
	{"time-status with entry ages", units(func(w *writtenFleet, r *rand.Rand, _ string, age int, failed bool) {
		entry := r.IntN(age)
		w.row(age, either(failed, "F", "S"), entry)
		w.life(age, failed, 1)
		w.lives[len(w.lives)-1].Entry = float64(entry)
	}, "Days", "Status", "Entry age")},
	{"times with reasons", units(func(w *writtenFleet, r *rand.Rand, serial string, age int, failed bool) {
		w.row(serial, age, either(failed, []string{"Cracked", "Leaking"}[r.IntN(2)], "Sold with vehicle"))
		w.life(age, failed, 1)
	}, "Serial", "Days", "Reason for removal")},
	{"progressive", units(func(w *writtenFleet, r *rand.Rand, _ string, age int, _ bool) {
		n := r.IntN(2) * r.IntN(6)
		w.row(age, n)
		w.life(age, true, 1)
		w.life(age, false, n)
	}, "Days", "Removed")},
	{"two-columns", units(func(w *writtenFleet, _ *rand.Rand, _ string, age int, failed bool) {
		w.row(either(failed, age, ""), either(failed, "", age))
		w.life(age, failed, 1)
	}, "Failure time", "Suspension time")},
	{"group-columns", units(func(w *writtenFleet, r *rand.Rand, _ string, age int, _ bool) {
		other := lifeInDays(r)
		w.row(age, other)
		w.life(age, true, 1)
		w.life(other, true, 1)
	}, "Old design (days)", "New design (days)")},
	{"intervals", units(func(w *writtenFleet, _ *rand.Rand, _ string, age int, failed bool) {
		start := 50 + age/50*50
		w.row(start, either(failed, start+50, ""))
		w.life(start, failed, 1)
		w.lives[len(w.lives)-1].End += 50
	}, "Start", "End")},
	{"counts", test(func(w *writtenFleet, age, before, failed int, last bool) {
		w.row(age, failed, either(last, before-failed, 0))
		w.life(age, true, failed)
		w.life(age, false, either(last, before-failed, 0).(int))
	}, "Days", "Number failed", "Number suspended")},
	{"readouts at risk", test(func(w *writtenFleet, age, before, failed int, last bool) {
		w.row(age, before, failed)
		w.readout(age, before, failed, last)
	}, "Days", "At risk", "Failed")},
	{"readouts still running", test(func(w *writtenFleet, age, before, failed int, last bool) {
		w.row(age, failed, before-failed)
		w.readout(age, before, failed, last)
	}, "Days", "Failures", "Still running")},
	{"totals", units(func(w *writtenFleet, r *rand.Rand, serial string, age int, _ bool) {
		n := r.IntN(6)
		w.row(serial, 60*age, n)
		w.life(60*age/max(n, 1), n > 0, max(n, 1))
	}, "Asset", "Operating hours", "Number of failures")},
	{"dates", units(func(w *writtenFleet, r *rand.Rand, serial string, age int, failed bool) {
		end := lastDay - either(failed && len(w.lives) > 0, r.IntN(400), 0).(int)
		failed = failed || len(w.lives) == 0
		w.row(serial, day(end-age), either(failed, day(end), ""))
		w.life(age, failed, 1)
	}, "Serial", "Install date", "Failure date")},
	{"meters", units(func(w *writtenFleet, r *rand.Rand, serial string, age int, failed bool) {
		on := r.IntN(5000)
		w.row(serial, on, on+age, either(failed, "Failed", "Running"))
		w.life(age, failed, 1)
	}, "Serial", "Hours at fitment", "Hours at removal", "Status")},
	{"readings", units(func(w *writtenFleet, _ *rand.Rand, serial string, age int, failed bool) {
		for at := 100; at < age; at += 100 {
			w.row(serial, at, "Running")
		}
		w.row(serial, age, either(failed, "Failed", "Running"))
		w.life(age, failed, 1)
	}, "Unit", "Hours", "Status")},
	{"readings to failure", units(func(w *writtenFleet, _ *rand.Rand, serial string, age int, _ bool) {
		for cycle := range 5 + age/50 {
			w.row(serial[3:], cycle+1)
		}
		w.life(5+age/50, true, 1)
	}, "Engine", "Cycle")},
	{"nevada", writeNevada},
	{"event-log of dates", jobs(false, func(w *writtenFleet, _ *rand.Rand, asset string, at int) { w.row(asset, day(at)) }, "Equipment",
		"Failure date")},
	{"event-log of jobs", jobs(false, func(w *writtenFleet, r *rand.Rand, asset string, at int) {
		w.row(asset, day(at), day(at+r.IntN(3)), 1+r.IntN(40))
	}, "Equipment", "Start", "Finish", "Duration (h)")},
	{"event-log of order types", jobs(false, func(w *writtenFleet, r *rand.Rand, asset string, at int) {
		w.row(asset, day(at), "ZM1")
		if r.IntN(2) == 0 {
			w.row(asset, day(at-1), "ZM4")
		}
	}, "Equipment", "Created on", "Order type")},
	{"event-log with installations", jobs(true, func(w *writtenFleet, _ *rand.Rand, asset string, at int) {
		w.row(asset, day(0), day(at))
	}, "Equipment", "Install date", "Failure date")},
	{"event-log of a meter", jobs(true, func(w *writtenFleet, _ *rand.Rand, asset string, at int) { w.row(asset, at) }, "Equipment",
		"Hour meter")},
}

func (w *writtenFleet) readout(age, before, failed int, last bool) {
	w.lives = append(w.lives, life.FailedBetween(float64(age-50), float64(age), failed))
	if last {
		w.life(age, false, before-failed)
	}
}

func writeNevada(w *writtenFleet, r *rand.Rand) {
	const months = 5
	w.head("Month", "Shipped", "2024-02", "2024-03", "2024-04", "2024-05", "2024-06")
	for lot := range months {
		left := 300 + r.IntN(300)
		cells := []any{fmt.Sprint("2024-0", lot+1), left}
		for age := 1 - lot; age <= months-lot; age++ {
			n := 1 + r.IntN(9)
			cells = append(cells, either(age > 0, n, ""))
			if age > 0 {
				left, w.lives = left-n, append(w.lives, life.FailedBetween(float64(age-1), float64(age), n))
			}
		}
		w.row(cells...)
		w.life(months-lot, false, left)
	}
}
