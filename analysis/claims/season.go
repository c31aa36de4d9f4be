package claims

import (
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"relkit/analysis/life"
)

// Season holds a level for each month of the year.
type Season struct {
	// Levels start with January, and average 1. A month in which no tick starts has the level 0.
	Levels []float64
	// Months is the length of the record from its first claim.
	Months float64

	levels levels
	used   []int
}

// The errors of a season that cannot be estimated.
var (
	ErrNoMonths    = errors.New("needs the months of the year, and the data do not have them")
	ErrShortRecord = errors.New("needs at least 12 months of claims, so that every month of the year has been seen")
)

func (l *Ledger) month(tick int) int { return int(l.Calendar.Start(tick).Month()) - 1 }

// monthEnd returns the last tick that starts in the month of one, or that tick itself in a calendar without dates.
func (l *Ledger) monthEnd(tick int) int {
	if !l.Calendar.Dated() {
		return tick
	}
	start := l.Calendar.Start(tick)
	return l.Calendar.Period(time.Date(start.Year(), start.Month()+1, 0, 0, 0, 0, 0, time.UTC))
}

// estimateSeason allows for the differences between lots, which may be nil.
func (r *Record) estimateSeason(lots *Lots) (*Season, error) {
	l := r.Ledger
	if !l.Calendar.Dated() || l.Calendar.Unit == life.Year {
		return nil, ErrNoMonths
	}
	first := l.AsOf
	for _, c := range r.Covered {
		first = min(first, c.Repaired)
	}
	perYear, _ := l.Calendar.Unit.PerYear()
	s := &Season{Months: float64(l.AsOf+1-first) * 12 / perYear}
	if s.Months < 12-1e-9 {
		return nil, ErrShortRecord
	}
	e, byMonth := r.Scenario(0, Best).Exposure(&Cause{Lots: lots}, r.Ages), make([][]float64, 12)
	for month := range byMonth {
		e.season, e.listed = make([]float64, 12), nil
		e.season[month] = 1
		byMonth[month] = e.Listed()
		if slices.Max(byMonth[month]) > 0 {
			s.used = append(s.used, month)
		}
	}
	s.levels = newTable(byMonth, r.Covered, func(c Claim) (int, int) { return l.month(c.Repaired), r.bin(c) }).free()
	if s.levels == nil {
		return nil, ErrShortRecord
	}
	s.Levels = s.draw(nil)
	return s, nil
}

// draw returns the best estimate without a source, and nil for no season.
func (s *Season) draw(source *rand.Rand) []float64 {
	if s == nil {
		return nil
	}
	drawn, levels := relativeTo(s.levels.draw(source), s.used), make([]float64, 12)
	for _, month := range s.used {
		levels[month] = drawn[month]
	}
	return levels
}
