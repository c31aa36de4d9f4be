package policy

import (
	"cmp"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Cohort is a number of positions whose items have the same age.
type Cohort struct {
	Age       float64
	Positions int
}

// mergeCohorts returns at most about limit cohorts, each at the mean age of the
// neighbours that it stands for. No more than limit distinct ages stay exact.
func mergeCohorts(fleet []Cohort, limit int) []Cohort {
	fleet = ByAge(slices.DeleteFunc(slices.Clone(fleet), func(c Cohort) bool { return c.Positions == 0 }))
	distinct := len(slices.CompactFunc(slices.Clone(fleet), func(a, b Cohort) bool { return a.Age == b.Age }))
	positions, span := float64(Positions(fleet)), fleet[len(fleet)-1].Age-fleet[0].Age
	var merged []Cohort
	seen, lastBin := 0.0, -1
	for i, c := range fleet {
		// Bins are even in the mean of rank and age, so that none is wide or crowded.
		bin := int(float64(limit) * (seen/positions + (c.Age-fleet[0].Age)/span) / 2)
		seen += float64(c.Positions)
		if i == 0 || c.Age != fleet[i-1].Age && (distinct <= limit || bin != lastBin) {
			merged, lastBin = append(merged, c), bin
			continue
		}
		last := &merged[len(merged)-1]
		last.Positions += c.Positions
		last.Age += (c.Age - last.Age) * float64(c.Positions) / float64(last.Positions)
	}
	return merged
}

// InService returns the item last fitted to each asset, by ascending age. The other
// suspensions of a history were replaced on schedule.
func InService(histories []life.History) []Cohort {
	return ByAge(numeric.Map(histories, func(h life.History) Cohort { return Cohort{Age: h.ItemAge(), Positions: 1} }))
}

// ByAge sorts a fleet, and returns it.
func ByAge(fleet []Cohort) []Cohort {
	slices.SortFunc(fleet, func(a, b Cohort) int { return cmp.Compare(a.Age, b.Age) })
	return fleet
}

// Positions returns the size of a fleet.
func Positions(fleet []Cohort) int {
	return numeric.Sum(fleet, func(c Cohort) int { return c.Positions })
}

// Resized spreads a number of positions over the ages of a fleet, in its proportions.
func Resized(fleet []Cohort, positions int) []Cohort {
	fleet = slices.Clone(fleet)
	factor, seen, placed := float64(positions)/float64(Positions(fleet)), 0, 0
	for i, c := range fleet {
		seen += c.Positions
		fleet[i].Positions = int(math.Round(float64(seen)*factor)) - placed
		placed += fleet[i].Positions
	}
	return fleet
}

// RunningFleet returns units in service under a warranty, which may be infinite.
func RunningFleet(running []Cohort, warranty float64) []Batch {
	return numeric.Map(running, func(c Cohort) Batch {
		return Batch{Units: float64(c.Positions), Age: c.Age, Cover: max(warranty-c.Age, 0)}
	})
}

// AssetFleet is RunningFleet for repairable assets. The warranty runs from each asset's
// installation, and not from that of its present item.
func AssetFleet(histories []life.History, warranty float64) []Batch {
	return numeric.Map(histories, func(h life.History) Batch { return Batch{Units: 1, Age: h.ItemAge(), Cover: max(warranty-h.End, 0)} })
}

// PlannedFleet returns the units to be sold at the start of each coming period.
func PlannedFleet(sales []float64, periodLength, warranty float64) (fleet []Batch) {
	for k, units := range sales {
		fleet = append(fleet, Batch{Units: units, Cover: warranty, Planned: true, Delay: float64(k) * periodLength})
	}
	return fleet
}

// FleetSummary describes the units behind a forecast.
type FleetSummary struct {
	// Covered counts the units in service whose failures still count, and Planned
	// those that enter service within the horizon.
	Covered, Planned float64
	// Reach is the greatest age that a covered item can reach within the horizon,
	// and ReserveReach the same by the end of its warranty.
	Reach, ReserveReach float64
}

// Summary describes the options' fleet.
func (o ForecastOptions) Summary() (s FleetSummary) {
	horizon := float64(o.Periods) * o.PeriodLength
	for _, b := range o.Fleet {
		if b.Units == 0 || b.Cover == 0 || b.Delay >= horizon {
			continue
		}
		s.Reach = max(s.Reach, b.Age+min(b.Cover, horizon-b.Delay))
		if b.Planned {
			s.Planned += b.Units
		} else {
			s.Covered, s.ReserveReach = s.Covered+b.Units, max(s.ReserveReach, b.Age+b.Cover)
		}
	}
	return s
}
