package life

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"relkit/internal/base/numeric"
)

// Lot is a batch of units shipped in one period, and what came back.
type Lot struct {
	Name string
	// Period is the period of shipment, on the Calendar of the Shipments.
	Period int
	Units  int
	// Returns[k-1] is the number returned in the lot's k-th return column, by
	// age, as far as the lot was observed.
	Returns []int
}

// Survivors returns the number of units that have not come back.
func (l Lot) Survivors() int { return l.Units - numeric.Total(l.Returns) }

// Shipments is a Nevada chart: lots, and their returns period by period. Its
// ages count periods.
type Shipments struct {
	Lots []Lot
	// SamePeriod says that a lot's first return column is its period of
	// shipment, which the average unit sees half of. Otherwise it is the
	// period after.
	SamePeriod bool
	// ExactAges puts each return at the end of its column, as Weibull++ does,
	// rather than somewhere within it.
	ExactAges bool
	Calendar  Calendar
	// RecordedUntil, if above 0, is the age at which the lots stop being followed.
	// FinalPeriod then holds the last period observed, which no lot may reach.
	RecordedUntil float64
	FinalPeriod   int
}

// Until returns the chart without the columns that start at an age or later. A
// column that the age falls within ends there.
func (s *Shipments) Until(age float64) *Shipments {
	cut := *s
	cut.Lots, cut.RecordedUntil, cut.FinalPeriod = slices.Clone(s.Lots), age, s.LastPeriod()
	for i, lot := range s.Lots {
		columns := sort.Search(len(lot.Returns), func(k int) bool { return s.AgeAfter(k) >= age })
		cut.Lots[i].Returns = lot.Returns[:columns:columns]
	}
	return &cut
}

// Validate returns why the chart cannot be analysed, or nil.
func (s *Shipments) Validate() error {
	if len(s.Lots) == 0 {
		return errors.New("the chart has no shipments")
	}
	for _, lot := range s.Lots {
		if lot.Units < 0 || int64(lot.Units) > maxCount {
			return fmt.Errorf("lot %q: %d is not a possible number of units", lot.Name, lot.Units)
		}
		left := lot.Units
		for k, returned := range lot.Returns {
			if returned < 0 {
				return fmt.Errorf("lot %q: return column %d holds the negative count %d", lot.Name, k+1, returned)
			}
			left -= returned
			if left < 0 {
				return fmt.Errorf("lot %q: by return column %d, more have come back than the %d units shipped", lot.Name, k+1, lot.Units)
			}
		}
	}
	return nil
}

// AgeAfter returns a lot's age at the end of that many return columns.
func (s *Shipments) AgeAfter(columns int) float64 {
	age := float64(columns)
	if s.SamePeriod {
		age -= 0.5
	}
	if s.RecordedUntil > 0 {
		age = min(age, s.RecordedUntil)
	}
	return max(age, 0)
}

// ReturnPeriod returns the calendar period of a lot's k-th return column,
// counting from 1.
func (s *Shipments) ReturnPeriod(lot Lot, k int) int {
	if s.SamePeriod {
		return lot.Period + k - 1
	}
	return lot.Period + k
}

// LastPeriod returns the last calendar period that was observed. A forecast
// starts in the next. A lot without return columns does not count, since it
// may be a planned shipment.
func (s *Shipments) LastPeriod() int {
	if s.RecordedUntil > 0 {
		return s.FinalPeriod
	}
	last, first := math.MinInt, math.MaxInt
	for _, lot := range s.Lots {
		period := s.ReturnPeriod(lot, len(lot.Returns))
		first = min(first, period)
		if len(lot.Returns) > 0 {
			last = max(last, period)
		}
	}
	switch {
	case len(s.Lots) == 0:
		return 0
	case last == math.MinInt:
		return first
	}
	return last
}

// Observations returns the lives of all units, reading each return as a first
// failure. A lot's survivors are suspended at the end of its last column.
func (s *Shipments) Observations() []Observation {
	return slices.Concat(numeric.Map(s.Lots, s.LotObservations)...)
}

// LotObservations returns the part of Observations that comes from one lot.
func (s *Shipments) LotObservations(lot Lot) []Observation {
	var lives []Observation
	for i, returned := range lot.Returns {
		switch {
		case returned == 0:
		case s.ExactAges:
			lives = append(lives, Failed(s.AgeAfter(i+1), returned))
		default:
			lives = append(lives, FailedBetween(s.AgeAfter(i), s.AgeAfter(i+1), returned))
		}
	}
	if survivors := lot.Survivors(); survivors > 0 && len(lot.Returns) > 0 {
		lives = append(lives, Suspended(s.AgeAfter(len(lot.Returns)), survivors))
	}
	return lives
}

// PeriodName is Calendar.Name.
func (s *Shipments) PeriodName(period int) string { return s.Calendar.Name(period) }
