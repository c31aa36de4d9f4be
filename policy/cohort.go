package policy

import (
	"slices"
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
