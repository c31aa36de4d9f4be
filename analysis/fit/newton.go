package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"relkit/internal/base/numeric"
)

// objective returns a value to maximise and, unless gradient is nil, writes its
// gradient. NaN or −Inf marks a place that is out of bounds.
type objective func(u, gradient []float64) float64

// box bounds each coordinate.
type box struct{ lower, upper []float64 }

func (b box) clamp(u []float64) {
	for i := range u {
		u[i] = min(max(u[i], b.lower[i]), b.upper[i])
	}
}

func (b box) holds(u []float64) bool {
	for i := range u {
		if u[i] < b.lower[i] || u[i] > b.upper[i] {
			return false
		}
	}
	return true
}

// fixing returns the box in which coordinate i cannot move from value.
func (b box) fixing(i int, value float64) box {
	b = box{slices.Clone(b.lower), slices.Clone(b.upper)}
	b.lower[i], b.upper[i] = value, value
	return b
}

// movable lists the coordinates that the gradient does not press against a bound.
func (b box) movable(u, gradient []float64) []int {
	var free []int
	for i := range u {
		if (u[i] > b.lower[i] || gradient[i] > 0) && (u[i] < b.upper[i] || gradient[i] < 0) {
			free = append(free, i)
		}
	}
	return free
}

// peak is where a search stopped.
type peak struct {
	u     []float64
	value float64
	// found means a true local maximum: the Newton step vanished where the
	// objective curves down in every free direction. Along a slope that only
	// levels off, the gain vanishes but the step does not.
	found bool
}

const (
	longestStep  = 2
	newtonSteps  = 100
	settledStep  = 1e-7
	flattestPeak = 1e-7
	// A search that gains so little in so many steps is on a level ridge.
	stallSteps = 10
	stallGain  = 1e-4
)

// maximise climbs from start by Newton's method, with curvatures made negative,
// steps limited and a backtracking line search.
func maximise(f objective, start []float64, bounds box, settled float64) peak {
	k := len(start)
	u, gradient := slices.Clone(start), make([]float64, k)
	bounds.clamp(u)
	value := f(u, gradient)
	trial, trialGradient := make([]float64, k), make([]float64, k)
	earlier := math.Inf(-1)
	for i := range newtonSteps {
		if i%stallSteps == 0 {
			if value-earlier < stallGain {
				break
			}
			earlier = value
		}
		if !isUsable(value, gradient) {
			return peak{u: u, value: math.Inf(-1)}
		}
		free := bounds.movable(u, gradient)
		if len(free) == 0 {
			return peak{u, value, true}
		}
		step, curved := newtonStep(differenceInformation(f, u, gradient, free, 1e-5), gradient, free)
		size := floats.Norm(step, math.Inf(1))
		noise := 1e-13 * (1 + math.Abs(value))
		improved := false
		for share := min(1, longestStep/size); !improved && share*size > 1e-3*min(size, 1e-6); share /= 3 {
			floats.AddScaledTo(trial, u, share, step)
			bounds.clamp(trial)
			next := f(trial, trialGradient)
			improved = next >= value-noise && numeric.Finite(next+floats.Sum(trialGradient))
			if improved {
				u, trial, gradient, trialGradient = trial, u, trialGradient, gradient
				// Rounding in the gradient can keep a tiny step from shrinking.
				if next <= value+noise && size < 1e-4 {
					size = 0
				}
				value = next
			}
		}
		if size < settled || !improved {
			return peak{u, value, curved && size < max(settled, 1e-4)}
		}
	}
	return peak{u: u, value: value}
}

func isUsable(value float64, gradient []float64) bool {
	return numeric.Finite(value) && numeric.Finite(floats.Sum(gradient))
}

// centralInformation is differenceInformation with second-order accuracy.
func centralInformation(f objective, u []float64, free []int) *mat.SymDense {
	gradient := make([]float64, len(u))
	f(u, gradient)
	information := differenceInformation(f, u, gradient, free, 1e-4)
	information.AddSym(information, differenceInformation(f, u, gradient, free, -1e-4))
	information.ScaleSym(0.5, information)
	return information
}

// differenceInformation returns minus the Hessian among the free coordinates, from the change in the gradient over a step h.
func differenceInformation(f objective, u, gradient []float64, free []int, h float64) *mat.SymDense {
	information := mat.NewSymDense(len(free), nil)
	moved, movedGradient := slices.Clone(u), make([]float64, len(u))
	for a, i := range free {
		moved[i] += h
		f(moved, movedGradient)
		moved[i] = u[i]
		for b, j := range free {
			slope := (gradient[j] - movedGradient[j]) / h
			if a != b {
				slope /= 2
			}
			information.SetSym(a, b, information.At(a, b)+slope)
		}
	}
	return information
}

// newtonStep solves information·step = gradient, with each eigenvalue replaced by
// its size so that the step always climbs. It reports whether all were positive.
func newtonStep(information *mat.SymDense, gradient []float64, free []int) (step []float64, curved bool) {
	step = make([]float64, len(gradient))
	var eigen mat.EigenSym
	if !numeric.Finite(mat.Sum(information)) || !eigen.Factorize(information, true) {
		for _, i := range free {
			step[i] = gradient[i]
		}
		return step, false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for column, value := range values {
		along := 0.0
		for row, i := range free {
			along += vectors.At(row, column) * gradient[i]
		}
		along /= max(math.Abs(value), 1e-12)
		for row, i := range free {
			step[i] += along * vectors.At(row, column)
		}
	}
	return step, values[0] > max(flattestPeak, 1e-11*values[len(values)-1])
}

// differentiate writes the gradient of f at u, by central differences.
func differentiate(f func(u []float64) float64, u, gradient []float64) {
	const h = 2e-5
	moved := slices.Clone(u)
	for i := range u {
		moved[i] = u[i] + h
		above := f(moved)
		moved[i] = u[i] - h
		gradient[i] = (above - f(moved)) / (2 * h)
		moved[i] = u[i]
	}
}
