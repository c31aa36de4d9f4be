package laplace

import "math"

// firstFailure is the first failure's contribution to M and V at one time.
type firstFailure struct{ mean, variance float64 }

// checkpoint holds the integrals of the discount factor and of its square
// against the first life, up to an edge.
type checkpoint struct {
	edge
	mean, square float64
}

func (f *Function) firstAt(t float64) firstFailure {
	life := f.once.first.life
	end := edgeAt(life, t-f.wait)
	if f.discount*t < epsilon || end.failed < Tiniest {
		weight := 1.0
		if f.discount > 0 {
			weight = math.Exp(-f.discount * t)
		}
		return firstFailure{weight * end.failed, weight * weight * end.failed * end.alive}
	}
	start := f.checkpoints.get(seriesKey{level: f.level(end.age)}, func(key seriesKey) *checkpoint {
		bottom := f.carry(checkpoint{edge: origin()}, edgeAt(life, f.top(key.level+1)))
		return &bottom
	})
	reached := f.carry(*start, end)
	late := math.Exp(-f.discount * f.wait)
	return firstFailure{late * reached.mean, late * late * (reached.square - reached.mean*reached.mean)}
}

// carry extends a checkpoint to a later edge.
func (f *Function) carry(from checkpoint, to edge) checkpoint {
	atoms := discretise(f.once.first.life, f.precision, from.edge, to, 8*f.discount, math.Inf(1), 2*f.discount)
	mean, square := discounted(atoms, f.discount)
	return checkpoint{to, from.mean + mean, from.square + square}
}
