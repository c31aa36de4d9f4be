package simulate

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"relkit/internal/base/band"
)

// Average is a mean over the runs, with its Monte Carlo standard error.
type Average struct{ Value, Error float64 }

// Spread is how a quantity varies from test to test. Every field is NaN if
// fewer than two tests gave it.
type Spread struct {
	Mean Average
	SD   float64
	// Lower and Upper hold the central Options.Confidence of the tests.
	Lower, Upper float64
}

// Accuracy is how an estimate lies around the true value.
type Accuracy struct {
	True float64
	Spread
	MSE Average
	// Precision is the relative error within which Options.Confidence of all
	// tests fall. A test without an estimate is a miss, so it can be +Inf.
	Precision float64
}

// Bias returns the mean estimate less the true value. Its Monte Carlo error is
// that of the mean.
func (a Accuracy) Bias() float64 { return a.Mean.Value - a.True }

func averageOf(values []float64) (average Average, sd float64) {
	if len(values) < 2 {
		return Average{math.NaN(), math.NaN()}, math.NaN()
	}
	mean, sd := stat.MeanStdDev(values, nil)
	return Average{mean, sd / math.Sqrt(float64(len(values)))}, sd
}

// spreadOf reorders the values.
func spreadOf(values []float64, confidence float64) Spread {
	s := Spread{Lower: math.NaN(), Upper: math.NaN()}
	s.Mean, s.SD = averageOf(values)
	if len(values) > 1 {
		s.Lower, s.Upper = band.Limits(values, confidence)
	}
	return s
}

// accuracyOf takes the estimates of those among the runs that gave one, and
// overwrites them.
func accuracyOf(estimates []float64, truth float64, runs int, confidence float64) Accuracy {
	a := Accuracy{True: truth, Spread: spreadOf(estimates, confidence), Precision: math.Inf(1)}
	squares := estimates
	for i, x := range estimates {
		squares[i] = (x - truth) * (x - truth)
	}
	a.MSE, _ = averageOf(squares)
	if share := confidence * float64(runs) / float64(len(squares)); share <= 1 && truth > 0 {
		lower, upper := band.Limits(squares, math.Abs(2*share-1))
		if share < 0.5 {
			upper = lower
		}
		a.Precision = math.Sqrt(upper) / truth
	}
	return a
}
