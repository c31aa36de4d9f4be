package life

import "math"

// Suspend returns a failure as a suspension, which is how it counts for every other
// failure mode. Within an interval, it struck halfway on average.
func (o Observation) Suspend() Observation {
	if o.Kind() != Suspension {
		o.Start, o.End = (max(o.Start, o.Entry)+o.End)/2, math.Inf(1)
	}
	return o
}

// ItemAge returns the age, at the End, of the item last fitted.
func (h History) ItemAge() float64 {
	lives := h.Lives()
	return lives[len(lives)-1].Start
}
