package laplace

import (
	"math"
	"sync"
)

// seriesKey names one series: a level of time, counted down from the horizon, and the
// number of times that the shortest series has been doubled in length.
type seriesKey struct{ level, doublings int }

// memo keeps what has been computed for each series. Two goroutines may compute
// the same value, since no lock is held meanwhile.
type memo[T any] struct {
	mutex  sync.Mutex
	levels [][]*T
}

func (m *memo[T]) get(key seriesKey, compute func(seriesKey) *T) *T {
	m.mutex.Lock()
	for len(m.levels) <= key.level {
		m.levels = append(m.levels, nil)
	}
	for len(m.levels[key.level]) <= key.doublings {
		m.levels[key.level] = append(m.levels[key.level], nil)
	}
	value := m.levels[key.level][key.doublings]
	m.mutex.Unlock()
	if value == nil {
		value = compute(key)
		m.mutex.Lock()
		m.levels[key.level][key.doublings] = value
		m.mutex.Unlock()
	}
	return value
}

// timeLevels divides the times up to a horizon into levels.
type timeLevels struct {
	*precision
	horizon float64
	// work limits the product of atoms and terms in one transform.
	work    int
	filters memo[filter]
}

// level returns the level of a time in (0, horizon].
func (l *timeLevels) level(t float64) int {
	level := 0
	for bottom := l.horizon / l.ratio; t <= bottom && bottom > Tiniest; bottom /= l.ratio {
		level++
	}
	return level
}

func (l *timeLevels) top(level int) float64 { return math.Ldexp(l.horizon, -level*math.Ilogb(l.ratio)) }

func (l *timeLevels) span(level int) float64 { return l.period * l.top(level) }

func (l *timeLevels) filterOf(doublings int) *filter {
	return l.filters.get(seriesKey{doublings: doublings}, func(key seriesKey) *filter { return l.filter(key.doublings) })
}

// seam returns times at which a level can be compared with the one before.
// Three irregular times cannot all fall where an oscillation crosses zero.
func (l *timeLevels) seam(level int) [3]float64 {
	bottom := l.top(level + 1)
	return [...]float64{bottom, 0.9871 * bottom, 0.9687 * bottom}
}

// levels picks the precision. Over many lives V is a small difference of large
// numbers, which the rough precision would lose.
func (q Problem) levels(horizon float64) *timeLevels {
	l := &timeLevels{precision: finePrecision(), horizon: max(horizon, Tiniest), work: 1e8}
	if q.Tolerance >= RoughFrom {
		l.work = 1e7
		if q.Life.CumulativeHazard(horizon/16) < 2 {
			l.precision = roughPrecision()
		}
	}
	return l
}
