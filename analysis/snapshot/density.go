package snapshot

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// jump is a step of the Kaplan-Meier estimate of the recurrence times.
type jump struct {
	time, ended, atRisk float64
	// mass is the height of the step, and beyond the share left after it.
	mass, beyond float64
	// endedBy counts the times that have ended, up to and with this one.
	endedBy float64
}

type jumps []jump

func jumpsOf(sample *life.Sample) jumps {
	var all jumps
	atRisk, beyond, endedBy := float64(sample.Units()), 1.0, 0.0
	for _, o := range sample.Observations() {
		n := float64(o.Count)
		if o.Kind() == life.Exact {
			mass := beyond * n / atRisk
			beyond, endedBy = beyond*(atRisk-n)/atRisk, endedBy+n
			all = append(all, jump{o.Start, n, atRisk, mass, beyond, endedBy})
		}
		atRisk -= n
	}
	return all
}

// upTo returns the last jump at or before a time.
func (js jumps) upTo(t float64) jump {
	if i := sort.Search(len(js), func(i int) bool { return js[i].time > t }); i > 0 {
		return js[i-1]
	}
	return jump{beyond: 1}
}

// quantile returns the time by which a share has ended, or else the last time.
func (js jumps) quantile(share float64) float64 {
	return js[sort.Search(len(js)-1, func(i int) bool { return 1-js[i].beyond >= share })].time
}

// mean returns the mean of a function of the time.
func (js jumps) mean(f func(float64) float64) float64 {
	return numeric.Sum(js, func(j jump) float64 { return j.mass * f(j.time) })
}

// variance returns the sampling variance of mean(f), by Greenwood's formula. f
// must be 0 wherever a share is left beyond the last jump.
func (js jumps) variance(f func(float64) float64) float64 {
	sum, later := 0.0, 0.0
	for i := len(js) - 1; i >= 0; i-- {
		j, value := js[i], f(js[i].time)
		if effect := later - value*j.beyond; j.atRisk > j.ended {
			sum += effect * effect * j.ended / (j.atRisk * (j.atRisk - j.ended))
		}
		later += j.mass * value
	}
	return sum
}

// resolution returns the step to which the times were rounded, or 0 if too few
// of them are tied to tell.
func (js jumps) resolution() float64 {
	if len(js) < 3 || float64(len(js)) > 0.8*js[len(js)-1].endedBy {
		return 0
	}
	gaps := make([]float64, len(js)-1)
	for i := range gaps {
		gaps[i] = js[i+1].time - js[i].time
	}
	sort.Float64s(gaps)
	return gaps[len(gaps)/4]
}

// Bin is one bar of a histogram.
type Bin struct{ From, To, Density float64 }

// Histogram returns the density of the recurrence times in equal bins, allowing
// for those still running. It stops where they are last seen to end.
func Histogram(sample *life.Sample) []Bin {
	js := jumpsOf(sample)
	if len(js) == 0 {
		return nil
	}
	last, top := js[len(js)-1], js.quantile(0.995)
	width, start := numeric.Round(top/min(max(2*math.Cbrt(last.endedBy), 6), 40)), 0.0
	if step := js.resolution(); step > width/20 {
		// Each bin must hold the same number of possible values.
		width, start = step*math.Ceil(width/step-1e-9), step/2
	}
	var bins []Bin
	for i := 0.0; start+i*width < top; i++ {
		from, to := start+i*width, start+(i+1)*width
		if last.beyond > 0 && to > last.time+width/10 && i > 0 {
			break
		}
		bins = append(bins, Bin{from, to, (js.upTo(from).beyond - js.upTo(to).beyond) / width})
	}
	return bins
}

// Rise is evidence that the density of recurrence times goes up somewhere, which
// in steady state it never does.
type Rise struct {
	// Earlier times ended between From and Middle, and Later ones in the equal
	// stretch from there to To.
	From, Middle, To float64
	Earlier, Later   int
	// P is the chance of so strong a rise anywhere, were the density level.
	P float64
}

// FindRise compares neighbouring stretches of several widths, and returns the
// pair that rises most surely. Times still running can only hide a rise.
func FindRise(sample *life.Sample) Rise {
	js, strongest, tests := jumpsOf(sample), Rise{P: 1}, 0.0
	if len(js) == 0 {
		return strongest
	}
	top, step := js.quantile(0.98), js.resolution()
	for _, parts := range []float64{2, 3, 5, 8, 16} {
		width := top / parts
		if step > 0 {
			width = step * math.Ceil(width/step)
		}
		for i := 1.0; i < parts; i++ {
			r := Rise{From: step/2 + (i-1)*width, Middle: step/2 + i*width, To: step/2 + (i+1)*width}
			middle := js.upTo(r.Middle).endedBy
			earlier, later := middle-js.upTo(r.From).endedBy, js.upTo(r.To).endedBy-middle
			tests++
			if later > earlier {
				r.Earlier, r.Later = int(earlier), int(later)
				r.P = distuv.Binomial{N: earlier + later, P: 0.5}.CDF(earlier)
				if r.P < strongest.P {
					strongest = r
				}
			}
		}
	}
	strongest.P = min(strongest.P*tests, 1)
	return strongest
}

// Among returns the p-value of a rise that was sought in several sets of times, by
// Bonferroni's rule.
func (r Rise) Among(sets int) float64 { return min(r.P*float64(sets), 1) }
