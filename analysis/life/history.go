package life

import "slices"

// History is the service record of one repairable asset. Its ages count from
// the asset's installation.
type History struct {
	Asset string
	// Failures and Planned hold the ages of failures and of planned
	// replacements, each ascending. Ties are allowed.
	Failures, Planned []float64
	// End is the age up to which the asset was observed.
	End float64
	// Start is the age from which it was. Nothing is known of its failures before that.
	Start float64
}

// Lives returns the times between replacements, in order. A planned
// replacement and the open last life are suspensions. Events at the same age
// give lives of age 0, which the caller must resolve before making a Sample.
// If observation starts late, the first life counts from age 0 and has an Entry.
func (h History) Lives() []Observation {
	lives := make([]Observation, 0, len(h.Failures)+len(h.Planned)+1)
	failures, planned := h.Failures, slices.Concat(h.Planned, []float64{h.End})
	last := 0.0
	for len(planned) > 0 {
		if len(failures) > 0 && failures[0] <= planned[0] {
			lives = append(lives, Failed(failures[0]-last, 1))
			last, failures = failures[0], failures[1:]
		} else {
			lives = append(lives, Suspended(planned[0]-last, 1))
			last, planned = planned[0], planned[1:]
		}
	}
	lives[0].Entry = h.Start
	return lives
}

// ItemAge returns the age, at the End, of the item last fitted.
func (h History) ItemAge() float64 {
	lives := h.Lives()
	return lives[len(lives)-1].Start
}
